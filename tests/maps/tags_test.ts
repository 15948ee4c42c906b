import { deepEqual, equal, match, ok } from "../support/assert.ts";
import { withProcesses } from "../support/needs.ts";
import { deno, succeeds } from "../support/process.ts";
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
