// Text that differs must look different in a report.

import { unicodePattern } from "../unicode.ts";

const UNSEEN = /* @__PURE__ */ unicodePattern(
  "(?! )[\\p{Cc}\\p{Cf}\\p{Z}\\p{Default_Ignorable_Code_Point}\\u2800]",
  "g",
);
// A character with its accents, or with the rest of its Hangul syllable.
const CLUSTER = /* @__PURE__ */ unicodePattern(
  "[^][\\p{M}\\u1160-\\u11ff]*",
  "g",
);
const NOT_ASCII = /[^\0-~]/gu;
const SHOWN_POINTS = 4;

function hex(character: string): string {
  return character.codePointAt(0)!.toString(16).padStart(4, "0");
}

function escape(character: string): string {
  return character.length > 1
    ? `\\u{${hex(character)}}`
    : `\\u${hex(character)}`;
}

/** Escapes invisible characters, such as U+200B, and characters that are not in Unicode's composed form (NFC). */
export function reveal(text: string): string {
  const composed = text === text.normalize() ? text : text.replace(
    CLUSTER(),
    (cluster) =>
      cluster === cluster.normalize()
        ? cluster
        : cluster.replace(NOT_ASCII, escape),
  );
  return composed.replace(UNSEEN(), escape);
}

/**
 * The code points in which two texts differ, if they are few and could be
 * mistaken for each other, as a Cyrillic "а" is for a Latin one. Otherwise "".
 */
export function codePointNote(actual: string, expected: string): string {
  if (Math.abs(actual.length - expected.length) > 2 * SHOWN_POINTS) return "";
  let start = 0;
  while (start < actual.length && actual[start] === expected[start]) start++;
  if (actual.codePointAt(start - 1)! > 0xffff) start--;
  const rest = (text: string) => [...text.slice(start, start + 200)];
  const a = rest(actual), b = rest(expected);
  while (a.length && a.at(-1) === b.at(-1)) a.pop(), b.pop();
  const isPlain = [...a, ...b].join("").search(NOT_ASCII) < 0;
  if (isPlain || Math.max(a.length, b.length) > SHOWN_POINTS) return "";
  const points = (characters: string[]) =>
    characters.map((c) => `U+${hex(c).toUpperCase()}`).join(" ") || "nothing";
  return ` (at ${start}: ${points(a)}, expected ${points(b)})`;
}
