// What a rule is given and what it gives back, under any linter.

import type { Analysis } from "../analysis/calls.ts";
import type { Origin } from "../analysis/origins.ts";
import type { Program, Range } from "../analysis/syntax.ts";

/** What is wrong, and what to do about it. */
export interface Advice {
  message: string;
  hint: string;
}

/** What a rule found. */
export interface Diagnostic extends Advice {
  node: Range;
  /** What the node's text should become. */
  fix?: string | undefined;
}

/** A file that may hold our calls. */
export interface File extends Analysis {
  filename: string;
  source: string;
  program: Program;
  /** What a module that it imports holds of ours. */
  find(specifier: string): Origin | undefined;
}

/** A rule over one file. */
export type Rule = (file: File) => Diagnostic[];
