import { isObject, shapeOf } from "../equality/shape.ts";
import { isDomNode } from "./dom.ts";
import {
  type Matches,
  mentionsKey,
  readsKey,
  spellsOutKey,
} from "./secret_names.ts";
import { entriesOf, secretSearch } from "./secret_search.ts";
import type { Exposure, Redactor } from "./settings.ts";
import { show } from "./show.ts";
import { fullRedactor, masking, withRedactor } from "./redactor.ts";

const MASK = "[redacted]";
const COPIED_VALUES = 10_000;
const COPIED_DEPTH = 50;

/** A copy as plain data, since a class may print or hand out what it holds. */
function redactedCopy(redactor: Redactor, root: unknown): unknown {
  let left = COPIED_VALUES;
  function copy(value: unknown, key: unknown, parents: unknown[]): unknown {
    if (redactor.hides(value, key)) return MASK;
    if (typeof value === "function") return redactor.text(show(value));
    if (!isObject(value)) return value;
    if (parents.includes(value)) return "[Circular]";
    if (--left < 0 || parents.length > COPIED_DEPTH) return "[too large]";
    const { kind, builtin } = shapeOf(value);
    if (builtin === "Date") return new Date(+value);
    if (
      builtin === "Error" || /value|identity|bytes/.test(kind) ||
      isDomNode(value)
    ) {
      return redactor.text(show(value));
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
    return withRedactor(redactor, () => copy(root, undefined, []));
  } catch {
    return MASK;
  }
}

/** The redactor that `configure({ redact })` asks for. */
export function redaction(
  redact: true | RegExp,
  { values, keys, source, sources = [source] }: Exposure,
): Redactor {
  if (redact === true) return fullRedactor(MASK, values);
  const matches: Matches = (key) => {
    const name = typeof key === "symbol" ? key.description : key;
    return typeof name === "string" && name.search(redact) >= 0;
  };
  const secrets = new Set<unknown>(), search = secretSearch(secrets, matches);
  let isSearched = true, blank = masking([], MASK);
  function meet(values: unknown[]): void {
    const known = secrets.size;
    isSearched &&= search(values);
    if (secrets.size > known) blank = masking(secrets, MASK);
  }
  meet(values);
  const text = (text: string) => blank(text);
  const spells = (text: string) => spellsOutKey(text, matches);
  const redactor: Redactor = {
    mask: MASK,
    meet: (value) => meet([value]),
    hides(value, key) {
      const shown = typeof value === "symbol" ? value.description : value;
      return !isSearched || matches(key) || secrets.has(value) ||
        typeof shown === "string" && (text(shown) !== shown || spells(shown));
    },
    // Redaction goes by names, so it cannot tell what `user[key]` or `encode(user)` holds.
    showsRow: (label, value) =>
      !label.includes("[") &&
      (/^[\w$.?#!]+$/.test(label) ||
        /number|boolean|undefined/.test(typeof value)),
    field: (value) => redactedCopy(redactor, value),
    cause: (value) => redactedCopy(redactor, value),
    mentions: (text) => mentionsKey(text, matches),
    spells,
    text,
    source: (code) =>
      mentionsKey(code, matches) || text(code) !== code ? undefined : code,
  };
  return !isSearched || keys.some(matches) ||
      sources.some((source) => readsKey(source ?? "", matches))
    ? fullRedactor(MASK, values, redactor)
    : redactor;
}
