import { doesNotMatch, equal, match } from "../support/assert.ts";
import { cpSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build, stop, transform } from "npm:esbuild@^0.28.2";
import { strip } from "../../transform.ts";
import { fails, folder, ROOT, succeeds } from "../support/process.ts";
import { falsework, HEAD, project } from "../support/project.ts";
import { ALLOWED, BARRELS, HIDDEN, STRIPPED, verdicts } from "./ways.ts";

/** Installs the run time under a name, with the npm package's switch and leave to shake all of it. */
function install(temp, name) {
  const at = `node_modules/${name}`;
  for (
    const part of [
      "src",
      "mod.ts",
      "debug.ts",
      "release.ts",
      "always.ts",
      "log.ts",
    ]
  ) {
    cpSync(ROOT + part, temp.path(at, part), { recursive: true });
  }
  const level = (name) => `./src/log/levels/${name}.ts`;
  temp.write({
    [`${at}/package.json`]: {
      name,
      sideEffects: false,
      exports: {
        ".": "./mod.ts",
        "./always": "./always.ts",
        "./debug": "./debug.ts",
        "./release": "./release.ts",
        "./log": "./log.ts",
      },
      imports: {
        "#mode": { debug: "./debug.ts", default: "./release.ts" },
        "#log": {
          debug: level("debug"),
          info: level("info"),
          default: level("off"),
        },
      },
    },
  });
}

function bundle(temp, entryPoints, outdir, options = {}) {
  return build({
    absWorkingDir: temp.dir,
    entryPoints,
    outdir,
    bundle: true,
    format: "esm",
    platform: "node",
    logLevel: "silent",
    // An empty file is no bundle.
    footer: { js: "console.log();" },
    ...options,
  });
}

async function expect(temp, expected) {
  const result = await falsework(
    ["verify", ...Object.keys(expected)],
    temp.dir,
  );
  const got = verdicts(result);
  const wrong = Object.keys(expected).filter((name) =>
    got[name] !== expected[name]
  );
  equal(wrong.map((name) => `${name}: ${got[name]}`).join(), "");
  equal(result.code, 1);
  doesNotMatch(result.err, /^\s+at /m);
  return result.err;
}

Deno.test("verify refuses a bundler's own output for each way to a check, and accepts ours", async () => {
  const sources = { ...BARRELS, ...STRIPPED, ...HIDDEN, ...ALLOWED };
  using temp = folder(sources);
  install(temp, "@falsework/assert");
  for (const [name, source] of Object.entries(sources)) {
    temp.write({
      [`ours/${name}`]: strip(source, { filename: temp.path(name) }).code,
    });
  }
  const expected = {};
  async function add(from, ways, outdir, verdict, options) {
    await bundle(
      temp,
      Object.keys(ways).map((name) => `./${from}${name}`),
      outdir,
      options,
    );
    for (const name in ways) {
      expected[`${outdir}/${name.replace(/ts$/, "js")}`] = verdict;
    }
  }
  for (const minify of [false, true]) {
    await add("", { ...STRIPPED, ...HIDDEN }, `release-${minify}`, "refused", {
      minify,
    });
    await add("ours/", { ...STRIPPED, ...ALLOWED }, `ours-${minify}`, "clean", {
      minify,
    });
  }
  await add("", { ...STRIPPED, ...HIDDEN }, "debug", "refused", {
    minify: true,
    conditions: ["debug"],
  });
  await add("", { ...STRIPPED, ...HIDDEN }, "external", "refused", {
    minify: true,
    packages: "external",
  });
  await add("ours/", ALLOWED, "ours-external", "clean", {
    minify: true,
    packages: "external",
  });
  await add("", { "log.ts": 0 }, "info", "refused", {
    minify: true,
    conditions: ["info"],
  });
  await add("", { "channel.ts": 0 }, "info", "unknown", {
    minify: true,
    conditions: ["info"],
  });
  // For `export *` from an external package, esbuild keeps a table of every export, which could be used by any name.
  expected["ours-external/fail_barrel.js"] = "refused";
  // A working channel is an object like any other.
  expected["debug/channel.js"] = "unknown";
  await stop();
  await expect(temp, expected);
});

Deno.test("verify reads bundles", async () => {
  using p = project({
    "main.ts":
      `${HEAD}import { must } from "@falsework/assert/always"; assert(must(Deno.pid) > 0, "PLANTED"); must(1);`,
    "notes.bin": new Uint8Array([127, 69, 76, 70, 0, 0]),
  });
  await succeeds(p.falsework("strip", "main.ts", "--out", "stripped"));
  const verify = async (entry, mode, minify) => {
    const alias = {
      "@falsework/assert": `${ROOT}${mode}.ts`,
      "@falsework/assert/always": `${ROOT}always.ts`,
    };
    await build({
      entryPoints: [p.path(entry)],
      bundle: true,
      minify,
      alias,
      format: "esm",
      outfile: p.path("out.js"),
    });
    return p.falsework("verify", "out.js");
  };
  await fails(
    verify("main.ts", "debug", true),
    /out\.js: the checking code of the debug build/,
  );
  await fails(
    verify("main.ts", "release", false),
    /out\.js:\d+:1: a call of the empty check assert/,
  );
  for (const minify of [true, false]) {
    await succeeds(verify("stripped/main.ts", "release", minify));
  }
  await stop();
  await fails(p.falsework("verify", "main.ts"), /main\.ts: 1 debug call/);
  await fails(
    p.falsework("verify", "notes.bin"),
    /neither a script nor a binary/,
  );
  await fails(p.falsework("verify", "nope"), /nope: there is no such file/);
});

Deno.test("verify knows each kind of empty function, and no one else's", async () => {
  const calls = [
    ["await d.assertRejects(fetch, 'm')", false],
    ["debug('m')", false],
    ["d.contract(fetch, {})(1)", false],
    ["d.assertThat(Deno.pid, 'm').isZero()", true],
    ["console.log(d.assumeExists(Deno.pid, 'm'))", true],
  ];
  using p = project({
    "own.js":
      "function onEvent(type, data, ...rest) {} function invariant(c) {} function debug(...a) {} onEvent(1); invariant(1); debug(1);",
    "own.cjs":
      `function on(name, ...rest) {} on("x", 1); function assert(condition, message, ...args) {} assert(1); if (!module) return;`,
  });
  for (const [i, [call, minify]] of calls.entries()) {
    const contents =
      `import * as d from "./release.ts"; import { debug } from "./src/log/levels/off.ts"; ${call}`;
    await build({
      stdin: { contents, resolveDir: ROOT },
      bundle: true,
      minify,
      format: "esm",
      outfile: p.path(`${i}.js`),
    });
  }
  await stop();
  const { err, out } = await fails(
    p.falsework(
      "verify",
      ...calls.map((_, i) => `${i}.js`),
      "own.js",
      "own.cjs",
    ),
    /empty check/,
  );
  equal(err.match(/\d\.js is not stripped/g).length, calls.length);
  equal(out.match(/own\.c?js: no debug/g).length, 2);
});

Deno.test("verify knows the package under any name, in CommonJS, and in every chunk", async () => {
  const call = `assert(Date.now() > 0, "m");`;
  const names = ["@jsr/falsework__assert", "checks"];
  using temp = folder({
    "jsr.js": `import { assert } from "${names[0]}"; ${call}`,
    "alias.js": `import { assert } from "checks"; ${call}`,
    "vendored.js":
      `import { assert } from "./node_modules/checks/mod.ts"; ${call}`,
    "tsc.js":
      `"use strict";\nObject.defineProperty(exports, "__esModule", { value: true });\nconst assert_1 = require("@falsework/assert");\n(0, assert_1.assert)(Date.now() > 0);`,
    "required.js": `const { assert } = require("checks"); ${call}`,
    "esbuild.cjs":
      (await transform(HEAD + call, { format: "cjs", minify: true })).code,
    "on.js": `import { assert } from "checks/debug"; ${call}`,
    "off.js": `import { assert } from "checks/release"; ${call}`,
    "lazy.js": `await import("./alias.js");`,
    "starts.js":
      `new Worker(new URL("./alias.js", import.meta.url), { type: "module" });`,
    "page.html":
      `<script type="importmap">{"a":1,"b":2}</script>\n<script type="module">${HEAD}${call}</script>`,
    "App.vue": `<script setup>${HEAD}${call}</script><template><p/></template>`,
    "fine/index.html":
      `<script>console.log(1)</script><script src="a.js"></script>`,
    "fine/a.js": `await import("./" + location.hash); import("./deep/b.js");`,
    "fine/deep/b.js": `export const b = 1;`,
    "fine/a.js.map": { sourcesContent: [HEAD + call] },
    "fine/logo.png": new Uint8Array([137, 80, 0, 0]),
  });
  for (const name of names) install(temp, name);
  const entries = ["jsr.js", "alias.js", "vendored.js", "required.js"];
  await bundle(temp, entries, "min", { minify: true });
  await bundle(temp, entries, "debug", {
    minify: true,
    conditions: ["debug"],
    format: "iife",
  });
  await bundle(temp, ["lazy.js", "vendored.js"], "split", {
    minify: true,
    splitting: true,
  });
  await stop();
  temp.write({
    "zipped/a.js.gz": gzipSync(temp.read("min/jsr.js")),
    "odd/a.txt": temp.read("min/jsr.js"),
  });
  const refused = [
    ...["", "min/", "debug/"].flatMap((at) => entries.map((name) => at + name)),
    ...["tsc.js", "esbuild.cjs", "starts.js", "page.html", "App.vue"],
    ...[
      "on.js",
      "off.js",
      "split",
      "split/lazy.js",
      "zipped",
      "odd",
    ],
  ];
  const err = await expect(temp, {
    ...Object.fromEntries(refused.map((name) => [name, "refused"])),
    fine: "clean",
  });
  match(err, /min\/alias\.js:1:\d+: a call of the empty check assert/);
  match(err, /debug\/jsr\.js: the checking code of the debug build/);
});

Deno.test("verify says what it could not tell, and why", async () => {
  const rows = {
    "broken%.js": ["let a;\nlet = = 1", /broken%\.js:2:\d+: /],
    "empty.js": ["", /empty\.js: this is neither/],
    "notes.txt": ["hello", /notes\.txt: this is neither/],
    "data.json": ["[1]", /data\.json: this is neither/],
    "photo.js": [new Uint8Array([137, 80, 0, 1, 2]), /photo\.js:1:\d+: /],
    "app.zip": [new Uint8Array([80, 75, 3, 4, 0]), /app\.zip: this is packed/],
    "bad.js.gz": ["text", /bad\.js\.gz: \w/],
    "chunk.js": [
      `import "./gone.js";`,
      /chunk\.js: it imports "\.\/gone\.js", which is not there/,
    ],
    "worker.js": [
      `new Worker("/assets/w.js");`,
      /worker\.js: it names the script "\/assets\/w\.js"/,
    ],
  };
  using temp = folder({
    ...Object.fromEntries(
      Object.entries(rows).map(([name, [text]]) => [name, text]),
    ),
    "texts/a.txt": "a",
  });
  const names = [...Object.keys(rows), "texts", "nope"];
  const err = await expect(
    temp,
    Object.fromEntries(names.map((name) => [name, "unknown"])),
  );
  for (const [, says] of Object.values(rows)) match(err, says);
  match(err, /texts: this folder holds neither[^]*nope: there is no such file/);
});

Deno.test("verify names the imports that leave the output, and judges those that lead to a check", async () => {
  const call = `assert(Date.now() > 0, "m");`;
  const clean = {
    "absent.js": `import { assert } from "absent"; ${call}`,
    "hosts.js":
      `import { env } from "cloudflare:workers"; import { DatabaseSync } from "node:sqlite"; import entry from "#entry"; entry(env, DatabaseSync);`,
    "optional.cjs":
      `try { module.exports = require("pg-native"); } catch { require("./addon.node"); }`,
    "tried.cjs":
      `try { require("./build/addon"); } catch {} path.resolve("./config.js");`,
    "locale.js":
      `(function (factory) { if (globalThis.define) define(["../moment"], factory); })(function (moment) {});`,
    "computed.js": `import(location.hash).then(go);`,
    "kept.js": `import { fail } from "wrapper"; fail();`,
    "globals.js":
      `(function ($, c) { go($); $.ajax(); c.assert(1); })(jQuery, console);`,
    "flag.js": `var DEBUG = false; if (DEBUG) console.log(1);`,
  };
  const refused = {
    "wrapped.js": `import { check } from "wrapper"; [1].forEach(check);`,
    "whole.js": `import("wrapper").then(go);`,
    "module.cjs": `module.require("@falsework/assert").${call}`,
    "main.cjs": `require.main.require("@falsework/assert").${call}`,
    "lazy_amd.js":
      `define(["require"], function (require) { new Promise(function (ok, no) { require(["@falsework/assert"], ok, no); }); });`,
    "lazy_system.js":
      `System.register([], function (_, m) { return { execute() { m.import("@falsework/assert").then(go); } }; });`,
    "release.js": `import { assert } from "@falsework/assert/release"; ${call}`,
  };
  using temp = folder({
    ...clean,
    ...refused,
    "global.js": `(function (d) { d.${call} })(checks);`,
    "node_modules/wrapper/package.json": {
      dependencies: { "@falsework/assert": "*" },
    },
    "node_modules/wrapper/index.js":
      `export { assert as check, fail } from "@falsework/assert";`,
  });
  const all = (files, verdict) =>
    Object.fromEntries(Object.keys(files).map((name) => [name, verdict]));
  await expect(temp, {
    ...all(clean, "clean"),
    ...all(refused, "refused"),
    "global.js": "unknown",
  });
  temp.write({
    "also.js": `define(["node:assert"], function (a) { a.ok(1); });`,
  });
  await fails(
    falsework(["verify", "--also", "node:assert", "also.js"], temp.dir),
    /also\.js:1:\d+: a call of a module of --also/,
  );
  const { out } = await succeeds(falsework(["verify", "hosts.js"], temp.dir));
  match(out, /not in the output, so not judged: #entry, cloudflare:workers/);
});

Deno.test("verify refuses a bundle that still tests DEBUG", async () => {
  using temp = folder({
    "flag.js":
      `import { DEBUG } from "@falsework/assert"; if (DEBUG) console.log(Date.now());`,
  });
  install(temp, "@falsework/assert");
  await bundle(temp, ["flag.js"], "out");
  await stop();
  match(await expect(temp, { "out/flag.js": "refused" }), /a test of DEBUG/);
});

Deno.test("verify refuses a bundle with the empty checks of a copy that has no marks", async () => {
  using temp = folder({
    "release.js": "export function assert(condition, message, ...args) {}",
    "main.js":
      `import { assert } from "./release.js"; assert(Date.now() > 0, "m");`,
  });
  for (const minify of [false, true]) {
    await build({
      entryPoints: [temp.path("main.js")],
      bundle: true,
      minify,
      outfile: temp.path(`${minify}.js`),
    });
  }
  await stop();
  await expect(temp, { "true.js": "refused", "false.js": "refused" });
});
