import { existsSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { onDisk } from "../project/spelling.ts";
import { packageIn } from "../project/workspace.ts";

/**
 * `deno task` moves to the folder of the config. A file that was typed after one
 * of our tasks is meant from the `given` folder; one that a task spells is not.
 */
export function findNamedFiles(entries: string[], given: string): string[] {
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
