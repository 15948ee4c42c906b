import type { Embedding } from "../build/embedding.ts";
import type { Stamped } from "../cache/stamps.ts";
import { Child } from "./child.ts";
import { reportFailure, restamped, waitForChange } from "./file_changes.ts";

/** Builds once, or if it `watches`, after each change to the inputs that `build` gives. */
export async function rebuilding(
  watches: boolean,
  build: (deno: Embedding["deno"]) => Promise<Stamped[]>,
): Promise<void> {
  await using child = new Child();
  child.beforeExit = () =>
    console.error("falsework: interrupted; nothing was written");
  async function deno(args: string[], cwd: string): Promise<number> {
    const code = await child.run(args, { cwd, env: { RUST_BACKTRACE: "0" } });
    if (child.signal) await child.exitBy(child.signal);
    return code;
  }
  if (!watches) return void await build(deno);
  for (let inputs: Stamped[] = [];;) {
    inputs = await build(deno).catch((error) => reportFailure(error, inputs));
    await waitForChange(inputs);
    inputs = restamped(inputs);
  }
}
