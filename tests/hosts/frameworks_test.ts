// The frameworks that are built on Vite, each with code in the browser and on a server.

import { doesNotMatch, match, ok } from "../support/assert.ts";
import { readdirSync } from "node:fs";
import { setUpOf } from "../support/hosts_table.ts";
import { onUnix } from "../support/needs.ts";
import { succeeds } from "../support/process.ts";
import { framework, served } from "../support/servers.ts";

/** Statements that leave in `report` what a false check did. An argument that runs is printed. */
const checking = (place) =>
  `const total: number = Number("12");
let report = "${place} passed";
try {
  assert((console.log("${place}_ARGUMENT"), total <= 10));
} catch (error) {
  report = "${place} " + (error as Error).message;
}`;
const IMPORT = `import { assert } from "@falsework/assert";`;
const LIBRARIES = `import { fit } from "dep-esm"; import cjs from "dep-cjs";
const libraries = () => [fit, cjs.fit].map((fit) => { try { fit(7, 5); return "off"; } catch (error) { return error.name; } }).join();`;

onUnix.test("Nuxt", async (t) => {
  using app = await framework(["nuxt@4"], {
    "nuxt.config.js": setUpOf("Nuxt")[0],
    // For a browser with import maps, Nuxt's chunks import the first as `#entry`.
    ".nuxtrc": "vite.build.target=chrome120",
    "app/app.vue": `<script setup lang="ts">\n${IMPORT}\n${checking("PAGE")}
</script>\n<template><pre>{{ report }}</pre></template>`,
    "server/api/total.ts": `${IMPORT}\n${checking("ROUTE")}\n${LIBRARIES}
export default defineEventHandler(() => report + "\\n" + libraries());`,
  });

  await t.step("nuxt dev explains pages and server routes", async () => {
    const [route, page, script] = await served(
      app,
      "nuxt dev --host=127.0.0.1 --port=$PORT",
      ["/api/total", "/", "/_nuxt/app.vue"],
    );
    match(route, /server\/api\/total\.ts:5:3[^]*total +=> 12/);
    match(route, /AssertionError,AssertionError$/);
    match(page, /app\/app\.vue:6:3[^]*total +=&gt; 12/);
    match(script, /_fw\d+ = total/);
  });

  await t.step("nuxt build strips both, even in a debug shell", async () => {
    await succeeds(
      app.bin("nuxt", ["build"], { ...app.env, FALSEWORK_BUILD: "debug" }),
    );
    const chunks = readdirSync(app.path(".output/public/_nuxt"))
      .filter((name) => name.endsWith(".js"));
    ok(
      chunks.some((name) =>
        app.read(`.output/public/_nuxt/${name}`).includes('"#entry"')
      ),
    );
    await succeeds(app.falsework("verify", ".output"));
    const [route, page, printed] = await served(
      app,
      "node .output/server/index.mjs",
      ["/api/total", "/"],
    );
    match(route, /^ROUTE passed\noff,off$/);
    match(page, /PAGE passed/);
    doesNotMatch(printed, /_ARGUMENT/);
  });
});

onUnix.test("SvelteKit", async (t) => {
  const [importing, plugins] = setUpOf("SvelteKit");
  const config = (plugins) =>
    `${importing}; import { sveltekit as kit } from "@sveltejs/kit/vite"; import adapter from "@sveltejs/adapter-node";
    const sveltekit = () => kit({ adapter: adapter() });
    export default { ${plugins} };`;
  using app = await framework([
    "@sveltejs/kit@3",
    "@sveltejs/vite-plugin-svelte@7",
    "@sveltejs/adapter-node@6",
    "svelte@5",
    "vite@8",
  ], {
    "vite.config.js": config(plugins),
    "src/app.html":
      "<html><head>%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>",
    "src/routes/+page.svelte": `<script lang="ts">\n${IMPORT}\n${
      checking("PAGE")
    }\n</script>\n<pre>{report}</pre>`,
    "src/routes/total/+server.ts": `${IMPORT}\n${checking("ROUTE")}
${LIBRARIES}
export const GET = () => new Response(report + "\\n" + libraries());`,
  });

  await t.step("the dev server explains pages and endpoints", async () => {
    const [route, page, script] = await served(
      app,
      "vite dev --host=127.0.0.1 --port=$PORT",
      ["/total", "/", "/src/routes/+page.svelte"],
    );
    match(route, /total\/\+server\.ts:5:3[^]*total +=> 12/);
    match(route, /AssertionError,AssertionError$/);
    match(page, /\+page\.svelte:6:3[^]*total +=> 12/);
    match(script, /_fw\d+ = total/);
  });

  await t.step("a build strips both, even in a debug shell", async () => {
    await succeeds(
      app.bin("vite", ["build"], { ...app.env, FALSEWORK_BUILD: "debug" }),
    );
    await succeeds(app.falsework("verify", "build"));
    const [route, page, printed] = await served(app, "node build", [
      "/total",
      "/",
    ]);
    match(route, /^ROUTE passed\noff,off$/);
    match(page, /PAGE passed/);
    doesNotMatch(printed, /_ARGUMENT/);
  });
});
