// The mapping from other libraries, as data. page.ts prints it, and
// tests/originals/ compiles and runs the very text that is printed.

/**
 * Their names (with spaces between), our call on a value `v`, a `v` that
 * passes and a `v` that fails. The last three are TypeScript source, and may
 * use what tests/originals/fixtures.ts exports.
 */
export type Call = [
  theirs: string,
  ours: string,
  passes: string,
  fails: string,
  /** Set if the call gives its failure as a result, and does not throw it. */
  failure?: "returned",
];

/** Calls that share an import. */
export interface Calls {
  /** A sentence that leads the table. */
  lead: string;
  /** Whether they are empty in a release build, or come from `./always`. */
  tier: "debug" | "always";
  /** What a call that starts with a dot is a step of. The default is a chain. */
  stepsOf?: "rule";
  calls: Call[];
}

/** Their spelling, our source, and what it prints in a build that has it. */
export type Switch = [theirs: string, ours: string, prints: string];

/** Source that a build turns on or off, and that has no verdict. */
export interface Switches {
  lead: string;
  switches: Switch[];
}

/** A section of the page. */
export interface Library {
  title: string;
  about: string;
  tables: (Calls | Switches)[];
  /** Features that are not one call, and differences to know of. */
  notes?: string[];
  /** Their names, and why TypeScript has no use for them. */
  unneeded?: [theirs: string, reason: string][];
}
