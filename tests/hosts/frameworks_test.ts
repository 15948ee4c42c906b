// The frameworks that are built on Vite, each with code in the browser and on a server.

import { doesNotMatch, match, ok } from "../support/assert.ts";
import { readdirSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { setUpOf } from "../support/hosts_table.ts";
import { onUnix } from "../support/needs.ts";
import { npmApp } from "../support/packed.ts";
import { DEPENDENCIES } from "../support/planted.ts";
import { succeeds } from "../support/process.ts";

const ENV = {
  NO_COLOR: "1",
  CI: "1",
  NUXT_TELEMETRY_DISABLED: "1",
  HOST: "127.0.0.1",
};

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

/** The app, whose commands run on the Node that it has installed. */
async function framework(packages, files) {
  const app = await npmApp(["node@24", ...packages], {
    ...DEPENDENCIES,
    ...files,
  });
  const PATH = `${app.path("node_modules/.bin")}:${Deno.env.get("PATH")}`;
  return { ...app, env: { ...ENV, PATH } };
}

/** Starts a server, and gives what it answers at these paths and then all that it printed. */
async function served(app, command, paths, env = {}) {
  const probe = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const PORT = `${probe.addr.port}`;
  probe.close();
  const [name, ...args] = command.replace("$PORT", PORT).split(" ");
  const child = new Deno.Command(app.path("node_modules/.bin", name), {
    args,
    cwd: app.dir,
    env: { ...app.env, PORT, ...env },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  let hasEnded = false;
  const printed = child.output().then(({ stdout, stderr }) => {
    hasEnded = true;
    return [stdout, stderr].map((it) => new TextDecoder().decode(it)).join("");
  });
  async function get(path) {
    while (!hasEnded) {
      const response = await fetch(`http://127.0.0.1:${PORT}${path}`)
        .catch(() => undefined);
      const text = await response?.text();
      // Nuxt answers 503 while it starts.
      if (response && response.status !== 503) return text;
      await setTimeout(250);
    }
    throw new Error(await printed);
  }
  const answers = [];
  try {
    for (const path of paths) answers.push(await get(path));
  } finally {
    if (!hasEnded) child.kill();
  }
  return [...answers, await printed];
}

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
    "@sveltejs/adapter-node",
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
