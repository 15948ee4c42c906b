import {
  deepEqual,
  doesNotMatch,
  equal,
  match,
  throws,
} from "../support/assert.ts";
import { explain, strip } from "@falsework/assert/transform";
import { withProcesses } from "../support/needs.ts";
import { deno, fails, folder, succeeds } from "../support/process.ts";

const OURS = `import { assert } from "@falsework/assert";`;
const lines = (text) => text.split("\n").length;

function stripped(filename, source, options) {
  const result = strip(source, { filename, ...options });
  equal(lines(result.code), lines(source));
  equal(strip(result.code, { filename, ...options }).code, result.code);
  return result;
}

// Every `GONE` must go, and every `KEPT` must stay.
const CASES = {
  "two blocks share imports.vue":
    `<script lang="ts">${OURS} import GONE from "./a"; import KEPT from "./b"; assert(GONE)</script>
    <script setup lang="ts" generic="T extends Map<string, { a: 1 }>">assert(GONE as T); KEPT()</script>`,
  "both blocks import.vue":
    `<script>${OURS} assert(GONE)</script>\r\n<script setup>${OURS} assert(GONE)</script>`,
  "JSX.vue": `\ufeff<script lang='tsx'>${OURS} assert(<GONE />)</script>`,
  "what only looks like a block.vue":
    `<!-- <script>${OURS} assert(KEPT)</script> -->
    <template><template v-if="a > b"><br></template>{{ "</template>" }}<script>assert(KEPT)</script></template>
    <docs><script>assert(KEPT)</script></docs><script src="./a.js" /><script setup>${OURS} assert(GONE)</script>`,
  "Pug.vue":
    `<template lang="pug">p <b {{ KEPT }}</template><script setup>${OURS} import KEPT from "./a"; assert(KEPT_NOT)</script>`,
  "module.svelte": `<script module lang="ts">${OURS} assert(GONE)</script>
    <script lang="ts" generics="T extends { a: '}' }">assert(<T> GONE); $: assert(GONE)</script>`,
  "a block hides the other's name.svelte":
    `<script context="module">${OURS} assert(GONE)</script>
    <script>const assert = print; assert(KEPT)</script>`,
  "what only looks like a block.svelte":
    `Text {@html "<script>assert(KEPT)</script>"} {a <b} {s.replace(/['{]/, \`}\${"<p>"}\`)}
    <svelte:head><script>assert(KEPT)</script></svelte:head><ul><li>it's<li></ul><input on:x={() => a > "<i>"}>
    {#if a}<A {...b} c="{d ? "<u>" : 1}" />{/if}<style>a { content: "{" }</style><script>${OURS} assert(GONE)</script>`,
};

Deno.test("the script blocks of a component are stripped, and nothing else", () => {
  for (const [name, source] of Object.entries(CASES)) {
    const { code, warnings } = stripped(name, source);
    doesNotMatch(code, /GONE|KEPT_NOT/, name);
    deepEqual(code.match(/KEPT\b/g), source.match(/KEPT\b/g), name);
    deepEqual(warnings, [], name);
    equal(lines(explain(source, { filename: name }).code), lines(source), name);
  }
});

Deno.test("an import stays if the markup may use it, under any spelling", () => {
  for (
    const [filename, name, markup, script = ""] of [
      ["a.vue", "limit", "<template>{{ total-limit }}</template>"],
      ["a.vue", "MyList", "<template><my-list /></template>"],
      ["a.vue", "vAutoFocus", "<template><input v-auto-focus.now></template>"],
      ["a.vue", "maxSize", "<template><a :max-size /></template>"],
      ["a.vue", "colour", "<style>a { color: v-bind(colour) }</style>"],
      ["a.vue", "größe", `<template src="./a.html" />`],
      ["a.svelte", "count", "{$count}"],
      ["a.svelte", "count", "", "print($count)"],
      ["a.svelte", "fade", "<p transition:fade></p>"],
    ]
  ) {
    const line = `import ${name} from "./b.js";`;
    const { code, removed } = stripped(
      filename,
      `<script setup>${OURS}${line} assert(${name}); ${script}</script>${markup}`,
    );
    deepEqual([removed, code.includes(line)], [1, true], code);
  }
});

Deno.test("a check in the markup keeps its import, and gets a warning", () => {
  const script =
    `<script setup>${OURS} import * as fw from "@falsework/assert"; import * as log from "@falsework/assert/log"; assert(1)</script>\n`;
  for (
    const [filename, markup, ...expected] of [
      [
        "a.vue",
        `<template><a @click="assert(a)">{{ fw.assumeExists(b) }}</a></template>`,
        "2:22 assert",
        "2:36 fw.assumeExists",
      ],
      [
        "a.vue",
        `<template><a title="assert(a)" :b="fw.unreachable(c.assert, 'assert')">assert(a)</a></template>`,
      ],
      [
        "a.svelte",
        `<a onclick={() => log.debug(a)} b="c {assert(d)}">{log.error(e)}</a>`,
        "2:19 log.debug",
        "2:39 assert",
      ],
    ]
  ) {
    const { code, warnings } = stripped(filename, script + markup, {
      log: "error",
    });
    deepEqual(
      warnings.map(({ line, column, message }) =>
        `${line}:${column} ${
          message.split("(…) stays: it is in the markup")[0]
        }`
      ),
      expected,
    );
    match(code, /import \{ assert \}/);
  }
});

Deno.test("a block is never left blank, which Vue would take for no block", () => {
  equal(
    stripped("a.vue", `<script setup>${OURS}assert(1)</script>`).code,
    "<script setup>;</script>",
  );
});

Deno.test("a script that cannot be read is refused, with its place in the file", () => {
  throws(
    () =>
      strip(`<p>é</p>\n<script>${OURS}\n  let = = 1</script>`, {
        filename: "a.svelte",
      }),
    /a\.svelte:3:\d+: /,
  );
  throws(
    () =>
      strip(`\n<script lang="coffee">${OURS}</script>`, { filename: "a.vue" }),
    /a\.vue:2: cannot read a script in "coffee"/,
  );
});

Deno.test("what a compiler made of a component is read as a module", () => {
  const raw = `export default \`<script>${OURS} assert(1)</script>\``;
  equal(stripped("a.vue", raw).code, raw);
  equal(stripped("a.svelte", `${OURS} assert(1)`).removed, 1);
});

withProcesses.test("`falsework strip` and `verify` read components", async () => {
  using project = folder({
    "src/A.vue": `<script>${OURS}</script><script setup>assert(GONE)</script>`,
    "src/B.svelte": `<script>${OURS} assert(GONE)</script><p>Hi</p>`,
    "markup/C.svelte": `<script>${OURS}</script>{assert(a)}`,
  });
  const falsework = (...args) => deno(["run", "-A", "cli.ts", ...args]);
  const [src, out] = [project.path("src"), project.path("out")];
  await succeeds(falsework("strip", src, "--out", out));
  doesNotMatch(
    project.read("out/A.vue") + project.read("out/B.svelte"),
    /GONE|assert/,
  );
  await Promise.all([
    succeeds(falsework("verify", out)),
    fails(
      falsework("verify", project.dir),
      /C\.svelte:1:\d+: assert\(…\) stays[^]*A\.vue: 1 debug call[^]*B\.svelte: 1 debug call/,
    ),
  ]);
});
