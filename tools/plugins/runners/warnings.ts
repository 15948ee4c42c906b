// Test runners load the file that an import names, so a file that a build would replace is pointed out.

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

/** Says, once, that `path` is loaded although a variant or its `// @build` line is against it. */
export function warnOfVariant(variants: Variants, path: string): void {
  const instead = !warned.has(path) && whatBuildsDo(variants, path);
  if (!instead) return;
  warned.add(path);
  const file = shown(path);
  // The console of the thread that runs Node's hooks may not be flushed before the exit.
  writeSync(
    2,
    `falsework: ${file} runs as it is, though ${instead}. Jest and ./register do not follow file variants or // @build lines.\n`,
  );
}
