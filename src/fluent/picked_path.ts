// Finds the path that a `has` picker reads: `(o) => o.a.b` gives `.a.b`. It runs only after a failure.

import type { PathStep } from "../report/failure.ts";
import { unicodePattern } from "../unicode.ts";

const STRINGS = /(["'])(?:\\.|(?!\1).)*\1/g;
const PARAMETERS = /^[\w$\s]*\(([^()]*)\)/;
const NAMES_AND_BRACKETS = /* @__PURE__ */ unicodePattern(
  "^[\\p{ID_Continue}$\\s.,:;[\\]{}]+$",
);

/** Whether the text has no call, operator or spread, so a second run is harmless. */
function onlyReads(text: string): boolean {
  const bare = text.replace(STRINGS, "").replace(PARAMETERS, "$1")
    .replace("=>", "").replaceAll("?.", ".");
  return NAMES_AND_BRACKETS().test(bare) &&
    !/\.\.\.|\b(new|delete)\b/.test(bare);
}

/** A Proxy that is recorded in `paths` under `path`. Reading a key from it gives the Proxy for the longer path. */
function standIn(path: PropertyKey[], paths: Map<unknown, PropertyKey[]>) {
  const at = (key: PropertyKey): object => standIn([...path, key], paths);
  function* items(): Iterable<object> {
    for (let index = 0;; index++) yield at(index);
  }
  const proxy = new Proxy({}, {
    get(_, key) {
      if (key === Symbol.iterator) return items;
      return at(
        typeof key === "string" && /^(0|[1-9]\d{0,8})$/.test(key) ? +key : key,
      );
    },
  });
  paths.set(proxy, path);
  return proxy;
}

/** The path to what `pick` gives, or nothing if it computes a value. */
export function pathOf(pick: unknown): PathStep[] | undefined {
  if (typeof pick !== "function") return [{ key: pick as PropertyKey }];
  const text = Function.prototype.toString.call(pick);
  if (text.includes("[native code]") || !onlyReads(text)) return undefined;
  const paths = new Map<unknown, PropertyKey[]>();
  try {
    return paths.get(pick(standIn([], paths)))?.map((key) => ({
      key,
      isData: typeof key === "string" && !text.includes(key),
    }));
  } catch {
    return undefined;
  }
}
