// Which comments survive when code is removed, and which are removed with it.

import { countBelow, type Range } from "../analysis/syntax.ts";

const LINE_ENDS = /\r\n|[\n\r\u2028\u2029]/g;
const LICENCE = /^\/[*/]!|@license|@preserve/;
/** Directives that apply to the next piece of code. Left behind, they would apply to the wrong code. */
const ANNOTATIONS = [
  /[@#]__[A-Z_]+__/,
  /@(ts|deno)-types\b/,
  /@ts-(expect-error|ignore)\b/,
  /\b(deno-(lint|fmt|coverage)|prettier|biome)-ignore(?!-)/,
  /-disable-next-line\b/,
  /\b(istanbul|[cv]8|node:coverage) ignore (next|if|else)\b/,
];

/** The comments of a source. */
export class Comments {
  #source: string;
  #all: Range[];
  #ends: number[];
  #licences: Range[];
  #licenceStarts: number[];

  constructor(source: string, all: Range[]) {
    this.#source = source;
    this.#all = all;
    this.#ends = all.map(({ end }) => end);
    this.#licences = all.filter(({ start, end }) =>
      LICENCE.test(source.slice(start, end))
    );
    this.#licenceStarts = this.#licences.map(({ start }) => start);
  }

  /** The line breaks and licence comments in a range. */
  keptText(start: number, end: number): string {
    const licence = this.#licences[countBelow(this.#licenceStarts, start)];
    if (!licence || licence.end > end) {
      return this.#source.slice(start, end).match(LINE_ENDS)?.join("") ?? "";
    }
    return this.keptText(start, licence.start) +
      this.#source.slice(licence.start, licence.end) +
      this.keptText(licence.end, end);
  }

  /** The annotations before the code at an offset, even with opening parentheses in between. */
  annotationsAt(offset: number): Range[] {
    const found: Range[] = [];
    for (let i = countBelow(this.#ends, offset + 1) - 1; i >= 0; i--) {
      const { start, end } = this.#all[i]!;
      while (offset > end && /[\s(]/.test(this.#source[offset - 1]!)) offset--;
      if (offset > end) break;
      const text = this.#source.slice(start, end);
      if (ANNOTATIONS.some((it) => it.test(text))) found.push(this.#all[i]!);
      offset = start;
    }
    return found;
  }

  /** The first character of code from an offset on. */
  codeAfter(offset: number): string {
    for (let i = countBelow(this.#ends, offset + 1);; i++) {
      while (/\s/.test(this.#source[offset] ?? "")) offset++;
      if (this.#all[i]?.start !== offset) return this.#source[offset] ?? "";
      offset = this.#all[i]!.end;
    }
  }
}
