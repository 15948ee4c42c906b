import { count } from "../../src/report/show.ts";
import { warningText } from "../transform/result.ts";
import type { Warning } from "../transform/types.ts";

/** One line for each warning. */
export function warningLines(warnings: Warning[]): string[] {
  return warnings.map((warning) => `warning: ${warningText(warning)}`);
}

/** One line for each name in `--also` that is probably misspelt. */
export function unimportedLines(names: Iterable<string>): string[] {
  return Array.from(
    names,
    (name) => `warning: --also names ${name}, but nothing imports it`,
  );
}

/** The warnings, then the count of calls removed and kept. */
export function summaryOf(
  removed: number,
  warnings: Warning[],
  isChanged: boolean,
): string {
  if (!removed && !isChanged && !warnings.length) {
    return "Found nothing to strip";
  }
  const kept = warnings.filter(({ isRemoved }) => !isRemoved);
  return [
    ...warningLines(warnings),
    `Removed ${count(removed, "call")}, kept ${kept.length}`,
  ].join("\n");
}
