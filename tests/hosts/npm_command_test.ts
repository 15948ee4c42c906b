import { dirname } from "node:path";
import { equal, match } from "../support/assert.ts";
import { onUnix } from "../support/needs.ts";
import { succeeds } from "../support/process.ts";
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

onUnix.test("status needs no Deno in a Node project, and names the line for each host that it finds", async () => {
  const devDependencies = { vite: "*", jest: "*" };
  using app = await npmApp(["node@24"], {
    "package.json": { devDependencies },
  });
  const { name, bin } = (await packed()).manifest;
  const status = async () =>
    (await succeeds(
      app.bin("node", [`node_modules/${name}/${bin.falsework}`, "status"], {
        PATH: "",
      }),
    )).out;
  match(
    await status(),
    /^Jest: not set up.*--preset @falsework\/assert.*\nVite: not set up.*assert\/vite.*plugins: \[falsework\(\)\].*\n$/,
  );
  app.write({
    "package.json": { devDependencies, jest: { preset: "@falsework/assert" } },
    "vite.config.ts": `import falsework from "@falsework/assert/vite";`,
  });
  equal(
    await status(),
    "Jest: checks are on\nVite: a production build is stripped\n",
  );
  app.write({ "package.json": {} });
  match(
    await status(),
    /^Node: not set up.*--import @falsework\/assert\/register/,
  );
});
