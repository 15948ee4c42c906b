// Two texts compared by line. Lines are matched without their ends, so that
// CRLF against LF is said once and does not bury the changes in what they say.

import { Aligner } from "../equality/alignment.ts";
import { codePointNote } from "./invisible_text.ts";
import { show } from "./show.ts";

const CONTEXT = 2;
const LINES_PER_CHANGE = 8;
const ROWS = 50;
const LISTED_ENDS = 3;
const LEAD_IN = 30;
/** So many lines can always be aligned, however much they differ. */
const WINDOW = 200;
const END_NAMES: Record<string, string> = {
  "\r\n": "CRLF",
  "\n": "LF",
  "\r": "CR",
};

/** A text's lines and their ends, by line number. Line 0 is empty in every text. */
interface Lines {
  text: string[];
  ends: string[];
}

/** Lines of the actual text, and those in their place in the expected. Each `to` is exclusive. */
interface Change {
  from: number;
  to: number;
  expectedFrom: number;
  expectedTo: number;
}

function linesOf(whole: string): Lines {
  const text = ["", ...whole.split(/\r\n?|\n/)];
  if (!text.at(-1)) text.pop();
  return { text, ends: ["", ...whole.match(/\r\n?|\n/g) ?? []] };
}

function commonStart(a: ArrayLike<string>, b: ArrayLike<string>): number {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  return i;
}

/** Shows both strings, long ones from just before their first difference. */
export function showApart(actual: string, expected: string): string[] {
  let from = commonStart(actual, expected) - LEAD_IN;
  if (actual.codePointAt(from - 1)! > 0xffff) from--;
  return [actual, expected].map((text) =>
    from > LEAD_IN ? `…${show(text.slice(from))}` : show(text)
  );
}

/** The changes in order. If there are too many to align, only the first ones, and `complete` is false. */
function changesOf(
  a: string[],
  b: string[],
): { changes: Change[]; complete: boolean } {
  const start = commonStart(a, b);
  const tail = commonStart(a.slice(start).reverse(), b.slice(start).reverse());
  // One equal line stays in front, since `Aligner` refuses lists shorter than two.
  const offset = start - 1;
  const align = (most: number) => {
    const part = (lines: string[]) =>
      lines.slice(offset, Math.min(lines.length - tail, offset + most));
    return new Aligner().edits(part(a), part(b));
  };
  const all = start === a.length && start === b.length ? [] : align(Infinity);
  // Near its end, a window shows edits that only come from the cut.
  const edits = all ??
    align(WINDOW)!.filter((edit) =>
      Math.max(edit.inActual, edit.inExpected) < WINDOW / 2
    );
  const changes: Change[] = [];
  for (const { kind, inActual, inExpected } of edits) {
    const from = offset + inActual, expectedFrom = offset + inExpected;
    const to = from + (kind === "added" ? 0 : 1);
    const expectedTo = expectedFrom + (kind === "removed" ? 0 : 1);
    const last = changes.at(-1);
    if (last?.to === from) Object.assign(last, { to, expectedTo });
    else changes.push({ from, to, expectedFrom, expectedTo });
  }
  return { changes, complete: !!all };
}

/** Says how the ends of corresponding lines differ, up to the actual line `limit`. */
function endNotes(
  a: Lines,
  b: Lines,
  changes: Change[],
  limit: number,
): string[] {
  const linesByKind = new Map<string, number[]>();
  for (let line = 1, shift = 0, next = 0; line < limit; line++) {
    while (changes[next] && changes[next]!.to <= line) {
      const { to, expectedTo } = changes[next++]!;
      shift = expectedTo - to;
    }
    if (line + shift >= (changes[next]?.expectedTo ?? Infinity)) continue;
    const got = a.ends[line], wanted = b.ends[line + shift];
    if (!got || !wanted || got === wanted) continue;
    const kind = `${END_NAMES[got]}, expected ${END_NAMES[wanted]}`;
    if (!linesByKind.get(kind)?.push(line)) linesByKind.set(kind, [line]);
  }
  const notes = Array.from(
    linesByKind,
    ([kind, lines]) =>
      `  Line ends differ: ${kind}, in line${lines.length > 1 ? "s" : ""} ${
        lines.slice(0, LISTED_ENDS).join(", ")
      }${lines.length > LISTED_ENDS ? ", …" : ""}`,
  );
  const [got, wanted] = [a, b].map(({ text, ends }) => ends[text.length - 1]);
  if (!got !== !wanted) {
    notes.push(`  The final newline is ${got ? "unexpected" : "missing"}`);
  }
  return notes;
}

/** The removed lines of a change, then the added. */
function changedRows(a: string[], b: string[], change: Change): string[] {
  const { from, to, expectedFrom, expectedTo } = change;
  const sides = [a.slice(from, to), b.slice(expectedFrom, expectedTo)];
  return sides.flatMap((lines, side) => {
    const [sign, first] = side ? ["+", expectedFrom] : ["-", from];
    const rows = lines.slice(0, LINES_PER_CHANGE).map((line, i) => {
      const other = sides[1 - side]![i];
      const shown = other === undefined
        ? show(line)
        : showApart(line, other)[0] + (side ? codePointNote(other, line) : "");
      return `${sign} ${first + i}: ${shown}`;
    });
    return lines.length > rows.length ? [...rows, `${sign} …`] : rows;
  });
}

/** The rows of a diff: how the line ends differ, then each change between its neighbours. */
export function textDiff(actual: string, expected: string): string[] {
  const a = linesOf(actual), b = linesOf(expected);
  const { changes, complete } = changesOf(a.text, b.text);
  const limit = complete ? a.text.length : changes.at(-1)!.to;
  const rows = endNotes(a, b, changes, limit);
  let done = 1;
  const context = (from: number, to: number) => {
    for (let line = Math.max(from, done); line < to; line++) {
      rows.push(`  ${line}: ${show(a.text[line])}`);
    }
    done = to;
  };
  for (const [i, change] of changes.entries()) {
    if (rows.length > ROWS) return [...rows, "  … and more changes"];
    context(change.from - CONTEXT, change.from);
    rows.push(...changedRows(a.text, b.text, change));
    const next = changes[i + 1]?.from ?? limit;
    context(change.to, Math.min(change.to + CONTEXT, next));
  }
  return complete ? rows : [...rows, "  … and more changes"];
}
