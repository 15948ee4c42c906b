import type { Warning } from "../transform/types.ts";

function calls(count: number): string {
  return `${count} call${count === 1 ? "" : "s"}`;
}

/** One line for each call that was kept. */
export function warningLines(warnings: Warning[]): string[] {
  return warnings.map(({ file, line, column, message }) =>
    `warning: ${file}:${line}:${column}: ${message}`
  );
}

/** What a stripping did. */
export function summaryOf(removed: number, warnings: Warning[]): string {
  if (!removed && !warnings.length) return "Found nothing to strip";
  return [
    ...warningLines(warnings),
    `Removed ${calls(removed)}, kept ${warnings.length}`,
  ].join("\n");
}
