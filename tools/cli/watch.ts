// Deno watches and restarts by itself, a moment after an edit. In that moment it
// is held still, until the table that it will read is that of the new sources.

import type { Input } from "../cache/stamps.ts";
import { unpackTable } from "../hook/table.ts";
import { changeOf, inputsAfter } from "./changes.ts";
import type { Child } from "./child.ts";
import type { Ready } from "./ready.ts";

function scriptsDiffer(a: Ready, b: Ready): boolean {
  const [before, after] = [a, b].map(({ table }) =>
    unpackTable(new TextDecoder().decode(table))
  );
  return after.urls.some((url) =>
    before.get(url)?.code !== after.get(url)!.code
  );
}

/**
 * Keeps a watching Deno in its build, and gives its exit code. `lay` writes a
 * program's files, and gives Deno's arguments.
 */
export async function watch(
  child: Child,
  prepare: () => Promise<Ready>,
  lay: (program: Ready) => string[],
  swapsHot: boolean,
): Promise<number> {
  const ended = new AbortController();
  let last: Ready | undefined;
  while (!ended.signal.aborted) {
    let inputs: Input[];
    try {
      const program = await prepare(), args = lay(program);
      // Under HMR, Deno would swap in a module's text as it is written.
      const isOutdated = last &&
        (JSON.stringify(last.map) !== JSON.stringify(program.map) ||
          swapsHot && scriptsDiffer(last, program));
      if (isOutdated) await child.stop(true);
      if (child.isRunning) child.resume();
      else {
        if (last) console.error("falsework: restarting");
        child.run(args).then((code) =>
          code === undefined || ended.abort({ code })
        );
      }
      ({ inputs } = last = program);
    } catch (error) {
      await child.stop();
      inputs = inputsAfter(error, last?.inputs);
    }
    if (!ended.signal.aborted) await changeOf(inputs, ended.signal);
    await child.pause();
  }
  return ended.signal.reason.code;
}
