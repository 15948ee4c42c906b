import {
  deepEqual,
  doesNotMatch,
  equal,
  match,
  notEqual,
} from "../support/assert.ts";
import { cpSync, readdirSync, rmSync } from "node:fs";
import { setUpOf } from "../support/hosts_table.ts";
import { onUnix } from "../support/needs.ts";
import {
  isExplained,
  isStripped,
  OWN,
  SETTING,
} from "../support/own_assertions.ts";
import { npmApp } from "../support/packed.ts";
import { fails, ROOT, run, succeeds } from "../support/process.ts";

const TOOLS = [
  "vite@8",
  "vitest@4",
  "rollup@4",
  "rolldown@1",
  "esbuild@0.28",
  "webpack@5",
  "@rspack/core@2",
  "bun@1",
];
const BUN = "Bun's bundler";
const BUNDLERS = [
  "Vite",
  "Rollup",
  "Rolldown",
  "esbuild",
  "webpack",
  "Rspack",
  BUN,
];
const JSR = "@jsr/falsework__assert";
const EXPLAINED = /over budget\n.*main\.js:3:1\n +total +=> 105/;

const planted = (name) =>
  `import { assert } from "${name}";
const total = Number("105"), costly = () => (console.log("ran"), 100);
assert(total < costly(), "over budget");
console.log("went on");`;
const CHECK =
  `function check(n) { try { positive(n); return "off"; } catch (error) { return /n +=> 0/.test(error.message) ? "explained" : "on"; } }; function positive(n) { assert(n > 0); }`;

function library(name, type, source, needs = "@falsework/assert") {
  return {
    [`node_modules/${name}/package.json`]: {
      name,
      version: "1.0.0",
      type,
      main: "index.js",
      dependencies: { [needs]: "*" },
    },
    [`node_modules/${name}/index.js`]: source,
  };
}

const FILES = {
  "package.json": {
    type: "module",
    dependencies: {
      "outer-lib": "*",
      "esm-lib": "*",
      "cjs-lib": "*",
      [JSR]: "*",
    },
  },
  "main.js": planted("@falsework/assert"),
  "jsr/main.js": `${planted(JSR)}
import { hasTag } from "${JSR}/tags"; import { warn } from "${JSR}/log";
warn("a warning"); console.log(["pro"].map(hasTag)[0]);`,
  "variants/main.js": `import value from "./value.js"; console.log(value);`,
  "variants/value.js":
    `import store, { seats } from "./store.js"; import "./extra.js"; import "./never.js"; import { os } from "./os.js";
export default [store, seats, os, globalThis.extra, globalThis.never].join();`,
  "variants/store.js": `export const seats = 1; export default "free";`,
  "variants/store.pro.js":
    `import { seats as base } from "./store.js"; export const seats = base + 49; export default "pro";`,
  "variants/store.pro.debug.js": `// @build trial\nexport default "trial";`,
  "variants/os.js": `// @build !pro\nexport const os = "any";`,
  [`variants/os.${Deno.build.os}.js`]: `export const os = "this";`,
  "variants/extra.js": `// @build pro && !trial\nglobalThis.extra = "extra";`,
  "variants/never.js": `// @build !pro\nglobalThis.never = "never";`,
  "tie/main.js": `import "./a.js";`,
  "tie/a.js": "",
  "tie/a.pro.js": "",
  "tie/a.release.js": "",
  "browser.js": `import "esm-lib";`,
  "late.js": `export default 1;`,
  "libraries.js":
    `import { assert } from "@falsework/assert"; import { check as esm } from "esm-lib"; import { check as outer } from "outer-lib";
import cjs from "cjs-lib"; import { DEBUG } from "${JSR}"; ${CHECK}
export default [check(0), esm(0), outer(0), cjs.check(0), DEBUG].join();`,
  ...library(
    "esm-lib",
    "module",
    `import { assert } from "@falsework/assert"; export ${CHECK}`,
  ),
  ...library(
    "inner-lib",
    "module",
    `import { assert } from "@falsework/assert"; export ${CHECK}`,
  ),
  ...library("outer-lib", "module", `export * from "inner-lib";`, "inner-lib"),
  ...library(
    "cjs-lib",
    "commonjs",
    `const { assert } = require("@falsework/assert"); exports.check = ${CHECK}`,
  ),
};

/** What JSR serves to npm: transpiled, with each alias replaced by its default, and no comments. */
function addJsrCopy(app) {
  const own = "node_modules/@falsework/assert", copy = `node_modules/${JSR}`;
  cpSync(app.path(own), app.path(copy), { recursive: true });
  app.write({
    [`${copy}/package.json`]: {
      name: JSR,
      version: "0.1.0",
      type: "module",
      exports: { ".": "./mod.js", "./log": "./log.js", "./tags": "./tags.js" },
    },
    [`${copy}/mod.js`]: `export * from "./release.js";`,
    [`${copy}/log.js`]: `export*from'./src/log/levels/off.js'`,
  });
}

onUnix.test("the bundlers", async (t) => {
  using app = await npmApp(TOOLS, FILES);
  cpSync(`${ROOT}tests/hosts/bundlers`, app.dir, { recursive: true });
  addJsrCopy(app);

  /** Runs `steps` in one process, where `build(name, job)` makes out/NAME.mjs with the manual's set-up. */
  function script(tool, steps) {
    const [importing, setting] = setUpOf(tool);
    app.write({
      "build.mjs":
        `${importing}; import fs from "node:fs"; import { HOSTS } from "./hosts.mjs";
      function build(name, { mode = "production", ...job } = {}) {
        process.env.NODE_ENV = mode;
        return HOSTS[${
          JSON.stringify(tool)
        }]({ entry: "main.js", out: "out/" + name + ".mjs", mode, ${setting}, ...job });
      }
      const refused = (work) => Promise.resolve().then(work).then(() => console.log("accepted"), (error) => console.log(error.message));
      ${steps}`,
    });
    rmSync(app.path("out"), { recursive: true, force: true });
    return succeeds(
      tool === BUN ? app.bin("bun", ["build.mjs"]) : app.node(["build.mjs"]),
    );
  }
  const start = (name) => app.node([`out/${name}.mjs`]);
  const printed = async (name) => (await succeeds(start(name))).all;

  for (const tool of BUNDLERS) {
    await t.step(
      `${tool} makes each build, of any copy, with variants`,
      async () => {
        const { out, err } = await script(
          tool,
          `await build("debug", { mode: "development" });
        await build("release");
        const pro = () => [falsework({ tags: ["pro"], log: "warn" })];
        await build("jsr-debug", { entry: "jsr/main.js", mode: "development" });
        await build("jsr-release", { entry: "jsr/main.js", plugins: pro() });
        await build("free", { entry: "variants/main.js" });
        await build("pro", { entry: "variants/main.js", mode: "development", plugins: pro() });
        await refused(() => falsework({ tag: [] }));
        await refused(() => build("tie", { entry: "tie/main.js", plugins: pro() }));`,
        );
        match(
          out,
          /unknown option "tag"[^]*tie\/a\.pro\.js:1 and .* tie as variants/,
        );
        doesNotMatch(err, /falsework:/);
        await fails(start("debug"), EXPLAINED);
        equal(await printed("release"), "went on\n");
        await succeeds(app.falsework("verify", "out/release.mjs"));
        await fails(start("jsr-debug"), EXPLAINED);
        match(await printed("jsr-release"), /^went on\ntrue\n.*a warning\n$/);
        equal(await printed("free"), "free,1,this,,never\n");
        equal(await printed("pro"), "pro,50,this,extra,\n");
      },
    );
  }

  app.write({
    "own/package.json": { type: "module", falsework: SETTING },
    ...Object.fromEntries(
      Object.entries(OWN).map(([name, text]) => [`own/${name}`, text]),
    ),
  });
  for (const tool of BUNDLERS) {
    await t.step(
      `${tool} explains and strips a project's own assertions`,
      async () => {
        const { err } = await script(
          tool,
          `const entry = "own/main.js", manifest = "own/package.json", before = fs.readFileSync(manifest);
        await build("debug", { entry, mode: "development" });
        await build("release", { entry });
        fs.writeFileSync(manifest, before.toString().replace(/"debug": \\[([^\\]]*)\\],\\s*"always": \\[/, '"always": [$1,'));
        await build("always", { entry });
        await build("without", { entry, plugins: [] });
        fs.writeFileSync(manifest, before.toString().replace("#invariant", "#invarant"));
        await build("bad", { entry, mode: "development" }).catch((error) => fs.writeFileSync("out/bad", error.message));
        fs.writeFileSync(manifest, before);`,
        );
        doesNotMatch(err, /falsework:/);
        isExplained(await printed("debug"));
        isStripped(await printed("release"));
        equal(app.read("out/always.mjs"), app.read("out/without.mjs"));
        match(
          app.read("out/bad"),
          /own\/package\.json: .*Did you mean #invariant/,
        );
      },
    );
  }

  const LOADER =
    `const loader = (options, ...more) => ({ rules: [{ test: /\\.js$/, use: [{ loader: "@falsework/assert/loader", options }, ...more] }] });`;
  for (
    const [name, tool, type, setUp] of [
      [
        "webpack's",
        "webpack",
        "filesystem",
        "plugins: [falsework(options)], more: { cache }",
      ],
      [
        "Rspack's",
        "Rspack",
        "persistent",
        "plugins: [falsework(options)], more: { cache }",
      ],
      [
        "with the loader, webpack's",
        "webpack",
        "filesystem",
        "plugins: [], more: { cache, module: loader(options) }",
      ],
    ]
  ) {
    await t.step(
      `${name} file cache gives the build that is asked for`,
      async () => {
        rmSync(app.path("node_modules/.cache"), {
          recursive: true,
          force: true,
        });
        rmSync(app.path("cached"), { recursive: true, force: true });
        app.write({
          "cached/main.js": planted("./checks.js") + `import "./edition.js";`,
          "cached/checks.js": `export * from "@falsework/assert";`,
          "cached/edition.js": "",
        });
        await script(
          tool,
          `${LOADER}
        function cached(name, options) {
          const cache = { type: "${type}" };
          return build(name, { entry: "cached/main.js", mode: "none", ${setUp} });
        }
        await cached("first", { mode: "release" });
        await cached("debug", { mode: "debug" });
        await cached("release", { mode: "release" });
        fs.writeFileSync("cached/checks.js", "export function assert() {}");
        fs.writeFileSync("cached/edition.release.js", "console.log('variant')");
        await cached("edited", { mode: "release" });`,
        );
        await fails(start("debug"), EXPLAINED);
        equal(await printed("release"), "went on\n");
        equal(await printed("edited"), "variant\nran\nwent on\n");
      },
    );
  }

  await t.step(
    "Rollup's cache does too, and a compiler listed first runs second",
    async () => {
      await script(
        "Rollup",
        `const { cache } = await build("release");
      const compiler = { name: "compiler", transform: (code) => "\\n" + code };
      await build("debug", { mode: "development", plugins: [compiler, falsework()], more: { cache } });`,
      );
      await fails(start("debug"), EXPLAINED);
    },
  );

  await t.step(
    "a plugin or a loader that comes after the compiler says so",
    async () => {
      for (const tool of ["esbuild", BUN]) {
        const { out } = await script(
          tool,
          `const compiler = (filter) => ({ name: "compiler", setup: (build) => build.onLoad({ filter }, ({ path }) => ({ contents: fs.readFileSync(path, "utf8"), loader: "js" })) });
        await refused(() => build("late", { plugins: [compiler(/main\\.js$/), falsework()] }));
        await refused(() => build("other", { entry: "variants/main.js", plugins: [compiler(/main\\.js$/), falsework()] }));`,
        );
        match(
          out,
          /loaded main\.js first.*List falsework\(\) before[^]*accepted\n$/,
        );
      }
      app.write({ "compiler.cjs": `module.exports = (code) => "\\n" + code;` });
      const { err, out } = await script(
        "webpack",
        `${LOADER} await build("late", { plugins: [], more: { module: loader({}, "./compiler.cjs") } });
      await refused(() => build("wrong", { plugins: [], more: { module: loader({ mdoe: "debug" }) } }));`,
      );
      match(err, /another loader changed main\.js first/);
      match(out, /unknown option "mdoe"/);
    },
  );

  await t.step(
    "a debug bundle names the library that it left outside",
    async () => {
      for (
        const [tool, more] of [
          ["esbuild", `external: ["esm-lib"]`],
          ["Rolldown", `external: ["esm-lib"]`],
          ["webpack", `externals: { "esm-lib": "commonjs esm-lib" }`],
        ]
      ) {
        const { err } = await script(
          tool,
          `await build("outside", { entry: "browser.js", mode: "development", more: { ${more} } });`,
        );
        match(err, /esm-lib is not in this debug bundle/, tool);
      }
    },
  );

  await t.step(
    "Bun's command strips nothing, and verify refuses what it makes",
    async () => {
      await succeeds(
        app.bin("bun", [
          "build",
          "--minify",
          "main.js",
          "--outfile=out/plain.mjs",
        ]),
      );
      // Bun 1.4 sets the condition `development` by default, and 1.5 does not.
      const isLive = /over budget/.test((await start("plain")).err);
      await fails(
        app.falsework("verify", "out/plain.mjs"),
        isLive ? /checking code/ : /a call of the empty check assert/,
      );
      await script(
        BUN,
        `await build("min", { mode: "", more: { minify: true } });
      await build("app", { mode: "", more: { compile: { outfile: "app" } } });`,
      );
      equal(await printed("min"), "went on\n");
      await succeeds(app.falsework("verify", "out/min.mjs"));
      equal((await succeeds(run(app.path("out/app"), []))).all, "went on\n");
    },
  );

  await t.step(
    "Vite's dev server gives one build to every environment and library",
    async () => {
      async function served(...args) {
        const seen = JSON.parse(
          (await succeeds(app.node(["serve.mjs", ...args]))).out,
        );
        const deps = "node_modules/.vite/deps";
        const file = readdirSync(app.path(deps)).find((name) =>
          name === "esm-lib.js"
        );
        return { ...seen, optimised: app.read(`${deps}/${file}`) };
      }
      const debug = await served('{"tags":["pro"]}', "edit");
      match(debug.ssr, /^explained,on,on,on,true$/);
      equal(debug.edge, "explained,explained,explained,on,true");
      deepEqual([debug.variants, debug.late], ["pro,50,this,extra,", true]);
      match(debug.optimised, /n > 0/);
      const release = await served('{"mode":"release"}');
      deepEqual(
        [release.ssr, release.edge],
        Array(2).fill("off,off,off,off,false"),
      );
      doesNotMatch(release.optimised, /n > 0/);
      notEqual(release.hash, debug.hash);
    },
  );

  await t.step("and so does Vitest, whatever NODE_ENV says", async () => {
    const [importing, setting] = setUpOf("Vite");
    app.write({
      "vitest.config.js": `${importing}; export default { ${setting} };`,
      "one.test.js":
        `import { expect, test } from "vitest"; import seen from "./libraries.js";
      test("one build", () => expect(seen).toBe("explained,explained,explained,explained,true"));`,
    });
    const { out } = await succeeds(
      app.bin("vitest", ["run"], { NODE_ENV: "production" }),
    );
    match(out, /1 passed/);
  });

  await t.step("Vite on Rolldown builds cycles and CommonJS", async () => {
    app.write(CYCLES);
    await buildsCycles(app, "Vite");
  });
});

const CYCLES = {
  "src/main.ts":
    `import { a } from "./a.js"; import old from "./old.cjs"; import { assert } from "@/checks.js"; import { lib } from "cycle-lib";
console.log(a(2), old.even(4), lib());
const total: number = Number("105"); assert(total < 100, "over budget");`,
  "src/a.js": `import { b } from "@/b.js"; import { assert } from "./checks.js";
export function a(n) { assert(n >= 0, "PLANTED"); return n ? b(n - 1) : "a"; }`,
  "src/b.js": `import { a } from "./a.js"; import { assert } from "./more.js";
export function b(n) { assert(n >= 0, "PLANTED"); return a(n - 1); }`,
  "src/checks.js": `export * from "./more.js"; export const own = 1;`,
  "src/more.js":
    `export { own } from "./checks.js"; export * from "@falsework/assert";`,
  "src/old.cjs":
    `const { assert } = require("@falsework/assert"), other = require("./older.cjs");
exports.even = (n) => { assert(n >= 0, "PLANTED"); return !n || other.odd(n - 1); };`,
  "src/older.cjs":
    `const old = require("./old.cjs"); exports.odd = (n) => !!n && old.even(n - 1);`,
  ...library(
    "cycle-lib",
    "module",
    `import { assert } from "@falsework/assert"; import { part } from "./part.js";
export const name = "lib"; export function lib() { assert(name, "PLANTED"); return part(); }`,
  ),
  "node_modules/cycle-lib/part.js":
    `import { name } from "./index.js"; export const part = () => name;`,
  "tsconfig.json": {
    compilerOptions: { module: "esnext", moduleResolution: "bundler" },
  },
  "cycles.mjs":
    `import { resolve } from "node:path"; import { HOSTS } from "./hosts.mjs";
  const use = async (name, ...args) => (await import(name)).default(...args);
  const src = resolve("src"), alias = { "@": src };
  const rollup = async () => [
    await use("@rollup/plugin-alias", { entries: alias }), await use("@rollup/plugin-node-resolve"),
    await use("@rollup/plugin-commonjs"), await use("@rollup/plugin-typescript", { noCheck: true }),
  ];
  const aliasing = { name: "alias", setup: (build) => build.onResolve({ filter: /^@\\// }, ({ path }) => ({ path: src + path.slice(1) })) };
  const loading = (use) => ({ resolve: { alias }, module: { rules: [{ test: /\\.ts$/, use }] } });
  const USUAL = {
    "Rollup": async (ours) => ({ plugins: [ours, ...await rollup()] }),
    "Rollup, last": async (ours) => ({ plugins: [...await rollup(), ours] }),
    "Rolldown": async (ours) => ({ plugins: [ours, await use("@rollup/plugin-alias", { entries: alias })] }),
    "Vite": (ours) => ({ plugins: [ours, { name: "usual", config: () => ({ resolve: { alias }, ssr: { noExternal: true }, build: { commonjsOptions: { include: [/node_modules/, /cjs$/] } } }) }] }),
    "esbuild": (ours) => ({ plugins: [ours, aliasing] }),
    "webpack": (ours) => ({ plugins: [ours], more: loading({ loader: "ts-loader", options: { transpileOnly: true } }) }),
    "Rspack": (ours) => ({ plugins: [ours], more: loading("builtin:swc-loader") }),
    "Bun's bundler": (ours) => ({ plugins: [ours, aliasing] }),
  };
  const name = process.argv[2], tool = name.split(",")[0];
  for (const mode of ["development", "production"]) {
    const ours = await use("@falsework/assert/" + tool.match(/\\w+/)[0].toLowerCase(), { mode });
    await HOSTS[tool]({ entry: "src/main.ts", out: "out/" + mode + ".mjs", mode, ...await USUAL[name](ours) });
  }`,
};

async function buildsCycles(app, tool) {
  const args = ["cycles.mjs", tool];
  await succeeds(tool === BUN ? app.bin("bun", args) : app.node(args));
  await fails(
    app.node(["out/development.mjs"]),
    /over budget\n.*main\.ts:3:38\n +total +=> 105/,
  );
  const release = "out/production.mjs";
  equal((await succeeds(app.node([release]))).all, "a true lib\n");
  doesNotMatch(app.read(release), /PLANTED|over budget/);
  await succeeds(app.falsework("verify", release));
}

onUnix.test("cycles and CommonJS build beside each bundler's usual plugins", async (t) => {
  using app = await npmApp([
    // Up to version 7, Vite builds with Rollup and its plugin for CommonJS.
    "vite@6",
    ...TOOLS.filter((name) => !name.startsWith("vite")),
    "@rollup/plugin-alias@5",
    "@rollup/plugin-commonjs@29",
    "@rollup/plugin-node-resolve@16",
    "@rollup/plugin-typescript@12",
    "ts-loader@9",
    "tslib@2",
    "typescript@5",
  ], CYCLES);
  cpSync(`${ROOT}tests/hosts/bundlers`, app.dir, { recursive: true });
  for (const tool of ["Rollup, last", ...BUNDLERS]) {
    await t.step(tool, async () => {
      rmSync(app.path("out"), { recursive: true, force: true });
      if (tool === BUN) {
        // Bun cannot be asked what another plugin resolves.
        const paths = { "@/*": ["./src/*"] };
        app.write({ "tsconfig.json": { compilerOptions: { paths } } });
      }
      await buildsCycles(app, tool);
    });
  }
});

onUnix.test("a bundler that is too old is refused", async () => {
  using app = await npmApp([
    "vite@4",
    "rollup@2",
    "esbuild@0.16",
    "webpack@4",
  ], {
    "main.js": planted("@falsework/assert"),
    "old.mjs": `import { HOSTS } from "./hosts.mjs";
    for (const tool of ["Vite", "Rollup", "esbuild", "webpack"]) {
      const { default: falsework } = await import("@falsework/assert/" + tool.toLowerCase());
      await HOSTS[tool]({ entry: "main.js", out: "out/main.mjs", mode: "production", plugins: [falsework()] })
        .catch((error) => console.log(error.message));
    }`,
  });
  cpSync(`${ROOT}tests/hosts/bundlers`, app.dir, { recursive: true });
  match(
    (await succeeds(app.node(["old.mjs"]))).out,
    /needs Vite 5[^]*needs Rollup 3.* 2\.[^]*needs esbuild 0\.17.* 0\.16[^]*needs webpack 5/,
  );
});
