import {
  deepEqual,
  doesNotMatch,
  equal,
  match,
  ok,
} from "../support/assert.ts";
import { cpSync, readdirSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { CHROMIUM, onUnix, withChromium } from "../support/needs.ts";
import { linkTree, packedRepository } from "../support/packed.ts";
import { fails, folder, ROOT, run, succeeds } from "../support/process.ts";
import { falsework } from "../support/project.ts";
import { installed } from "../support/runtimes.ts";
import { INSTALLED_BEFORE } from "../support/versions.ts";

const TOOLS = [
  "bun@1.4.5",
  "typescript@7.0.2",
  "vite@8.4.2",
  "rollup@4.71.0",
  "esbuild@0.28.2",
  "webpack@5.113.0",
  "playwright-core@1.66.0",
  "temporal-polyfill@0.3.0",
];
const CHECK =
  `import { assert } from "@falsework/assert"; import * as log from "@falsework/assert/log";
log.trace("TRACE"); log.debug("DEBUG"); const n = 0; assert(n > 0, "not positive"); console.log("went on");`;
const REQUIRED = CHECK.replace(
  /import (?:\* as )?(.+?) from (".+?")/g,
  "const $1 = require($2)",
);
const env = {
  PATH: dirname(Deno.execPath()) + delimiter + Deno.env.get("PATH"),
};

/** A project in which npm has installed `spec`, on top of a project with `tools`. */
async function consumer(spec, tools) {
  const temp = folder({
    "package.json": { type: "module" },
    "check.js": CHECK,
    "required/check.cjs": REQUIRED,
  });
  if (tools) {
    linkTree(join(tools, "node_modules"), temp.path("node_modules"));
    // npm writes this file in place, which would reach the shared copy.
    Deno.removeSync(temp.path("node_modules/.package-lock.json"));
    cpSync(join(tools, "package-lock.json"), temp.path("package-lock.json"));
    const manifest = Deno.readTextFileSync(join(tools, "package.json"));
    temp.write({ "package.json": { ...JSON.parse(manifest), type: "module" } });
  }
  const start = (command, ...args) =>
    run(command, args, { cwd: temp.dir, env });
  await succeeds(
    start(
      "npm",
      "install",
      "--no-audit",
      "--no-fund",
      "--prefer-offline",
      INSTALLED_BEFORE,
      spec,
    ),
  );
  return {
    ...temp,
    start,
    bin: (name, ...args) =>
      start(temp.path("node_modules/.bin", name), ...args),
  };
}

async function switchesOnNode({ start }) {
  for (const file of ["check.js", "required/check.cjs"]) {
    const node = (...flags) =>
      start("node", "--no-experimental-require-module", ...flags, file);
    equal((await succeeds(node())).all, "went on\n");
    for (const condition of ["debug", "development"]) {
      const { err } = await fails(
        node(`--conditions=${condition}`),
        /AssertionError: not positive/,
      );
      deepEqual(err.match(/ (TRACE|DEBUG)$/gm), [" DEBUG"]);
    }
    match(
      (await succeeds(node("--conditions=falsework-log-trace"))).err,
      /TRACE/,
    );
  }
}

async function narrows(app, tsc) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    target: "es2022",
    types: [],
  };
  app.write({ "tsconfig.json": { compilerOptions, files: ["narrow.ts"] } });
  const source =
    `import { assertExists, assertThat } from "@falsework/assert"; import { must } from "@falsework/assert/always";
    import { rule } from "@falsework/assert/rule"; import { strip } from "@falsework/assert/transform"; import "@falsework/assert/log"; import vite from "@falsework/assert/vite"; vite({ tags: [] }).name;
    export function f(a?: string, b?: string): number { CHECK; assertThat(1).isPositive(); return a.length + must(b).length + rule.number().must(strip("").removed); }`;
  app.write({ "narrow.ts": source.replace("CHECK", "assertExists(a)") });
  await succeeds(app.start(tsc));
  app.write({ "narrow.ts": source.replace("CHECK", "") });
  await fails(app.start(tsc), /'a' is possibly 'undefined'/);
}

onUnix.test("the npm package", async (t) => {
  const source = await packedRepository();
  const tarballs = readdirSync(source).filter((name) => name.endsWith(".tgz"))
    .sort();
  match(tarballs.join(), /^falsework-assert-[^,]+,falsework-runtime-[^,]+$/);
  const tarball = join(source, tarballs[0]);
  using app = await consumer(tarball, await installed(...TOOLS));
  cpSync(join(ROOT, "tests/hosts/app"), app.dir, { recursive: true });
  const tsc = app.path("node_modules/.bin/tsc");

  await t.step(
    "from a tarball, it switches on Node, narrows, and has no install script",
    async () => {
      await switchesOnNode(app);
      await narrows(app, tsc);
      const { packages } = JSON.parse(app.read("package-lock.json"));
      const names = new Set(["@falsework/assert"]);
      for (const name of names) {
        const { hasInstallScript, dependencies, optionalDependencies } =
          packages[`node_modules/${name}`] ?? {};
        equal(hasInstallScript, undefined, name);
        for (const next in { ...dependencies, ...optionalDependencies }) {
          names.add(next);
        }
      }
      ok(names.has("oxc-parser"));
      equal(
        JSON.parse(app.read("node_modules/@falsework/assert/package.json"))
          .scripts,
        undefined,
      );
    },
  );

  await t.step("from git, likewise", async () => {
    using other = await consumer(`git+${pathToFileURL(source)}`);
    await switchesOnNode(other);
    await narrows(other, tsc);
    await succeeds(other.bin("falsework", "strip", "check.js"));
  });

  await t.step("it switches under Bun and Deno", async () => {
    for (
      const start of [
        (...args) => app.bin("bun", ...args),
        (...args) => app.start("deno", "run", ...args),
      ]
    ) {
      equal((await succeeds(start("check.js"))).out, "went on\n");
      await fails(
        start("--conditions=debug", "check.js"),
        /AssertionError: not positive[^]*check\.js:2:/,
      );
      equal((await succeeds(start("required/check.cjs"))).out, "went on\n");
      await fails(
        start("--conditions=debug", "required/check.cjs"),
        /AssertionError: not positive/,
      );
    }
  });

  await t.step("every check gives its verdicts on Node and Bun", async () => {
    for (const name of ["cases.ts", "platform_cases.ts"]) {
      cpSync(join(ROOT, "tests/checks", name), app.path(name));
    }
    await succeeds(
      app.bin(
        "esbuild",
        "platform_cases.ts",
        "--bundle",
        "--format=esm",
        "--platform=node",
        "--packages=external",
        "--outfile=cases.js",
      ),
    );
    for (const runtime of ["node", app.path("node_modules/.bin/bun")]) {
      match(
        (await succeeds(
          app.start(runtime, "--conditions=debug", "verdicts.mjs"),
        )).out,
        /^\d{3} verdicts\n$/,
      );
    }
  });

  await t.step(
    "its command strips on Node, and switches an npm copy on Deno",
    async () => {
      doesNotMatch(
        (await succeeds(app.bin("falsework", "strip", "check.js"))).out,
        /assert|log\./,
      );
      await fails(app.bin("falsework", "verify", "check.js"), /3 debug calls/);
      app.write({ "deep.js": `${CHECK}\n${"[".repeat(100_000)}` });
      await fails(
        app.bin("falsework", "strip", "deep.js"),
        /nested too deeply/,
      );
      Deno.removeSync(app.path("deep.js"));
      await fails(
        app.bin("falsework", "run", "check.js"),
        /not positive[^]*n +=> 0/,
      );
      await fails(
        app.bin("falsework", "run", "-R", "required/check.cjs"),
        /not positive[^]*n +=> 0/,
      );
      app.write({
        "effect.cjs":
          `const { assert } = require("@falsework/assert"); let n = 0; const next = () => ++n; assert(next());`,
      });
      await fails(
        app.bin("falsework", "run", "--audit", "-A", "effect.cjs"),
        /1 +changed state/,
      );
      Deno.removeSync(app.path("effect.cjs"));
      app.write({
        "own/package.json": {
          type: "module",
          falsework: { assertions: { always: ["node:assert"] } },
        },
        "own/main.js": `import ok from "node:assert"; const n = 0; ok(n > 0);`,
      });
      await fails(app.bin("falsework", "run", "own/main.js"), /n +=> 0/);
      Deno.removeSync(app.path("own"), { recursive: true });
      equal(
        (await succeeds(app.bin("falsework", "run", "--release", "check.js")))
          .all,
        "went on\n",
      );

      app.write({
        "node_modules/lib/package.json": {
          name: "lib",
          version: "1.0.0",
          type: "module",
          main: "lib.js",
        },
        "node_modules/lib/lib.js":
          `import { hasTag } from "@falsework/assert/tags"; console.log(hasTag("pro"), hasTag("debug"));`,
        "uses.js": `import "lib";`,
        "node_modules/own/package.json": {
          name: "own",
          version: "1.0.0",
          exports: { mine: "./mine.js" },
        },
        "node_modules/own/mine.js": "",
        "own.js": `import "own";`,
      });
      await succeeds(
        falsework(["run", "own.js"], app.dir, { DENO_CONDITIONS: "mine" }),
      );
      equal(
        (await succeeds(
          falsework(["run", "--tags", "pro", "uses.js"], app.dir),
        )).out,
        "true true\n",
      );
      equal(
        (await succeeds(
          falsework(
            ["run", "--release", "--conditions=development", "uses.js"],
            app.dir,
          ),
        )).out,
        "false false\n",
      );
      match(
        (await succeeds(falsework(["status", "check.js"], app.dir))).out,
        /npm:@falsework\/assert: debug/,
      );
      match(
        (await succeeds(falsework(["map"], app.dir))).err,
        /--conditions=debug/,
      );
      // With only a `package.json`, it takes Deno or a flag to get Deno's tasks.
      await succeeds(falsework(["init"], app.dir));
      match(app.read("deno.json"), /"run:debug"/);
      Deno.removeSync(app.path("deno.json"));
      await succeeds(app.bin("falsework", "init", "--no-lock"));
      await fails(
        app.start("deno", "task", "run:debug", "check.js"),
        /n +=> 0/,
      );
      await fails(
        falsework(["compile", "--debug", "check.js"], app.dir),
        /copy from npm/,
      );
    },
  );

  await t.step(
    "a place is the author's, though an earlier Rollup plugin has moved the code",
    async () => {
      app.write({
        "moved.mjs":
          `import { readFileSync } from "node:fs"; import MagicString from "magic-string"; import { rollup } from "rollup"; import falsework from "@falsework/assert/rollup";
        const mover = { name: "mover", load(id) {
          if (!id.endsWith("main.js")) return null;
          const text = new MagicString(readFileSync(id, "utf8")).prepend("\\n\\n");
          return { code: text.toString(), map: text.generateMap({ hires: true, source: id }) };
        } };
        const bundle = await rollup({ input: "src/main.js", plugins: [falsework({ mode: "debug" }), mover], onwarn(warning) { throw warning; } });
        await bundle.write({ file: "out/main.mjs", sourcemap: true });`,
      });
      await succeeds(app.start("node", "moved.mjs"));
      await fails(
        app.start("node", "out/main.mjs"),
        /src\/main\.js:8:3 in charge/,
      );
      await fails(
        app.start("node", "bundle.mjs", "rollup", "production", '{"tag":[]}'),
        /unknown option "tag"/,
      );
    },
  );

  for (const bundler of ["rollup", "esbuild", "webpack"]) {
    await t.step(`${bundler} builds both modes`, async () => {
      async function built(...args) {
        await succeeds(app.start("node", "bundle.mjs", bundler, ...args));
        return app.start("node", "--enable-source-maps", "out/main.mjs");
      }
      await fails(
        built("development"),
        /a debug line[^]*over budget\n.* src\/main\.js:8:3 in charge\n +total +=> 105\n +limit +=> 100\n +at .*src\/main\.js:8:/,
      );
      await fails(
        app.bin("falsework", "verify", "out/main.mjs"),
        /checking code/,
      );
      equal((await succeeds(built("production"))).all, "charged free\n");
      doesNotMatch(
        app.read("out/main.mjs"),
        /budget|line|falsework|charged pro|AssertionError/,
      );
      await succeeds(app.bin("falsework", "verify", "out/main.mjs"));
      match(
        (await succeeds(
          built(
            "development",
            '{"mode":"release","tags":["pro"],"log":"warn"}',
          ),
        )).all,
        /^charged pro\n.* a warning line\n$/,
      );
      await fails(
        app.start(
          "node",
          "bundle.mjs",
          bundler,
          "production",
          '{"mode":"fast"}',
        ),
        /unknown mode "fast"/,
      );
    });
  }

  await withChromium.step(
    t,
    "in Chromium, Vite's dev server explains a failure, and its build holds none of it",
    async () => {
      const { served, built } = JSON.parse(
        (await succeeds(app.start("node", "browse.mjs", CHROMIUM))).out,
      );
      match(
        served,
        /^AssertionError: order is over budget\n {2}assert\(.*\) {4}src\/pay\.ts:8:3 in charge\n {4}order\.total +=> 95\n/,
      );
      equal(built, "charged");
      const [script, map] = readdirSync(app.path("dist/assets")).sort().map((
        name,
      ) => app.read(`dist/assets/${name}`));
      doesNotMatch(script, /budget|falsework|assert/i);
      deepEqual(JSON.parse(map).sources.map((path) => path.split("/").at(-1)), [
        "pay.ts",
        "page.ts",
      ]);
    },
  );
});
