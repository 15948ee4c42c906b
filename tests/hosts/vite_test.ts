// What Vite's plugin says, and leaves unsaid, in everyday work.

import { rmSync } from "node:fs";
import { doesNotMatch, match } from "../support/assert.ts";
import { setUpOf } from "../support/hosts_table.ts";
import { onUnix } from "../support/needs.ts";
import { packed, unpack } from "../support/packed.ts";
import { succeeds } from "../support/process.ts";
import { framework } from "../support/servers.ts";

const HEAD = `import { assert } from "@falsework/assert";\n`;

onUnix.test("Vite", async (t) => {
  const [importing, plugins] = setUpOf("Vitest");
  using app = await framework(["vite@8"], {
    "package.json": { type: "module", dependencies: { old: "*" } },
    "vite.config.js": `${importing}; export default { ${plugins} };`,
    "forced.config.js":
      `${importing}; export default { plugins: [falsework({ mode: "debug" })] };`,
    "index.html": `<script type="module" src="main.js"></script>`,
    "main.js": `${HEAD}assert(location.hash, "planted");`,
    "broken.jsx": `${HEAD}assert(1);\nexport default <div><b></div>;`,
    "node_modules/old/package.json": {
      name: "old",
      main: "index.js",
      type: "module",
      dependencies: { "@falsework/runtime": "*" },
    },
    "node_modules/old/index.js": `export { DEBUG } from "@falsework/runtime";`,
    "old.js": `import { DEBUG } from "old"; console.log("DEBUG is", DEBUG);`,
    "load.js": `import { createServer } from "vite";
    const server = await createServer({ server: { middlewareMode: true, ws: false } });
    await server.ssrLoadModule(process.argv[2]).catch((error) => console.log(error.plugin, error.message));
    await server.close();`,
  });
  const output = async (...command) =>
    (await succeeds(app.bin(...command))).all;

  await t.step(
    "Vitest's line is safe in a config that also builds",
    async () => {
      doesNotMatch(await output("vite", ["build"]), /falsework:|warn/i);
      await succeeds(app.falsework("verify", "dist"));
    },
  );
  await t.step(
    "a production build that is forced to debug says so",
    async () => {
      const forced = ["build", "--config=forced.config.js"];
      match(
        await output("vite", forced),
        /production build holds the debug checks/,
      );
      doesNotMatch(
        await output("vite", [...forced, "--mode=development"]),
        /falsework:/,
      );
    },
  );
  await t.step("a syntax error is Vite's to report", async () => {
    const all = await output("node", ["load.js", "/broken.jsx"]);
    match(all, /vite:\w+ [^]*broken\.jsx[^]*<div><b><\/div>/);
    doesNotMatch(all, /falsework(?!\/assert")/);
  });
  await t.step(
    "the dev server switches on a run time that reads no variable",
    async () => {
      const copy = "node_modules/@falsework/runtime";
      await unpack((await packed("runtime")).tarball, app.path(copy));
      // Such a copy chooses by conditions alone.
      const manifest = `${copy}/package.json`;
      app.write({
        [manifest]: app.read(manifest).replace(
          /(?<="\.\/)by_variable(\.portable)?/g,
          "release",
        ),
      });
      rmSync(app.path(copy, "by_variable.js"));
      match(
        await output("node", ["old.js"], { FALSEWORK_BUILD: "debug" }),
        /DEBUG is false/,
      );
      match(await output("node", ["load.js", "/old.js"]), /DEBUG is true/);
    },
  );
});
