import { build, stop } from "npm:esbuild@^0.28.2";
import falsework from "@falsework/assert/esbuild";
import { deepEqual } from "../support/assert.ts";
import { folder } from "../support/process.ts";

Deno.test("a bundler plugin warns of a name in `also` that nothing imports", async () => {
  using temp = folder({
    "main.js": `import ok from "node:assert"; ok(globalThis.x);`,
  });
  const { warn } = console, warnings = [];
  console.warn = (text) => warnings.push(text);
  try {
    await build({
      entryPoints: [temp.path("main.js")],
      outfile: temp.path("out.js"),
      bundle: true,
      platform: "node",
      plugins: [falsework({ also: ["node:asert", "node:assert"] })],
    });
  } finally {
    console.warn = warn;
    await stop();
  }
  deepEqual(warnings, [
    "falsework: `also` names node:asert, but nothing imports it in this bundle",
  ]);
});
