import { doesNotMatch, equal, match } from "../support/assert.ts";
import { setUpOf } from "../support/hosts_table.ts";
import { npmApp } from "../support/packed.ts";
import { fails, succeeds } from "../support/process.ts";

const PACKAGES = [
  "vite@7",
  "vue@3",
  "@vitejs/plugin-vue@6",
  "svelte@5",
  "@sveltejs/vite-plugin-svelte@6",
];

const FRAMEWORKS = {
  Vue: {
    compiler: `import vue from "@vitejs/plugin-vue";`,
    alone: "plugins: [vue()]",
    client:
      `import { createApp } from "vue"; import App from "./App.vue"; createApp(App).mount("body");`,
    server:
      `import { createSSRApp } from "vue"; import { renderToString } from "vue/server-renderer"; import App from "./App.vue";
      export const html = (total) => renderToString(createSSRApp(App, { total }));`,
    place: /App\.vue:16:1\b/,
    "App.vue": `<template>
  <price-tag :total="total" />
</template>
<script lang="ts">
import { assert } from "@falsework/assert";
import PriceTag from "./PriceTag.vue";
export const limit: number = 10;
assert(Object.keys(PriceTag).length > 0, "ONLY_IN_DEBUG");
</script>
<script setup lang="ts" generic="T extends Array<number>">
import { probe } from "./probe.js";
const { total } = defineProps<{ total: number; list?: T }>();
assert(
  probe(total),
);
assert(total <= Math.abs(limit));
</script>
<style scoped>p { color: red }</style>
`,
    "PriceTag.vue":
      `<script setup>defineProps(["total"])</script><template><p>Total {{ total }}</p></template>`,
  },
  Svelte: {
    compiler: `import { svelte } from "@sveltejs/vite-plugin-svelte";`,
    alone: "plugins: [svelte()]",
    client:
      `import { mount } from "svelte"; import App from "./App.svelte"; mount(App, { target: document.body });`,
    server:
      `import { render } from "svelte/server"; import App from "./App.svelte";
      export const html = (total) => render(App, { props: { total } }).body;`,
    place: /App\.svelte:13:3\b/,
    "App.svelte": `<script module lang="ts">
  import { assert } from "@falsework/assert";
  import PriceTag from "./PriceTag.svelte";
  export const limit: number = 10;
  assert(Object.keys(PriceTag).length >= 0, "ONLY_IN_DEBUG");
</script>
<script lang="ts" generics="T extends { id: number }">
  import { probe } from "./probe.js";
  let { total }: { total: number; item?: T } = $props();
  assert(
    probe($state.snapshot(total)),
  );
  assert(total <= Math.abs(limit));
</script>
<PriceTag {total} />
`,
    "PriceTag.svelte": `<script>
  import { assert } from "@falsework/assert";
  export let total;
  $: assert(Math.abs(total) >= 0);
  $: text = (assert(Math.abs(total) >= 0), "Total " + total);
</script>
<p>{text}</p><style>p { color: red }</style>`,
  },
};

// One process does all of a framework's work, since starting Vite is most of the cost.
const DRIVER = `import { build, createServer } from "vite";
const [root] = process.argv.slice(2), common = { root, logLevel: "error" };
if (process.env.NODE_ENV === "development") {
  const server = await createServer({ ...common, optimizeDeps: { noDiscovery: true }, server: { middlewareMode: true, ws: false } });
  const { html } = await server.ssrLoadModule("/server.js");
  console.log(await html(3));
  try { await html(12); } catch (error) { console.log(error.message); }
  console.log((await server.transformRequest("/App." + root.toLowerCase())).code);
  await server.close();
} else {
  await build(common);
  await build({ ...common, build: { ssr: "server.js", outDir: "ssr" } });
  await build({ ...common, configFile: root + "/without.config.js", build: { outDir: "without" } });
  console.log(await (await import("./" + root + "/ssr/server.js")).html(12));
}`;

function filesOf(
  name,
  { compiler, alone, client, server, place: _, ...components },
) {
  const [ours, plugins] = setUpOf(name);
  return Object.entries({
    ...components,
    "vite.config.js": `${compiler}\n${ours}\nexport default { ${plugins} };`,
    "without.config.js": `${compiler}\nexport default { ${alone} };`,
    "index.html": `<script type="module" src="./client.js"></script>`,
    "client.js": client,
    "server.js": server,
    "probe.js":
      `export function probe() { console.log("PROBED"); return true; }`,
  }).map(([file, text]) => [`${name}/${file}`, text]);
}

Deno.test("Vue and Svelte", async (t) => {
  const frameworks = Object.entries(FRAMEWORKS);
  using app = await npmApp(PACKAGES, {
    "driver.js": DRIVER,
    ...Object.fromEntries(frameworks.flatMap((entry) => filesOf(...entry))),
  });
  await t.step(
    "esbuild leaves a component to its compiler, and says so",
    async () => {
      app.write({
        "esbuild.js":
          `import { build } from "esbuild"; import falsework from "@falsework/assert/esbuild";
        const compiler = { name: "compiler", setup: (build) => build.onLoad({ filter: /svelte$/ }, () => ({ contents: "console.log('COMPILED')" })) };
        await build({ entryPoints: ["Svelte/App.svelte"], bundle: true, plugins: [falsework(), compiler] });`,
      });
      const { out, err } = await succeeds(app.node(["esbuild.js"]));
      match(out, /COMPILED/);
      match(err, /App\.svelte are neither stripped nor explained/);
    },
  );
  for (const [name, { place }] of frameworks) {
    const drive = (NODE_ENV) =>
      succeeds(app.node(["driver.js", name], { NODE_ENV }));

    await t.step(
      `${name}: the dev server explains a failure, at its line`,
      async () => {
        const { out } = await drive("development");
        match(out, /Total 3/);
        match(
          out,
          /assert\(total <= Math\.abs\(limit\)\)[^]*total +=> 12\n[^]*limit\) +=> 10/,
        );
        match(out, place);
        // The module for the browser is explained too.
        match(out, /_fw\d+ = /);
      },
    );

    await t.step(
      `${name}: a build is stripped, and verify tells it from one without the plugin`,
      async () => {
        const { out, err } = await drive("production");
        match(out, /Total 12/);
        equal(err, "");
        doesNotMatch(app.read(`${name}/ssr/server.js`), /PROBED|ONLY_IN_DEBUG/);
        await Promise.all([
          succeeds(app.falsework("verify", `${name}/dist`, `${name}/ssr`)),
          fails(
            app.falsework("verify", `${name}/without`),
            /a call of the empty check assert/,
          ),
        ]);
      },
    );
  }
});
