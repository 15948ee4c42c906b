// A run from start to end: prepare the program, then start Deno on it.

import { recordName } from "../cache/record.ts";
import { Scratch } from "../cache/scratch.ts";
import type { BuildOptions } from "../project/build_options.ts";
import type { Child } from "./child.ts";
import { denoExec } from "./exec.ts";
import type { Prepared } from "./preparation.ts";
import { reuseOrPrepare } from "./warm_start.ts";

/** A Deno command, and the build in which to run it. */
export interface Run {
  build: BuildOptions;
  /** The user's flags for Deno. */
  denoFlags: string[];
  scriptArgs: string[];
}

/** Deno's arguments for a prepared program. */
export function denoArguments(
  { build: { command }, denoFlags, scriptArgs }: Run,
  { flags, entries }: Pick<Prepared, "flags" | "entries">,
): string[] {
  const takesPaths = command === "test" || command === "bench";
  const separator = takesPaths && scriptArgs.length ? ["--"] : [];
  // `--inspect-brk` would pause in the hook, so the hook sets the breakpoint instead. See `debugging.ts`.
  const given = denoFlags.map((flag) =>
    flag.replace(/^--inspect-brk/, "--inspect-wait")
  );
  return [command, flags, given, entries, separator, scriptArgs].flat();
}

/**
 * Runs a program once. This process becomes Deno if it can, and then never
 * returns. A caller with work left passes a `child`, and gets the exit code.
 */
export async function launch(run: Run, child?: Child): Promise<number> {
  const exec = child ? undefined : denoExec();
  using scratch = new Scratch(recordName(run.build));
  const program = await reuseOrPrepare(run.build, scratch.root);
  for (const line of program.warnings) console.error("%s", line);
  const args = denoArguments(run, program);
  if (child) return await child.run(args);

  // If the files are in the scratch folder, this process must stay to delete them.
  if (exec && !program.prefix.startsWith(scratch.root)) {
    scratch[Symbol.dispose]();
    exec(args);
  }
  await using fallback = new (await import("./child.ts")).Child();
  return await fallback.run(args);
}
