import { dirname } from "node:path";
import { onUnix } from "../support/needs.ts";
import { npmApp, packed } from "../support/packed.ts";
import { hasSignalsOfDeno, SIGNAL_PROGRAMS } from "../support/signals.ts";

// Node 24 becomes Deno, and Node 20 waits for it.
for (const version of [20, 24]) {
  onUnix.test(`signals reach a program as under Deno, through the command on Node ${version}`, async () => {
    using app = await npmApp([`node@${version}`], SIGNAL_PROGRAMS);
    const { name, bin } = (await packed()).manifest;
    await hasSignalsOfDeno([
      "env",
      `PATH=${dirname(Deno.execPath())}`,
      app.path("node_modules", "node", "bin", "node"),
      app.path("node_modules", name, bin.falsework),
      "run",
    ], app.dir);
  });
}
