// A false check in every place that code can be under a test runner. Each place notes in a file whether its check threw.

import { deepEqual } from "./assert.ts";
import { packed, unpack } from "./packed.ts";

const MODULES = [
  "esm.mjs",
  "commonjs.cjs",
  "typed_esm.mts",
  "typed_commonjs.cts",
  "nested/esm.mjs",
  "nested/commonjs.cjs",
];
/** How a test starts each place that has modules of its own. `at` gives a file's path. */
const STARTED = {
  "worker.mjs": "new Worker(at(name))",
  "worker.cjs": "new Worker(at(name))",
  "worker_eval.cjs":
    "new Worker(`require(${JSON.stringify(at(name))})`, { eval: true })",
  "worker_flags.mjs": "new Worker(at(name), { execArgv: [] })",
  "spawned.mjs": `spawn(process.execPath, [at(name)], { stdio: "inherit" })`,
  "forked.cjs": "fork(at(name), { execArgv: [] })",
};

function place(name, notes) {
  const from = `@falsework/${name.startsWith("nested") ? "runtime" : "assert"}`;
  const imports = (names, from) =>
    /\.c[jt]s$/.test(name)
      ? `const { ${names} } = require("${from}");`
      : `import { ${names} } from "${from}";`;
  return `${imports("assert", from)}
${imports("appendFileSync", "node:fs")}
let verdict${name.endsWith("ts") ? ": string" : ""} = "off";
try { assert(verdict === "planted"); } catch (error) { verdict = error.name === "AssertionError" ? "on" : error.message; }
appendFileSync(${JSON.stringify(notes)}, "${name} " + verdict + "\\n");
`;
}

/**
 * Writes `everywhere.test.mjs` and its places into a folder of an `npmApp`. `head` defines `test`, and `setUp` names the
 * files that the runner's configuration must load. The result checks the last run, and makes ready for another.
 */
export async function plantEverywhere(
  app,
  folder,
  { head = "", setUp = ["setup.cjs"], without = [] } = {},
) {
  const notes = app.path(folder, "notes.txt");
  const kept = (names) => names.filter((name) => !without.includes(name));
  const modules = kept(MODULES), started = kept(Object.keys(STARTED));
  const places = [...modules, ...started, ...setUp];
  await unpack(
    (await packed("runtime")).tarball,
    app.path(folder, "nested/node_modules/@falsework/runtime"),
  );
  const starts = started.map((name) =>
    `test("${name}", async () => { const name = "${name}"; await ended(${
      STARTED[name]
    }); });`
  );
  app.write({
    ...Object.fromEntries(
      places.map((name) => [`${folder}/${name}`, place(name, notes)]),
    ),
    [`${folder}/notes.txt`]: "",
    [`${folder}/everywhere.test.mjs`]:
      `import { fork, spawn } from "node:child_process";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
${modules.map((name) => `import "./${name}";`).join("\n")}
${head}
const at = (name) => join(${JSON.stringify(app.path(folder))}, name);
const ended = (task) => new Promise((resolve, reject) => task.on("exit", resolve).on("error", reject));
${starts.join("\n")}
`,
  });
  return function wasOnEverywhere() {
    const lines = new Set(app.read(`${folder}/notes.txt`).trim().split("\n"));
    app.write({ [`${folder}/notes.txt`]: "" });
    deepEqual([...lines].sort(), places.map((name) => `${name} on`).sort());
  };
}
