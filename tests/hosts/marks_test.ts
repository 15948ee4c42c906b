// A stripped output holds no mark, though its host keeps whole modules.

import { doesNotMatch, equal, match } from "../support/assert.ts";
import { rmSync } from "node:fs";
import { onUnix, withCompile } from "../support/needs.ts";
import { npmApp } from "../support/packed.ts";
import { deno, fails, folder, succeeds } from "../support/process.ts";
import { copyPackage, falsework, project } from "../support/project.ts";
import { startRegistry } from "../support/registry.ts";

const MARK = /falsework:(empty|live|channels|debug-tier)/;
const US = `"@falsework/assert"`, LOG = `"@falsework/assert/log"`;
const body = (at = "") =>
  `${at}assert(Date.now() > 0, "PLANTED");
  try { ${at}unreachable("got %d", 1); }
  catch (error) { console.log(error instanceof ${at}AssertionError, String(error).includes("got 1")); }`;
const NAMES = "{ assert, AssertionError, unreachable }";
const named = (from = US) => `import ${NAMES} from ${from};\n${body()}`;
const FORMS = {
  "named.js": named(),
  "namespace.js": `import * as fw from ${US};\n${body("fw.")}`,
  "through_star.js": named(`"./star.js"`),
  "through_list.js": named(`"./list.js"`),
};
const BARRELS = {
  "star.js": `// Ours.\nexport * from ${US};\n`,
  "list.js": `export ${NAMES} from ${US};\n`,
};
const REQUIRED = {
  "required.cjs": `const ${NAMES} = require(${US});\n${body()}`,
  "whole.cjs": `const fw = require(${US});\n${body("fw.")}`,
};
const LOGS =
  `import * as log from ${LOG};\nlog.debug("PLANTED"); log.warn("careful");`;
const KEPT = {
  "kept.js": `${named()}\nlet n = 0; assert(++n);`,
  "handed_on.js": `import * as fw from ${US};\n${
    body("fw.")
  }\nglobalThis.fw = fw;`,
};
const TAGS =
  `import { hasTag } from "@falsework/assert/tags";\n${named()}\nglobalThis.is = hasTag(String(Date.now()));`;

withCompile.test("a stripped binary holds a mark only if it uses an empty function", async () => {
  const clean = {
    ...FORMS,
    "tags.js": TAGS,
    "logs.js": LOGS,
    "channel.js": `${LOGS} log.channel("io").warn("slow");`,
    "computed.js":
      `${named()}\nawait import(\`./locales/\${Deno.args[0]}.js\`);`,
  };
  const marked = {
    ...KEPT,
    "direct.js":
      `import "./through_list.js"; import { assert } from "release"; assert(1);`,
  };
  using p = project({
    ...clean,
    ...marked,
    ...BARRELS,
    "locales/en.js": named(),
  });
  const { imports } = JSON.parse(p.read("deno.json"));
  const release = new URL("release.ts", imports["@falsework/assert"]);
  p.write({ "deno.json": { imports: { ...imports, release } } });
  for (const file of Object.keys({ ...clean, ...marked })) {
    await succeeds(p.falsework("compile", "--log=warn", file, "-o", "app.exe"));
    equal(MARK.test(p.read("app.exe")), file in marked, file);
    await (file in marked ? fails : succeeds)(
      p.falsework("verify", "app.exe"),
      /is not stripped/,
    );
  }
});

withCompile.test("a stripped binary holds no mark of a copy from JSR", async () => {
  await using registry = startRegistry();
  using temp = folder({
    "app/deno.json": {
      minimumDependencyAge: 0,
      imports: { "@falsework/assert": "jsr:@falsework/assert@0" },
    },
    "app/named.js": named(),
    "app/list.js": BARRELS["list.js"],
    "app/mixed.js": `${FORMS["through_list.js"]}\n${LOGS}`,
  });
  const env = { JSR_URL: registry.url }, cwd = temp.path("package");
  copyPackage(cwd, "0.0.8");
  await succeeds(
    deno(["publish", "--token=x", "--no-check", "--allow-dirty"], { cwd, env }),
  );
  const tool = (...args) => succeeds(falsework(args, temp.path("app"), env));
  for (const file of ["named.js", "mixed.js"]) {
    await tool("compile", "--log=warn", file, "-o", "app.exe");
    equal(MARK.test(temp.read("app/app.exe")), false, file);
    await tool("verify", "app.exe");
  }
});

onUnix.test("bundlers that shake no trees keep no mark", async (t) => {
  const clean = { ...FORMS, ...REQUIRED, "tags.js": TAGS, "logs.js": LOGS };
  using app = await npmApp([
    "esbuild@0.28",
    "rollup@4",
    "@rollup/plugin-node-resolve@16",
  ], {
    ...clean,
    ...KEPT,
    ...BARRELS,
    "esbuild.mjs":
      `import { build } from "esbuild"; import falsework from "@falsework/assert/esbuild";
      for (const file of process.argv.slice(2)) await build({
        entryPoints: [file], outfile: "out/" + file, bundle: true, treeShaking: false, ignoreAnnotations: true,
        plugins: [falsework({ log: "warn" })], external: process.env.EXTERNAL?.split(),
      });`,
    "rollup.mjs":
      `import { rollup } from "rollup"; import resolve from "@rollup/plugin-node-resolve"; import falsework from "@falsework/assert/rollup";
      for (const input of process.argv.slice(2)) {
        const bundle = await rollup({ input, treeshake: false, plugins: [falsework({ log: "warn" }), resolve()] });
        await bundle.write({ file: "out/" + input });
      }`,
  });
  const runs = async (file) =>
    match(
      (await succeeds(app.node([`out/${file}`]))).all,
      file === "logs.js" ? /careful/ : /^true true\n$/,
    );
  for (const tool of ["esbuild", "rollup"]) {
    await t.step(tool, async () => {
      const files = Object.keys({ ...clean, ...KEPT })
        .filter((file) => tool === "esbuild" || !(file in REQUIRED));
      await succeeds(app.node([`${tool}.mjs`, ...files]));
      for (const file of files) {
        equal(MARK.test(app.read(`out/${file}`)), file in KEPT, file);
        await runs(file);
      }
      const outputs = files.filter((file) => file in clean);
      await succeeds(
        app.falsework("verify", ...outputs.map((f) => `out/${f}`)),
      );
    });
  }
  await t.step("an external import keeps its name", async () => {
    const EXTERNAL = "@falsework/assert";
    await succeeds(app.node(["esbuild.mjs", "named.js"], { EXTERNAL }));
    match(app.read("out/named.js"), /"@falsework\/assert"/);
  });
  await t.step("a copy without the module is imported as written", async () => {
    const copy = "node_modules/@falsework/assert";
    app.write({
      [`${copy}/src/older.js`]: app.read(`${copy}/src/stripped.js`),
      [`${copy}/release.js`]: app.read(`${copy}/release.js`)
        .replaceAll("/stripped.js", "/older.js"),
    });
    rmSync(app.path(copy, "src/stripped.js"));
    await succeeds(app.node(["esbuild.mjs", "named.js"]));
    await runs("named.js");
  });
});

onUnix.test("Metro's bundle of stripped sources is clean, and that of the originals is refused", async () => {
  const sources = { ...FORMS, ...REQUIRED };
  const all = {
    ...sources,
    ...BARRELS,
    "index.js": Object.keys(sources).map((file) => `import "./${file}";`)
      .join("\n"),
  };
  using app = await npmApp(["metro@0.83"], {
    ...Object.fromEntries(
      Object.entries(all).map(([file, text]) => [`src/${file}`, text]),
    ),
    "out/package.json": {},
    "metro.config.cjs": `module.exports = {
      maxWorkers: 1, cacheStores: [], reporter: { update() {} },
      resolver: { useWatchman: false, sourceExts: ["js", "cjs", "json"] },
      transformer: { getTransformOptions: async () => ({ transform: { experimentalImportSupport: true } }) },
    };`,
  });
  await succeeds(app.falsework("strip", "src", "-o", "stripped"));
  for (const from of ["src", "stripped"]) {
    await succeeds(app.bin("metro", [
      "build",
      `${from}/index.js`,
      "--config=metro.config.cjs",
      `--out=out/${from}.js`,
      "--minify",
    ]));
  }
  doesNotMatch(app.read("out/stripped.js"), MARK);
  equal(
    (await succeeds(app.node(["out/stripped.js"]))).out,
    "true true\n".repeat(Object.keys(sources).length),
  );
  await succeeds(app.falsework("verify", "out/stripped.js"));
  await fails(app.falsework("verify", "out/src.js"), /is not stripped/);
});
