// The packed run time on engines that lack the globals of Node and Deno. Node says what is right.

import { deepEqual, doesNotMatch, equal, match } from "../support/assert.ts";
import { npmApp } from "../support/packed.ts";
import { succeeds } from "../support/process.ts";

const source = (path) => Deno.readTextFileSync(new URL(path, import.meta.url));

const app = await npmApp([
  "workerd@1",
  "quickjs-emscripten@0.32",
  "esbuild@0.28",
  "jest@30",
  "jest-environment-jsdom@30",
], {
  "program.js": source("engines/program.js"),
  "cases.ts": source("../checks/cases.ts"),
  "node.js":
    `import { outcomes } from "./bundle.js"; console.log(await outcomes());`,
  "jsdom/package.json": {
    jest: {
      testEnvironment: "jsdom",
      testEnvironmentOptions: {
        customExportConditions: ["browser", "development"],
      },
      transform: {},
    },
  },
  "jsdom/a.test.js": `test("runs", async () => {
    require("node:fs").writeFileSync("outcomes.json", await require("./program.js").outcomes());
  }, 600_000);`,
  "worker.js": `import { outcomes } from "./bundle.js";
    export default { async test() { console.log(await outcomes()); } };`,
  "workerd.capnp": `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = (
      modules = [
        (name = "worker.js", esModule = embed "worker.js"),
        (name = "bundle.js", esModule = embed "bundle.js"),
      ],
      compatibilityDate = "2025-01-01",
    ))]);`,
  "quickjs.js": `import { readFileSync } from "node:fs";
    import { getQuickJS } from "quickjs-emscripten";
    const vm = (await getQuickJS()).newContext();
    vm.runtime.setModuleLoader((name) => readFileSync(name, "utf8"));
    const promise = vm.unwrapResult(vm.evalCode('import("bundle.js").then((m) => m.outcomes())'));
    vm.runtime.executePendingJobs();
    console.log(vm.getString(vm.unwrapResult(vm.getPromiseState(promise))));`,
});
addEventListener("unload", app[Symbol.dispose]);

const bundle = (...flags) =>
  succeeds(
    app.bin("esbuild", [
      "program.js",
      "--bundle",
      "--target=es2022",
      "--keep-names",
      ...flags,
    ]),
  );
await bundle("--format=esm", "--conditions=development", "--outfile=bundle.js");
await bundle(
  "--format=cjs",
  "--packages=external",
  "--outfile=jsdom/program.js",
);

/** The outcomes that a process prints, among the lines of its log. */
async function printed(running) {
  return JSON.parse((await succeeds(running)).all.match(/\{"passing":.*/)[0]);
}

const onNode = await printed(app.node(["node.js"]));

/** A report without what engines and bundles name differently: places, variables and iterators. */
function words(message) {
  return message.replace(/\n.*\.js:\d+:\d+.*/g, "")
    .replace(/throw \w+;/, "throw")
    .replaceAll("[Iterator]", "[Object]");
}

function agreesWithNode({ passing, failing, optional }, lacks) {
  deepEqual(passing, onNode.passing);
  for (const [name, { message }] of Object.entries(passing)) {
    equal(message, undefined, `${name}: ${message}`);
  }
  const reports = (errors) =>
    Object.entries(errors).map(([name, { check, message }]) =>
      `${name}: ${check}: ${words(message)}`
    );
  deepEqual(reports(failing), reports(onNode.failing));
  for (const [name, error] of Object.entries(failing)) {
    equal(error.name, "AssertionError", name);
    match(error.stack, /\n +at .*\.js:\d+/, name);
  }
  doesNotMatch(JSON.stringify([passing, failing]), /hunter2/);
  for (const [name, outcome] of Object.entries(optional)) {
    if (!lacks.includes(name)) deepEqual(outcome, { returned: "undefined" });
    else {
      equal(outcome.name, "AssertionError");
      match(outcome.message, /This runtime has no /);
    }
  }
}

Deno.test("under Jest with jsdom, checks pass and fail as on Node", async () => {
  await succeeds(
    app.bin("jest", [
      "--rootDir=jsdom",
      "--config=jsdom/package.json",
      "--silent",
    ]),
  );
  agreesWithNode(JSON.parse(app.read("outcomes.json")), []);
});

Deno.test("on workerd, checks pass and fail as on Node", async () => {
  agreesWithNode(await printed(app.bin("workerd", ["test", "workerd.capnp"])), [
    "files",
  ]);
});

Deno.test("on QuickJS, checks pass and fail as on Node", async () => {
  agreesWithNode(await printed(app.node(["quickjs.js"])), [
    "timers",
    "segmenter",
    "files",
  ]);
});
