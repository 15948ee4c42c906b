// The tools that bundle for React Native, Cloudflare and libraries.

import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { doesNotMatch, equal, match, ok } from "../support/assert.ts";
import { setUpOf } from "../support/hosts_table.ts";
import { onUnix } from "../support/needs.ts";
import { npmApp } from "../support/packed.ts";
import { fails, succeeds } from "../support/process.ts";

const EXPLAINED = /over budget\n.*pay\.[jt]s:3:3.*\n +total +=> 105/;
const pay = (type = "") =>
  `import { assert } from "./checks";
export function pay(total${type}) {
  assert(total < 100, "over budget");
  return "paid";
}`;
const SOURCES = {
  "package.json": {
    type: "module",
    dependencies: { "@falsework/assert": "*" },
  },
  "src/checks.ts": `export * from "@falsework/assert";`,
  "src/pay.ts": pay(": number"),
  "src/index.ts": `import { pay } from "./pay"; console.log(pay(105));`,
};

async function isClean(app, file, printed = "paid\n", main = file) {
  equal((await succeeds(app.node([main]))).all, printed);
  doesNotMatch(app.read(file), /over budget/);
  await succeeds(app.falsework("verify", file));
}

/** Makes both builds with tsup or tsdown. */
async function makesBoth(app, tool, printed) {
  const [importing, setting] = setUpOf(tool);
  app.write({
    [`${tool}.config.js`]: `${importing};
    export default { entry: ["src/index.ts"], format: "esm", fixedExtension: false, sourcemap: true, ${setting} };`,
  });
  await succeeds(app.bin(tool, [], { NODE_ENV: "development" }));
  const debug = () => app.node(["--enable-source-maps", "dist/index.js"]);
  const { all } = await fails(debug(), EXPLAINED);
  ok(all.includes(`at pay (${app.path("src/pay.ts")}:3:3)`), all);
  doesNotMatch((await succeeds(app.bin(tool, []))).all, /warn|deprecat/i);
  await isClean(app, "dist/index.js", printed);
}

onUnix.test("tsup", async (t) => {
  using app = await npmApp(
    ["node@24", "tsup@9", "typescript@5", "@swc/core@1"],
    SOURCES,
  );
  await t.step("makes both builds", () => makesBoth(app, "tsup"));
  await t.step("keeps decorator metadata", async () => {
    app.write({
      "tsconfig.json": {
        compilerOptions: {
          experimentalDecorators: true,
          emitDecoratorMetadata: true,
        },
      },
      "src/index.ts":
        `import { assert } from "@falsework/assert"; import { pay } from "./pay";
        Reflect.metadata = (key, types) => () => { if (key === "design:paramtypes") console.log(types[0].name); };
        const route = () => {};
        class Till { @route take(total: number) { assert(total > 0); return pay(total); } }
        console.log(new Till().take(105));`,
    });
    await makesBoth(app, "tsup", "Number\npaid\n");
  });
  await t.step("says where the plugin belongs", async () => {
    app.write({
      "tsup.config.js": app.read("tsup.config.js")
        .replace("plugins:", "esbuildPlugins:"),
    });
    await fails(app.bin("tsup", []), /In tsup, list it under `plugins`/);
  });
});

onUnix.test("tsdown makes both builds", async () => {
  using app = await npmApp(["node@24", "tsdown@0.23"], SOURCES);
  await makesBoth(app, "tsdown");
});

onUnix.test("wrangler", async (t) => {
  const [config, script] = setUpOf("wrangler");
  const worker = { name: "till", compatibility_date: "2025-01-01" };
  using app = await npmApp(["wrangler@4", "esbuild@0.28"], {
    ...SOURCES,
    "src/index.ts":
      `import { pay } from "./pay"; export default { fetch: () => pay(105) };`,
    "wrangler.jsonc": { ...worker, ...JSON.parse(config) },
    "built.jsonc": { ...worker, main: JSON.parse(config).main },
    "build.mjs": script,
    "request.js":
      `import worker from "./out/worker.js"; console.log(worker.fetch());`,
  });
  const dryRun = (...args) =>
    succeeds(
      app.bin("wrangler", ["deploy", "--dry-run", "--outdir=out", ...args], {
        WRANGLER_SEND_METRICS: "false",
        WRANGLER_SEND_ERROR_REPORTS: "false",
        // The banner looks for a newer version.
        WRANGLER_HIDE_BANNER: "true",
        XDG_CONFIG_HOME: app.path("home"),
      }),
    );
  await t.step("deploys the release", async () => {
    await dryRun();
    await isClean(app, "out/worker.js", "paid\n", "request.js");
  });
  // `wrangler dev` itself goes online, so the script is run as that command runs it.
  await t.step("bundles the debug build", async () => {
    await succeeds(app.node(["build.mjs"], { WRANGLER_COMMAND: "dev" }));
    await dryRun("--config=built.jsonc");
    await fails(app.node(["request.js"]), EXPLAINED);
  });
});

onUnix.test("Metro", async (t) => {
  const [importing, setting] = setUpOf("Metro");
  using app = await npmApp(["node@24", "metro@0.88"], {
    "package.json": {},
    "out/package.json": {},
    "src/checks.js": SOURCES["src/checks.ts"],
    "src/pay.js": pay(),
    "src/index.js":
      `import { pay } from "./pay"; import edition from "./edition"; console.log(pay(105), OWN, edition);`,
    "src/edition.js": `export default "any";`,
    "src/edition.release.js": `export default "release";`,
    "own.js": `const babel = require("metro-babel-transformer");
    exports.transform = (args) => babel.transform({ ...args, src: args.src.replace(", OWN,", ', "own",') });`,
    "metro.config.js": `${importing};
    const config = {
      maxWorkers: 2, reporter: { update() {} },
      cacheStores: ({ FileStore }) => [new FileStore({ root: __dirname + "/cache" })],
      resolver: { useWatchman: false },
      transformer: {
        babelTransformerPath: require.resolve("./own.js"),
        getTransformOptions: async () => ({ transform: { experimentalImportSupport: true } }),
      },
    };
    ${setting};`,
  });
  const build = (...args) =>
    succeeds(
      app.bin("metro", ["build", "src/index.js", "--out=out/app.js", ...args]),
    );
  await t.step("explains with --dev", async () => {
    await build("--dev");
    await fails(app.node(["out/app.js"]), EXPLAINED);
  });
  await t.step("strips without, and keeps the own transformer", async () => {
    await build("--minify");
    await isClean(app, "out/app.js", "paid own release\n");
  });
  await t.step("follows the platform", async () => {
    app.write({
      "src/checks.native.js": `export * from "@falsework/assert/always";`,
    });
    await build("--minify", "--platform=ios");
    await fails(app.node(["out/app.js"]), /over budget/);
    rmSync(app.path("src/checks.native.js"));
  });
  await t.step("keeps no path of this machine in its cache", () => {
    const cached = readdirSync(app.path("cache"), {
      recursive: true,
      withFileTypes: true,
    }).filter((entry) => entry.isFile()).map(({ parentPath, name }) =>
      Deno.readTextFileSync(join(parentPath, name))
    );
    ok(cached.some((text) => text.includes('"name":"src/pay.js"')));
    ok(!cached.some((text) => text.includes(app.dir)));
  });
  await t.step("caches no module whose imports changed meaning", async () => {
    app.write({ "src/checks.js": `export const assert = console.log;` });
    await build("--minify");
    match((await succeeds(app.node(["out/app.js"]))).out, /^false over budget/);
  });
  await t.step("refuses a config that is not ready", async () => {
    const script = `${importing}; withFalsework(Promise.resolve({}))`;
    await fails(app.node(["-e", script]), /Await a promise/);
  });
});
