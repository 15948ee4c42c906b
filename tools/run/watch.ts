// Deno watches and restarts by itself, a moment after an edit. In that moment we
// suspend it, until the hook's table has been rewritten for the new sources.
// Restarting it ourselves would lose `--hmr`, and run every test after each edit.

import { recordName } from "../cache/record.ts";
import { Scratch } from "../cache/scratch.ts";
import type { Stamped } from "../cache/stamps.ts";
import { startFiles, TABLE } from "./start_files.ts";
import { scriptsIn } from "../hook/table.ts";
import type { Child } from "./child.ts";
import { reportFailure, restamped, waitForChange } from "./file_changes.ts";
import { denoArguments, type Run } from "./launch.ts";
import type { Prepared } from "./preparation.ts";
import { reuseOrPrepare } from "./warm_start.ts";

/**
 * Runs Deno with `--watch`, rebuilds after each edit, and returns the exit code. With `isHmr` (`--hmr`),
 * Deno would swap in an edited module untransformed, so a change to a rewritten script restarts the program.
 */
export async function watch(
  run: Run,
  child: Child,
  isHmr: boolean,
): Promise<number> {
  using scratch = new Scratch(recordName(run.build));
  // Deno restarts with the same flags, so each new table takes the place of the last.
  const prefix = `${scratch.root}/`;
  let last: Prepared | undefined,
    ended: Promise<number> | undefined,
    inputs: Stamped[] = [],
    scripts = "";

  async function update(program: Prepared): Promise<void> {
    for (const line of program.warnings) console.error("%s", line);
    const table = Deno.readTextFileSync(program.prefix + TABLE);
    const before = scripts;
    if (isHmr) scripts = scriptsIn(table);
    const hasNewMap =
      JSON.stringify(last?.start.map) !== JSON.stringify(program.start.map);
    Deno.writeTextFileSync(prefix + TABLE, table);
    if (hasNewMap || scripts !== before) await child.stop(!hasNewMap);
    if (child.isRunning) child.resume();
    else {
      if (last) console.error("falsework: restarting");
      const files = startFiles(program.start, run.build, prefix);
      for (const [name, text] of Object.entries(files.texts)) {
        Deno.writeTextFileSync(prefix + name, text);
      }
      files.flags.push(`--watch-exclude=${prefix}${TABLE}`);
      ended = child.run(denoArguments(run, files));
    }
    last = program;
    inputs = program.inputs;
  }
  while (true) {
    try {
      await update(await reuseOrPrepare(run.build, scratch.root));
    } catch (error) {
      await child.stop();
      [ended, inputs] = [undefined, reportFailure(error, inputs)];
    }
    const code = await waitForChange(inputs, ended);
    if (code !== undefined) return code;
    await child.pause();
    inputs = restamped(inputs);
  }
}
