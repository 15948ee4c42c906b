import { deepEqual } from "../support/assert.ts";
import { cpSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import * as always from "../../always.ts";
import * as debug from "../../debug.ts";
import { NOT_IN_ALWAYS } from "../../tools/lint/test_files.ts";
import { withProcesses } from "../support/needs.ts";
import {
  deno,
  fails,
  folder,
  ROOT,
  ROOT_URL,
  succeeds,
} from "../support/process.ts";

const lint = { plugins: [`${ROOT_URL}lint.ts`], rules: { tags: [] } };
const NAME = "@falsework/assert";
const CHECKED = `import { assert } from "${NAME}";\nassert(false);\n`;

/** The files that the rule reports. One config applies, whichever are nearer. */
async function reported(temp, ...flags) {
  const { out, all } = await deno(["lint", "--json", ...flags], {
    cwd: temp.dir,
  });
  const { diagnostics, errors } = JSON.parse(out);
  deepEqual(errors, [], all);
  return diagnostics
    .filter(({ code }) => code === "falsework/no-debug-check-in-test")
    .map(({ filename }) =>
      relative(temp.dir, fileURLToPath(filename)).replaceAll("\\", "/")
    ).sort();
}

withProcesses.test("a test that takes a debug check is reported, and no other file", async () => {
  const bad = {
    "test.ts": CHECKED,
    "a_test.tsx": CHECKED,
    "a.test.mjs": CHECKED,
    "__tests__/deep/a.ts": CHECKED,
    "calls.ts": `${CHECKED}Deno.test.only("a", () => {});`,
    "node.ts": `${CHECKED}import { it } from "node:test";`,
    "bdd.ts": `${CHECKED}import { it } from "jsr:@std/testing@1/bdd";`,
    "barrel_test.ts": `import { ok } from "./deps.ts"; ok(false);`,
    "nested_test.ts": `import { all } from "./deps.ts"; all.assert(false);`,
    "value_test.ts": `import { assert } from "${NAME}"; [0].forEach(assert);`,
  };
  using temp = folder({
    "deno.json": { lint },
    "deps.ts":
      `export { assert as ok } from "${NAME}"; export * as all from "${NAME}"; export const one = 1;`,
    ...bad,
    "latest.ts": CHECKED,
    "a-test.ts": CHECKED,
    "tests/helper.ts": `${CHECKED}/a/.test("a");`,
    "always_test.ts": CHECKED.replace(NAME, `${NAME}/always`),
    "debug_test.ts": CHECKED.replace(NAME, `${NAME}/debug`),
    "stays_test.ts":
      `import { AssertionError, DEBUG, fail, type assert } from "${NAME}";`,
    "space_test.ts": `import * as a from "${NAME}"; if (a.DEBUG) a.fail();`,
    "other_test.ts": `import { one } from "./deps.ts";`,
  });
  deepEqual(await reported(temp), Object.keys(bad).sort());
});

withProcesses.test("the rule is quiet where the default build is debug", async () => {
  const scopes = { "../fw/mod.ts": { "#mode": "../fw/debug.ts" } };
  const quiet = {
    "scope/deno.json": { scopes },
    "mode/deno.json": { imports: { "#mode": "../fw/debug.ts" } },
    "alias/deno.json": { imports: { [NAME]: `jsr:${NAME}@1/debug` } },
    "loose/deno.jsonc":
      `// Ours.\n{ lock: false scopes: { '../fw/mod.ts': { /* on */ '#mode': '../fw/debug.ts', } } }`,
    "file/deno.json": { importMap: "./the%20map.json" },
    "root/packages/member/deno.json": {},
  };
  const loud = {
    "release/deno.json": {
      scopes: { "../fw/mod.ts": { "#mode": "../fw/release.ts" } },
    },
    "comment/deno.jsonc": `{\n// "scopes": ${JSON.stringify(scopes)}\n}`,
    "hidden/deno.json": { imports: {}, importMap: "../file/the map.json" },
    "root/stranger/deno.json": {},
    "root/packages/excluded/deno.json": {},
  };
  const testsOf = (configs) =>
    Object.keys(configs).map((path) => path.replace(/[^/]+$/, "src/a_test.ts"));
  using temp = folder({
    "lint.json": { lint },
    "file/the map.json": { scopes },
    "root/deno.json": {
      workspace: ["./packages/*", "!./packages/excluded"],
      scopes,
    },
    ...quiet,
    ...loud,
    ...Object.fromEntries(
      testsOf({ ...quiet, ...loud }).map((path) => [path, CHECKED]),
    ),
  });
  deepEqual(await reported(temp, "--config=lint.json"), testsOf(loud).sort());
});

withProcesses.test("the fix moves checks to ./always, where the file keeps working", async () => {
  const from = (specifier) => `import { assert } from '${specifier}';`;
  const fixed = [
    [from(NAME), from(`${NAME}/always`)],
    [from(`jsr:${NAME}@^0.1.0`), from(`jsr:${NAME}@^0.1.0/always`)],
    [from(`npm:${NAME}`), from(`npm:${NAME}/always`)],
    [from("registry"), from("registry/always")],
    [from("both"), from("both/always")],
    [from("./fw/mod.ts"), from("./fw/always.ts")],
    [from("prefix/mod.ts"), from("prefix/always.ts")],
    [
      from(`https://jsr.io/${NAME}/0.1.0/mod.ts`),
      from(`https://jsr.io/${NAME}/0.1.0/always.ts`),
    ],
    ...[
      `/* 😀 */ import * as a from "${NAME}"; let e: a.AssertionError; a.assert(e);`,
      `const { assert } = await import("${NAME}");`,
      `const a = await import("${NAME}"); a.assert(1);`,
    ].map((text) => [text, text.replace(NAME, `${NAME}/always`)]),
    [
      `import { assert as ok, DEBUG, type Message } from "${NAME}";`,
      `import { DEBUG } from "${NAME}";\nimport { assert as ok, type Message } from "${NAME}/always";`,
    ],
  ];
  const kept = [
    from("path"),
    from("./deps.ts"),
    `import { debugOnly } from "${NAME}";`,
    `import { assert, /* why */ DEBUG } from "${NAME}";`,
    `import * as a from "${NAME}"; a.assert(a.DEBUG);`,
    `import * as a from "${NAME}"; a.assert(1); let d: typeof a.DEBUG;`,
    `import * as a from "${NAME}"; use(a);`,
    `import * as a from "${NAME}"; a.assert(1); export const b = a;`,
    `const { assert, ...rest } = await import("${NAME}");`,
    `import("${NAME}").then(use);`,
  ];
  const cases = [...kept.map((text) => [text, text]), ...fixed];
  using temp = folder({
    "deno.json": {
      lint,
      imports: {
        "registry": `jsr:${NAME}@^0.1.0`,
        "path": "./fw/mod.ts",
        "both": "./fw/mod.ts",
        "both/always": "./fw/always.ts",
        "prefix/": "./fw/",
      },
    },
    "deps.ts": `export * from "${NAME}";`,
    ...Object.fromEntries(cases.map(([text], i) => [`${i}_test.ts`, text])),
  });
  for (const name of ["mod.ts", "always.ts"]) {
    cpSync(ROOT + name, temp.path("fw", name));
  }
  await deno(["lint", "--fix"], { cwd: temp.dir });
  deepEqual(
    cases.map((_, i) => temp.read(`${i}_test.ts`)),
    cases.map(([, text]) => text),
  );
  deepEqual(await reported(temp), kept.map((_, i) => `${i}_test.ts`).sort());
});

withProcesses.test("a wrong test that passed under plain deno test fails once it is fixed", async () => {
  using temp = folder({
    "deno.json": {
      lint,
      links: [ROOT_URL],
      imports: { [NAME]: `jsr:${NAME}` },
    },
    "sum_test.ts": `import { assertEquals } from "${NAME}";
      Deno.test("sum", () => assertEquals(1 + 1, 3));`,
  });
  const options = { cwd: temp.dir };
  await succeeds(deno(["test", "--no-check"], options));
  await succeeds(deno(["lint", "--fix"], options));
  await fails(deno(["test", "--no-check"], options), /AssertionError/);
});

Deno.test("the fix knows every name that ./always lacks", () => {
  deepEqual(
    new Set(Object.keys(debug).filter((name) => !(name in always))),
    NOT_IN_ALWAYS,
  );
});
