// Deno watches and restarts by itself, a moment after an edit. In that moment it
// is held still, until the table that it will read is that of the new sources.

import type { Stamped } from "../cache/stamps.ts";
import { unpackTable } from "../hook/table.ts";
import { changeOf, inputsAfter } from "./file_changes.ts";
import type { Child } from "./child.ts";
import type { Done } from "./warm_start.ts";
import type { Launch } from "../cli/start.ts";

/** A Deno command that watches. */
export interface Watcher {
  child: Child;
  prepare(done: Done): Promise<void>;
  /** The path at which `prepare` writes the table. */
  table: string;
  /** Starts Deno, and gives its exit code. */
  start(program: Launch): Promise<number>;
  /** Whether Deno swaps an edited module into the running program, with its text as it is written. */
  swapsHot: boolean;
}

function scriptsIn(path: string): string {
  const { urls, get } = unpackTable(Deno.readTextFileSync(path));
  return urls.map((url) => get(url)!.code ?? "").join("");
}

/** Keeps a watching Deno in its build, and gives its exit code. */
export async function watch(
  { child, prepare, table, start, swapsHot }: Watcher,
): Promise<number> {
  let last: Launch | undefined,
    ended: Promise<number> | undefined,
    inputs: Stamped[] = [],
    scripts = "";
  async function take(program: Launch): Promise<void> {
    const before = scripts;
    if (swapsHot) scripts = scriptsIn(table);
    const hasNewMap = JSON.stringify(last?.map) !== JSON.stringify(program.map);
    if (hasNewMap || scripts !== before) {
      await child.stop(!hasNewMap);
    }
    if (child.isRunning) child.resume();
    else {
      if (last) console.error("falsework: restarting");
      ended = start(program);
    }
    last = program;
    inputs = [...program.inputs, ...program.sources];
  }
  while (true) {
    try {
      await prepare(take);
    } catch (error) {
      await child.stop();
      [ended, inputs] = [undefined, inputsAfter(error, inputs)];
    }
    const code = await changeOf(inputs, ended);
    if (code !== undefined) return code;
    await child.pause();
  }
}
