import { LEVELS } from "../../src/log/level.ts";
import { Problem } from "./problem.ts";

/** Refuses a log level that does not exist. */
export function checkLevel(log: string | undefined): void {
  if (log !== undefined && ![...LEVELS, "off"].includes(log)) {
    throw new Problem(
      `unknown log level "${log}". Use one of: ${LEVELS.join(", ")}, off.`,
    );
  }
}
