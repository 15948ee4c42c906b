import { deepEqual } from "../support/assert.ts";
import { npmApp } from "../support/packed.ts";
import { succeeds } from "../support/process.ts";
import { verdicts } from "../verify/ways.ts";

const CHECK = `import { assert, fail } from "@falsework/assert";
assert(Date.now() > 0, "planted");
if (Date.now() < 0) fail("kept");`;
const PACKAGES = ["pg", "ws", "express"];

/** Writes each output twice: to `stripped/` with the plugin, and to `plain/` without. */
const BUILD = `
import { build } from "esbuild";
import { rollup } from "rollup";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { minify as minified } from "terser";
import forEsbuild from "@falsework/assert/esbuild";
import forRollup from "@falsework/assert/rollup";

const terser = { renderChunk: (code, _, { format }) => minified(code, { module: format === "es" }) };
for (const out of ["stripped", "plain"]) {
  const plugins = (plugin) => out === "plain" ? [] : [plugin({ mode: "release" })];
  const esbuild = (entry, name, options) => build({
    entryPoints: [entry], outfile: out + "/" + name + ".js", bundle: true, platform: "node",
    logLevel: "error", plugins: plugins(forEsbuild), ...options,
  });
  await esbuild("flag.js", "flag");
  for (const name of ${
  JSON.stringify(PACKAGES)
}) await esbuild("with-" + name + ".js", name);
  for (const external of [[], ["@falsework/assert"]]) {
    const bundle = await rollup({ input: "main.js", external, plugins: [...plugins(forRollup), nodeResolve()] });
    for (const minify of [false, true]) {
      const kind = (external.length ? "-external" : "") + (minify ? "-min" : "");
      for (const format of ["esm", "cjs", "iife"]) {
        await esbuild("main.js", "esbuild-" + format + kind, { format, external, minify });
      }
      for (const format of ["es", "cjs", "amd", "iife", "umd", "system"]) {
        await bundle.write({ format, file: out + "/rollup-" + format + kind + ".js", plugins: minify ? [terser] : [] });
      }
    }
  }
}`;

Deno.test("verify tells stripped from unstripped in every output format, and beside real packages", async () => {
  using app = await npmApp([
    "esbuild@0.28",
    "rollup@4",
    "@rollup/plugin-node-resolve@16",
    "terser@5",
    "pg@8",
    "ws@8",
    "express@5",
  ], {
    "build.js": BUILD,
    "main.js": CHECK,
    "flag.js":
      `import { DEBUG } from "@falsework/assert"; if (DEBUG) console.log(1); console.log(2);`,
    ...Object.fromEntries(PACKAGES.map((name) => [
      `with-${name}.js`,
      `import * as all from "${name}"; console.log(all); ${CHECK}`,
    ])),
  });
  await succeeds(app.node(["build.js"]));
  const expected = Object.fromEntries(
    [...Deno.readDirSync(app.path("plain"))].flatMap(({ name }) => [
      [`plain/${name}`, "refused"],
      [`stripped/${name}`, "clean"],
    ]),
  );
  const result = await app.falsework("verify", ...Object.keys(expected));
  deepEqual(verdicts(result), expected, result.err);
});
