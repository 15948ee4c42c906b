// What the set-ups for test runners tell the user.

import { writeSync } from "node:fs";
import { shown } from "../../project/files.ts";
import { Problem } from "../../project/problem.ts";
import type { Variants } from "../../maps/variants.ts";

const warned = new Set<string>();

function whatBuildsDo(variants: Variants, path: string): string | undefined {
  try {
    const chosen = variants.fileFor(path);
    if (chosen !== path) return `a build would load ${shown(chosen)}`;
    return variants.isRuledOut(path) ? "a build would leave it out" : undefined;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return `a build would fail: ${error.message}`;
  }
}

/** Prints a line, unless this thread has printed it. */
export function warnOnce(line: string): void {
  // The console of the thread that runs Node's hooks may not be flushed before the exit.
  if (!warned.has(line)) writeSync(2, `falsework: ${line}\n`);
  warned.add(line);
}

/** Test runners load the file that an import names, so this points out one that a build would replace or leave out. */
export function warnOfVariant(variants: Variants, path: string): void {
  const instead = whatBuildsDo(variants, path);
  if (!instead) return;
  warnOnce(
    `${
      shown(path)
    } runs as it is, though ${instead}. Jest and ./register do not follow file variants or // @build lines.`,
  );
}
