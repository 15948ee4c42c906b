import { throws } from "node:assert";
import { meetsConditions } from "../../tools/maps/condition.ts";
import { parse } from "../../tools/transform/module.ts";
import { deepEqual, equal, match, ok } from "../support/assert.ts";
import { withProcesses } from "../support/needs.ts";
import { deno, fails, ROOT_URL, succeeds } from "../support/process.ts";
import { project } from "../support/project.ts";

const says = (name) => `export default "${name}";`;
const FILES = {
  "main.ts":
    `import store from "./store.ts"; import "./extra.ts"; import { hasTag } from "@falsework/assert/tags";
    console.log(store, ["pro", "debug", "release", "windows"].filter(hasTag).join());`,
  "store.ts": says("base"),
  "store.pro.ts":
    `import base from "./store.ts"; export default "pro over " + base;`,
  "store.pro.windows.ts": says("pro windows"),
  "store.linux.aarch64.ts": `// @build !trial\n${says("arm")}`,
  "extra.ts":
    `\ufeff// a licence\r\n// @build pro && !(windows || trial)\r\nconsole.log("extra");\n// @build (not leading`,
};
const LINUX = "--target=x86_64-unknown-linux-gnu";

withProcesses.test("variants, conditions and hasTag follow the build", async () => {
  using p = project(FILES);
  const rows = [
    [[LINUX], "base debug\n"],
    [[LINUX, "--tags=pro", "--release"], "extra\npro over base pro,release\n"],
    [
      ["--target=x86_64-pc-windows-msvc", "--tags=pro"],
      "pro windows pro,debug,windows\n",
    ],
    [["--target=aarch64-unknown-linux-gnu"], "arm debug\n"],
    [["--target=aarch64-unknown-linux-gnu", "--tags=trial"], "base debug\n"],
  ];
  for (const [flags, out] of rows) {
    equal((await succeeds(p.falsework("run", ...flags, "main.ts"))).out, out);
  }
});

withProcesses.test("variants that are not chosen are not in the graph", async () => {
  using p = project(FILES);
  const flags = ["--target=x86_64-pc-windows-msvc", "--tags=pro"];
  await succeeds(p.falsework("map", ...flags, "-o", "maps/pro.json"));
  const { modules } = JSON.parse(
    (await succeeds(
      p.deno("info", "--json", "--import-map=maps/pro.json", "main.ts"),
    )).out,
  );
  deepEqual(
    modules.flatMap(({ specifier }) =>
      /(store|extra)[.\w]*$/.exec(specifier)?.[0] ?? []
    ),
    ["store.pro.windows.ts"],
  );
  const { variants } = JSON.parse(
    (await succeeds(p.falsework("status", "--json", ...flags, "main.ts"))).out,
  );
  ok(
    variants.some(({ file, chosen }) =>
      file === "store.ts" && chosen === "store.pro.windows.ts"
    ),
  );
});

withProcesses.test("a warm run notices a new variant and an edited condition", async () => {
  using p = project({
    "main.ts": `import "./a/b.ts";`,
    "a/b.ts": `console.log("b");`,
  });
  const out = async () => (await succeeds(p.falsework("run", "main.ts"))).out;
  deepEqual([await out(), await out()], ["b\n", "b\n"]);
  p.write({ "a/b.debug.ts": `console.log("variant");` });
  equal(await out(), "variant\n");
  p.write({ "a/b.debug.ts": `// @build pro\nconsole.log("variant");` });
  equal(await out(), "b\n");
});

withProcesses.test("the editions and logger examples", async () => {
  const example = (...args) =>
    succeeds(deno(["run", "-A", "cli.ts", "run", ...args]));
  match(
    (await example("examples/editions/main.ts")).out,
    /^Free, 1 seats: notes\nUpgrade/,
  );
  equal(
    (await example("--tags=pro", "examples/editions/main.ts")).out,
    "Pro, 10 seats: notes, reports\n",
  );
  match(
    (await example("--tags=pro,enterprise", "examples/editions/main.ts")).out,
    /^Enterprise.*sign-on\n$/,
  );
  match(
    (await example(LINUX, "--channels=io", "examples/logger/main.ts")).err,
    /INFO {2}start: logs belong in \/var\/log\/app\n.*DEBUG \[io\]/,
  );
  const { err } = await example(
    "--release",
    "--log=info",
    "--target=aarch64-apple-darwin",
    "examples/logger/main.ts",
  );
  equal(JSON.parse(err).message, "logs belong in ~/Library/Logs/app");
});

const MISPLACED = [
  [`"use strict";\n// @build pro`, 2],
  [`import "node:os";\n\n//@build !pro && (a || b)\r\n`, 3],
  [`import "node:os"; // @build pro`, 1],
  [`// @build debug\nexport {};\n// @build pro`, 3],
  [`/// @build pro`, 1],
];
/** These may be a banner's id of a build, and must not stop one. */
const DOUBTFUL = [
  [`/* @build pro */`, 1],
  [`/** @build pro **/`, 1],
  [`/**\n * A licence.\n * @build abc123f\n */`, 3],
  [`export {};\n// @build abc123f`, 2],
  ["`${1 /* @build pro */}`", 1],
];
const MENTIONS = [
  "const text = `\n// @build pro\n`;",
  `const text = "/* @build pro */", pattern = /a\\/* @build pro*/;`,
  "/**\n * Write:\n * // @build pro\n * ```\n * @build pro\n * ```\n */",
  "export {};\n// @build lines go at the top\n// See @build pro",
  "/*!\n * @version 1.2\n * @build 2024-01-01\n * @builder pro\n */",
  "const page = <p>\n// @build pro\n</p>;",
];

Deno.test("a @build line that would be ignored is refused or warned of, and a mention is not", () => {
  const meets = (source) => meetsConditions(source, new Set(), "a.tsx", parse);
  for (const [source, line] of MISPLACED) {
    throws(
      () => meets(source),
      new RegExp(`a\\.tsx:${line}: @build has no effect.*at the top`),
      source,
    );
  }
  const warnings = [], { warn } = console;
  console.warn = (_, text) => warnings.push(text);
  try {
    for (const source of MENTIONS) ok(meets(source), source);
    equal(warnings.length, 0);
    for (const [source, line] of DOUBTFUL) {
      ok(meets(source), source);
      match(warnings.pop(), RegExp(`a\\.tsx:${line}: @build has no effect`));
    }
  } finally {
    console.warn = warn;
  }
});

withProcesses.test("Deno and a plugin refuse a @build line that has moved below an import", async () => {
  using p = project({
    "main.ts": `import "./a.ts";`,
    "a.ts": `// @build debug\nimport "node:os";\n`,
    "bundle.ts": `import { rolldown } from "npm:rolldown@^1.5.1";
      import falsework from "${ROOT_URL}tools/plugins/rolldown.ts";
      await (await rolldown({ input: "main.ts", platform: "node", plugins: [falsework()] })).generate();`,
  });
  await succeeds(p.falsework("run", "main.ts"));
  p.write({ "a.ts": `import "node:os";\n// @build debug\n` });
  const says = /a\.ts:2: @build has no effect.*`\/\/ @build debug`.*top/;
  await fails(p.falsework("run", "main.ts"), says);
  await fails(p.deno("run", "-A", "bundle.ts"), says);
});
