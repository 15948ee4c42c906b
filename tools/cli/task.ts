import type { BuildOptions } from "../maps/options.ts";

function exists(path: string): boolean {
  try {
    return !!Deno.statSync(path);
  } catch {
    return false;
  }
}

/**
 * `deno task` moves to the folder of the config. A file that was typed after
 * one of our tasks is meant from where it was typed; one that a task spells is not.
 */
export async function findNamedFiles(build: BuildOptions): Promise<void> {
  const typedIn = Deno.env.get("INIT_CWD"), cwd = Deno.cwd();
  if (!typedIn?.startsWith(cwd) || !/[/\\]/.test(typedIn[cwd.length] ?? "")) {
    return;
  }
  const [{ join, relative }, { configIn }] = await Promise.all([
    import("node:path"),
    import("../maps/config.ts"),
  ]);
  const tasks = configIn(cwd)?.config.tasks;
  if (!tasks?.falsework) return;
  const words = new Set(
    JSON.stringify(Object.values(tasks)).split(/[\s"'\\;&|]+/),
  );
  build.entries = build.entries.map((entry) =>
    !words.has(entry) && exists(join(typedIn, entry))
      ? relative(cwd, join(typedIn, entry)) || "."
      : entry
  );
}
