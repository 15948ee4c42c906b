// The ways in which data, text and source code give a value a name.

import { unicodePattern } from "../unicode.ts";

const PLAIN_WORDS = /* @__PURE__ */ unicodePattern("[\\p{L}\\p{N}_$-]+", "g");
/** Whether a key is one whose values are hidden. */
export type Matches = (key: unknown) => boolean;

/** In a record such as `{ name: "password", value }`, the fields that hold the name, and those that hold the value. */
const NAMING = /^(name|key|field|header|label|id|type|path|param)$/i;
const NAMED = /value|^(val|data|text|content|input|received|actual)$/i;

/** Whether text is a matching name and no more: `password`, `--password` or `Password:`. */
function isLabel(text: unknown, matches: Matches): boolean {
  if (typeof text === "symbol") return matches(text);
  return typeof text === "string" && text.length <= 100 &&
    !/[:=]\s*\S/.test(text) && mentionsKey(text, matches);
}

/** The entries whose values a neighbouring entry labels as secret, as in `["password", value]`. */
export function labelled(
  entries: [unknown, unknown][],
  isList: boolean,
  matches: Matches,
): [unknown, unknown][] {
  if (isList) {
    return entries.filter((_, i) => isLabel(entries[i - 1]?.[1], matches));
  }
  const having = (fields: RegExp) =>
    entries.filter(([key]) => typeof key === "string" && fields.test(key));
  return having(NAMING).some(([, name]) => isLabel(name, matches))
    ? having(NAMED)
    : [];
}

/** Whether any word of `text` is a matching name. */
export function mentionsKey(text: string, matches: Matches): boolean {
  return matches(text) ||
    !!text.match(PLAIN_WORDS())?.some((word) => matchesWord(word, matches));
}

function matchesWord(word: string, matches: Matches): boolean {
  return matches(word) || word[0] === "-" && matches(word.replace(/^-+/, ""));
}

/** What may stand between a name and its value: closing quotes or brackets, then a separator such as `=` or `:`. */
const ASSIGNS =
  /(?:[\s\\"'`\]\[)]|%2[027]|%5D|&quot;)*(?:=>|[:=>,\t]|%3[AD])\s*(?=\S)/iy;
const WORDS = /* @__PURE__ */ unicodePattern(
  "%[\\dA-F]{2}|([\\p{L}\\p{N}_$-]+)",
  "gi",
);
const URL_PASSWORD = /\/\/[^/\s:]*:[^/\s]*@/;

/** Whether text holds a matching key with a value, as JSON, a URL and a command line do. */
export function spellsOutKey(text: string, matches: Matches): boolean {
  if (URL_PASSWORD.test(text) && matches("password")) return true;
  for (const { 1: word, index } of text.matchAll(WORDS())) {
    if (!word || !matchesWord(word, matches)) continue;
    const end = ASSIGNS.lastIndex = index + word.length;
    const isFlag = word[0] === "-" && end < text.trimEnd().length;
    const sign = ASSIGNS.exec(text)?.[0];
    // A comma is a separator only after a quoted name, as in `["password","x"]`.
    if (isFlag || sign && sign[0] !== ",") return true;
  }
  return false;
}

const TOKENS =
  /[{}]|(\.get\(|[.\[])?(?:([\w$]+)|(["'`])((?:\\.|(?!\3)[^\\])*)\3)/g;

/** Whether source reads a matching name, so that its operands are secret. */
export function readsKey(source: string, matches: Matches): boolean {
  let braces = 0;
  // Where the value of the last matching key of an object literal ends.
  let coveredTo = 0;
  for (const found of source.matchAll(TOKENS)) {
    const [token, access, name, quote, quoted = ""] = found;
    const after = source.slice(found.index + token.length);
    if (token === "{") braces++;
    else if (token === "}") braces--;
    else if (quote === "`" && quoted.includes("${")) {
      const holes = quoted.match(/(?<=\$\{)[^}]*/g) ?? [];
      if (holes.some((hole) => readsKey(hole, matches))) return true;
    } else if (!matches(name ?? quoted) || found.index < coveredTo) continue;
    else if (access) return true;
    else if (
      braces > 0 && /[{,]\s*$/.test(source.slice(0, found.index)) &&
      /^\s*[:,}]/.test(after)
    ) coveredTo = source.length - after.length + after.search(/[,}]|$/);
    else if (name) return true;
  }
  return false;
}
