import { deepEqual, doesNotMatch, equal } from "../support/assert.ts";
import { build, stop } from "npm:esbuild@^0.28.2";
import plugin from "../../tools/plugins/esbuild.ts";
import { strip } from "../../transform.ts";
import { withProcesses } from "../support/needs.ts";
import { folder, ROOT, succeeds } from "../support/process.ts";
import { IMPORTS, project } from "../support/project.ts";

const PASSES_ON = `export * from "@falsework/assert";`;
const importing = (name) =>
  `import { assert } from "${name}"; assert(costly());`;

withProcesses.test("a re-export is found by every name that a project has for it", async () => {
  const names = [
    "@t/checks",
    "@t/checks/more",
    "#checks",
    "./lib/checks",
    "./lib",
    "./lib/checks.js",
    "~/checks.ts",
  ];
  using p = project({
    "deno.json": {
      workspace: ["packages/*"],
      unstable: ["sloppy-imports"],
      imports: { ...IMPORTS, "~/": "./lib/" },
    },
    "package.json": {
      type: "module",
      imports: { "#checks": "./lib/checks.ts" },
    },
    "packages/checks/deno.json": {
      name: "@t/checks",
      exports: { ".": "./mod.ts", "./more": "./more.ts" },
    },
    ...Object.fromEntries(
      [
        "packages/checks/mod.ts",
        "packages/checks/more.ts",
        "lib/checks.ts",
        "lib/index.ts",
      ].map((name) => [name, PASSES_ON]),
    ),
    ...Object.fromEntries(names.map((name, i) => [`${i}.ts`, importing(name)])),
    "main.ts": names.map((_, i) => `import "./${i}.ts";`).join(""),
  });
  deepEqual(
    names.filter((name) =>
      strip(importing(name), { filename: p.path("main.ts") }).removed !== 1
    ),
    [],
  );
  await succeeds(p.falsework("run", "--release", "main.ts"));
});

Deno.test("a copy is known by what it is, and a namesake is not taken for one", () => {
  const copy = (name, mod) => ({
    [`node_modules/${name}/package.json`]: { name, exports: "./mod.js" },
    [`node_modules/${name}/mod.js`]: mod,
    [`node_modules/${name}/debug.js`]: `globalThis.tier="falsework:debug-tier"`,
    [`node_modules/${name}/release.js`]: "",
  });
  using temp = folder({
    "tsconfig.json": { extends: "./base.json" },
    "base.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
    "src/checks.ts": `export * from "fork";`,
    ...copy("fork", `export*from"./release.js"`),
    ...copy("@jsr/falsework__assert", `export * from "./release.js";`),
    "node_modules/wrapper/package.json": {
      main: "a.js",
      dependencies: { "@falsework/assert": "*" },
    },
    "node_modules/wrapper/a.js": `export * from "fork";`,
    "node_modules/@falsework/assert/package.json": { main: "mod.js" },
    "node_modules/@falsework/assert/mod.js": `export function assert() {}`,
  });
  const removed = (name) =>
    strip(importing(name), { filename: temp.path("main.ts") }).removed;
  deepEqual(
    [
      "fork",
      "@jsr/falsework__assert",
      "wrapper",
      "@/checks",
      "@falsework/assert",
    ].map(removed),
    [1, 1, 1, 1, 0],
  );
});

withProcesses.test("a plugin asks its bundler", async () => {
  using temp = folder({
    "main.ts": importing("only-the-bundler-knows"),
    "checks.ts": PASSES_ON,
  });
  const alias = {
    "only-the-bundler-knows": temp.path("checks.ts"),
    "@falsework/assert": `${ROOT}mod.ts`,
  };
  const { outputFiles } = await build({
    entryPoints: [temp.path("main.ts")],
    bundle: true,
    write: false,
    alias,
    plugins: [plugin({ mode: "release" })],
  });
  await stop();
  equal(outputFiles.length, 1);
  doesNotMatch(outputFiles[0].text, /costly/);
});
