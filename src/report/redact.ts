import { readGetter } from "../equality/getters.ts";
import { isObject, type Keyed, shapeOf } from "../equality/shape.ts";
import type { Exposure, Veil } from "./settings.ts";
import { show } from "./show.ts";
import { behind, blankOut, fullVeil, SHORTEST_SECRET } from "./veil.ts";

const MASK = "[redacted]";
const SEARCHED_VALUES = 100_000;
const TRACKED_SECRETS = 1000;
const COPIED_VALUES = 10_000;
const COPIED_DEPTH = 50;

type Matches = (key: unknown) => boolean;

function entriesOf(value: Keyed): [unknown, unknown][] {
  try {
    const { kind, builtin, content, keys, getters } = shapeOf(value);
    const entries = [...keys(value), ...getters].map((key) =>
      [key, readGetter(value, key)] as [unknown, unknown]
    );
    if (
      kind === "map" || /^(Headers|FormData|URLSearchParams)$/.test(builtin)
    ) {
      return entries.concat([...value as unknown as Map<unknown, unknown>]);
    }
    const held = kind === "set"
      ? [...value as unknown as Set<unknown>]
      : content
      ? [content(value as never)]
      : [];
    return entries.concat(held.map((item) => [undefined, item]));
  } catch {
    return [];
  }
}

/** The strings and objects under matching keys, which may also stand elsewhere. */
function findSecrets(values: unknown[], matches: Matches): Set<unknown> {
  const secrets = new Set<unknown>();
  const seen = new Set<unknown>();
  const queue = values.map((value): [unknown, boolean] => [value, false]);
  for (const [value, isSecret] of queue) {
    const isNew = isSecret ? !secrets.has(value) : !seen.has(value);
    const isText = typeof value === "string" && value.length >= SHORTEST_SECRET;
    if (!isNew || !isText && !isObject(value)) continue;
    if (
      isText && secrets.size < TRACKED_SECRETS && spellsOutKey(value, matches)
    ) secrets.add(value);
    if (!isSecret) seen.add(value);
    else if (secrets.size < TRACKED_SECRETS) secrets.add(value);
    if (!isObject(value) || queue.length > SEARCHED_VALUES) continue;
    for (const [key, item] of entriesOf(value)) {
      queue.push([item, isSecret || matches(key)]);
      if (isObject(key)) queue.push([key, isSecret]);
    }
  }
  return secrets;
}

/** Whether text holds a matching key with a value, as JSON and URLs do. */
function spellsOutKey(text: string, matches: Matches): boolean {
  if (/\/\/[^/\s:]*:[^/\s]*@/.test(text) && matches("password")) return true;
  for (const [, key, sign] of text.matchAll(/([\w-]+)\\?["']?\s?([:=]?)/g)) {
    if (sign && matches(key)) return true;
  }
  return false;
}

/** Whether source reads a matching name, so that its operands are secret. */
function readsKey(source: string, matches: Matches): boolean {
  let braces = 0;
  const tokens =
    /[{}]|([.\[]|\.get\()?(?:([\w$]+)|(["'`])((?:\\.|(?!\3).)*)\3)/g;
  for (const [token, access, name, , quoted] of source.matchAll(tokens)) {
    if (token === "{") braces++;
    else if (token === "}") braces--;
    else if ((access || name && braces <= 0) && matches(name ?? quoted)) {
      return true;
    }
  }
  return false;
}

/** A copy as plain data, since a class may print or hand out what it holds. */
function copyBehind(veil: Veil, root: unknown): unknown {
  let left = COPIED_VALUES;
  function copy(value: unknown, key: unknown, parents: unknown[]): unknown {
    if (veil.hides(value, key)) return MASK;
    if (typeof value === "function") return show(value);
    if (!isObject(value)) return value;
    if (parents.includes(value)) return "[Circular]";
    if (--left < 0 || parents.length > COPIED_DEPTH) return "[too large]";
    const { kind, builtin } = shapeOf(value);
    if (builtin === "Date") return new Date(+value);
    if (builtin === "Error" || /value|identity|bytes/.test(kind)) {
      return show(value);
    }
    const inner = (item: unknown, key?: unknown) =>
      copy(item, key, [...parents, value]);
    const entries = entriesOf(value).map(([key, item]) =>
      [inner(key), inner(item, key)] as [PropertyKey, unknown]
    );
    if (kind === "map") return new Map(entries);
    if (kind === "set") return new Set(entries.map(([, item]) => item));
    const record = Object.fromEntries(entries);
    return kind === "array" ? Object.assign([], record) : record;
  }
  try {
    return behind(veil, () => copy(root, undefined, []));
  } catch {
    return MASK;
  }
}

/** The veil that `configure({ redact })` asks for. */
export function redaction(
  redact: true | RegExp,
  { values, keys, source }: Exposure,
): Veil {
  if (redact === true) return fullVeil(MASK, values);
  const matches: Matches = (key) => {
    const name = typeof key === "symbol" ? key.description : key;
    return typeof name === "string" && name.search(redact) >= 0;
  };
  if (keys.some(matches) || readsKey(source, matches)) {
    return fullVeil(MASK, values);
  }
  const secrets = findSecrets(values, matches);
  const text = (text: string) => blankOut(text, secrets, MASK);
  const veil: Veil = {
    mask: MASK,
    hides: (value, key) =>
      matches(key) || secrets.has(value) ||
      typeof value === "string" &&
        (text(value) !== value || spellsOutKey(value, matches)),
    field: (value) => copyBehind(veil, value),
    text,
    source: (code) =>
      code.match(/[\w$-]+/g)?.some(matches) || text(code) !== code
        ? undefined
        : code,
  };
  return veil;
}
