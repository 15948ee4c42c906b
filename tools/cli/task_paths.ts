import { existsSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { onDisk } from "../project/spelling.ts";
import { packageIn } from "../project/workspace.ts";

/**
 * `deno task` changes to the config's folder. Resolves the entries that the user typed after
 * one of our tasks from the `given` folder (`INIT_CWD`). Entries in a task's own text stay as they are.
 */
export function resolveTypedEntries(
  entries: string[],
  given: string,
): string[] {
  const cwd = onDisk("."), typedIn = onDisk(given);
  const tasks = typedIn.startsWith(cwd + sep) && packageIn(cwd)?.config.tasks;
  if (!tasks || !tasks["falsework"]) return entries;
  const words = new Set(
    JSON.stringify(Object.values(tasks)).split(/[\s"'\\;&|]+/),
  );
  return entries.map((entry) =>
    !words.has(entry) && existsSync(join(typedIn, entry))
      ? relative(cwd, join(typedIn, entry)) || "."
      : entry
  );
}
