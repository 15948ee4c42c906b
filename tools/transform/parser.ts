import { parseSync, rawTransferSupported } from "npm:oxc-parser@^0.162.0";
import type { Component } from "../analysis/component.ts";
import type { Program, Range } from "../analysis/syntax.ts";

/** A source, parsed. */
export interface Parsed {
  program: Program;
  comments: Range[];
  errors: { message: string; labels: Range[] }[];
  /** The parts of a Vue or Svelte file, whose blocks make up the program. */
  component?: Component;
}

// oxc's raw transfer is many times faster, but slow to load, so it is used only after this many characters.
// It also reserves gigabytes of address space, which can fail.
const WORTH_RAW_TRANSFER = 100_000;
let canTransferRaw = rawTransferSupported(), parsed = 0;

/** Runs the native parser, without the size and depth checks of `parse`. */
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
  const experimentalRawTransfer = canTransferRaw &&
    (parsed += source.length) > WORTH_RAW_TRANSFER;
  const options = {
    lang,
    sourceType: filename.endsWith(".cjs") ? "commonjs" : "module",
    preserveParens,
    experimentalRawTransfer,
  } as const;
  try {
    const { program, comments, errors } = parseSync(filename, source, options);
    return { program, comments, errors };
  } catch (error) {
    if (!experimentalRawTransfer || !/alloc|memory/i.test(String(error))) {
      throw error;
    }
    canTransferRaw = false;
    return runParser(source, filename, preserveParens);
  }
}
