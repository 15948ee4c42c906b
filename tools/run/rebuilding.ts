import { stopDeno } from "../build/embedding.ts";
import { removeScratches } from "../cache/scratch.ts";
import type { Stamped } from "../cache/stamps.ts";
import { changeOf, inputsAfter } from "./file_changes.ts";

/** Builds once, or if it `watches`, after each change to the inputs that `build` gives. */
export async function rebuilding(
  watches: boolean,
  build: () => Promise<Stamped[]>,
): Promise<void> {
  for (const [signal, code] of [["SIGINT", 130], ["SIGTERM", 143]] as const) {
    if (signal === "SIGTERM" && Deno.build.os === "windows") continue;
    Deno.addSignalListener(signal, async () => {
      await stopDeno();
      console.error("falsework: interrupted; nothing was written");
      removeScratches();
      Deno.exit(code);
    });
  }
  if (!watches) return void await build();
  for (let inputs: Stamped[] = [];;) {
    inputs = await build().catch((error) => inputsAfter(error, inputs));
    await changeOf(inputs);
  }
}
