import { count } from "../../src/report/show.ts";
import { warningText } from "../transform/result.ts";
import type { Warning } from "../transform/types.ts";

/** One line for each call that was kept. */
export function warningLines(warnings: Warning[]): string[] {
  return warnings.map((warning) => `warning: ${warningText(warning)}`);
}

/** What a stripping did. */
export function summaryOf(
  removed: number,
  warnings: Warning[],
  isChanged: boolean,
): string {
  if (!removed && !isChanged && !warnings.length) {
    return "Found nothing to strip";
  }
  return [
    ...warningLines(warnings),
    `Removed ${count(removed, "call")}, kept ${warnings.length}`,
  ].join("\n");
}
