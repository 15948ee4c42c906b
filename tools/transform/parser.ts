import { parseSync, rawTransferSupported } from "npm:oxc-parser@^0.162.0";
import type { Program, Range } from "../analysis/syntax.ts";

/** A source, parsed. */
export interface Parsed {
  program: Program;
  comments: Range[];
  errors: { message: string; labels: Range[] }[];
}

// Many times as fast, but it reserves gigabytes of address space, which can be denied.
let rawTransfer = rawTransferSupported();

/** Runs the native parser, with no guard. */
export function runParser(
  source: string,
  filename: string,
  preserveParens = false,
): Parsed {
  const lang = /\.tsx$/.test(filename)
    ? "tsx"
    : /\.[cm]?js$|\.jsx$/.test(filename)
    ? "jsx"
    : "ts";
  const options = {
    lang,
    sourceType: "module",
    preserveParens,
    rawTransfer,
  } as const;
  try {
    const { program, comments, errors } = parseSync(filename, source, options);
    return { program, comments, errors };
  } catch (error) {
    if (!rawTransfer || !/alloc|memory/i.test(String(error))) throw error;
    rawTransfer = false;
    return runParser(source, filename, preserveParens);
  }
}
