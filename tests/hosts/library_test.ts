// The manual's way to publish a library, followed with its own code.

import { deepEqual, doesNotMatch, equal } from "../support/assert.ts";
import { cpSync } from "node:fs";
import { onUnix } from "../support/needs.ts";
import { npmApp, packed, unpack } from "../support/packed.ts";
import { fails, folder, ROOT, run, succeeds } from "../support/process.ts";
import { falsework } from "../support/project.ts";

const [MANIFEST, SOURCE, CONFIG, TWO_BUILDS] = Array.from(
  ["log_tags_libraries", "reference/libraries"].map((page) =>
    Deno.readTextFileSync(`${ROOT}docs/${page}.md`)
  ).join("\n").matchAll(
    /^```(?:json|js ignore)\n([^]*?)^```/gm,
  ),
  ([, code]) => code,
);
const PLUGIN = `import falsework from "@falsework/assert/rollup";\n`;

onUnix.test("@falsework/runtime installs as one package", async () => {
  using app = folder({ "package.json": {} });
  const start = (command, ...args) => run(command, args, { cwd: app.dir });
  const { tarball } = await packed("runtime");
  await succeeds(start("npm", "install", "--offline", "--no-audit", tarball));
  deepEqual(Object.keys(JSON.parse(app.read("package-lock.json")).packages), [
    "",
    "node_modules/@falsework/runtime",
  ]);
  const check = `require("@falsework/runtime").assertEquals(1, 2)`;
  await succeeds(start("node", "-e", check));
  await fails(
    start("node", "-C", "debug", "-e", check),
    /Expected 1 to equal 2/,
  );
});

onUnix.test("a library's users switch its checks", async (t) => {
  using app = await npmApp(["rollup@4", "esbuild@0.28"], {
    "src/index.js": SOURCE,
    "debug.config.js": PLUGIN + CONFIG,
    "release.config.js": PLUGIN + CONFIG.replaceAll("debug", "release"),
    "main.js": `import { half } from "halves"; console.log(half(3));`,
    "build.js":
      `import { build } from "esbuild"; import falsework from "@falsework/assert/esbuild";
      for (const mode of ["debug", "release"]) await build({ entryPoints: ["main.js"], bundle: true, format: "esm",
        outfile: "out/" + mode + ".js", plugins: [falsework({ mode })] });`,
  });
  await unpack(
    (await packed("runtime")).tarball,
    app.path("node_modules/@falsework/runtime"),
  );
  for (const mode of ["debug", "release"]) {
    const { all } = await succeeds(
      app.bin("rollup", ["-c", `${mode}.config.js`]),
    );
    equal(
      /runtime is not in this debug bundle/.test(all),
      mode === "debug",
      all,
    );
  }
  cpSync(app.path("dist"), app.path("node_modules/halves/dist"), {
    recursive: true,
  });
  const publish = (fields) =>
    app.write({
      "node_modules/halves/package.json": {
        name: "halves",
        version: "1.0.0",
        type: "module",
        ...JSON.parse(MANIFEST),
        ...fields,
      },
    });
  async function switchesByCondition() {
    equal((await succeeds(app.node(["main.js"]))).all, "1.5\n");
    await fails(app.node(["-C", "debug", "main.js"]), /not even/);
  }

  publish({ exports: "./dist/debug.js" });
  await t.step("by a condition", switchesByCondition);

  await t.step("by a plugin", async () => {
    await succeeds(app.node(["build.js"]));
    await fails(app.node(["out/debug.js"]), /not even[^]*n +=> 3/);
    equal((await succeeds(app.node(["out/release.js"]))).all, "1.5\n");
    doesNotMatch(app.read("out/release.js"), /not even/);
    await succeeds(app.falsework("verify", "out/release.js"));
  });

  await t.step("by the command, on Deno", async () => {
    await fails(falsework(["run", "main.js"], app.dir), /not even/);
    equal(
      (await succeeds(falsework(["run", "--release", "main.js"], app.dir)))
        .out,
      "1.5\n",
    );
  });

  await t.step("between two builds", async () => {
    publish(JSON.parse(TWO_BUILDS));
    await switchesByCondition();
    await succeeds(app.falsework("verify", "dist/release.js"));
    await fails(app.falsework("verify", "dist/debug.js"), /1 debug call/);
  });
});
