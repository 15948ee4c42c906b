// `falsework audit -- COMMAND` around each test runner, on one project and without Deno.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { deepEqual, equal, match } from "../support/assert.ts";
import { setUpOf } from "../support/hosts_table.ts";
import { npmApp } from "../support/packed.ts";
import { fails, run, succeeds } from "../support/process.ts";
import { bun } from "../support/runtimes.ts";

const REGISTER = "@falsework/assert/register";
const PATH = Deno.env.get("PATH").split(delimiter)
  .filter((folder) => !existsSync(join(folder, "deno")));

/** The stripper cannot tell by its name that `isOpen` changes the queue. */
const queue = (head, type = "") =>
  `${head}

class Queue {
  #at = 0;
  isOpen() { return ++this.#at > 0; }
  isFresh() { return this.#at < 9 && /a/.test(new URL("a:b").href) && Date.now() > Math.random(); }
}
function work(isRare${type}) {
  const queue = new Queue();
  assert(queue.isOpen());
  assert(queue.isFresh());
  if (isRare) assert(queue.isOpen());
  assert(isRare !== null);
}`;
const ESM = 'import { assert } from "@falsework/assert";';
const CJS = 'const { assert } = require("@falsework/assert");';
const WORK = "() => { work(false); work(false); }";
const REQUIRE = 'const { work } = require("../src/queue.cjs");';
const IMPORT = 'import { work } from "../src/queue.js";';
const TYPED = 'import { work } from "../src/typed";';
const [VITE_IMPORT, VITE_PLUGINS] = setUpOf("Vitest");

const FILES = {
  "package.json": {
    type: "module",
    scripts: { test: `node --import ${REGISTER} --test test/node.js` },
  },
  "src/queue.js": `${queue(ESM)}\nexport { work };`,
  "src/queue.cjs": `${queue(CJS)}\nmodule.exports = { work };`,
  "src/typed.ts": `${queue(ESM, ": boolean")}\nexport { work };`,
  "test/node.js": `import { test } from "node:test"; ${IMPORT}
    test("works", ${WORK});`,
  "test/mocha.cjs": `${REQUIRE} it("works", ${WORK});`,
  "test/plain.cjs": `${REQUIRE} (${WORK})();`,
  "test/child.cjs": `it("works", () => {
    require("node:child_process").execFileSync(process.execPath, ["test/plain.cjs"]);
    // A release has no checks to count.
    require("node:child_process").execFileSync(process.execPath, ["-C", "falsework-release", "test/plain.cjs"]);
  }).timeout(0);`,
  "test/worker.cjs": `it("works", (done) => {
    new (require("node:worker_threads").Worker)("./test/plain.cjs").on("exit", done);
  }).timeout(0);`,
  "src/old/package.json": {},
  "src/old/typed.ts": `${queue(ESM, ": boolean")}\nexport { work };`,
  "src/old/main.ts": `import { work } from "./typed"; (${WORK})();`,
  "test/tsx.mts": `${TYPED} (${WORK})();`,
  "test/script.test.cjs": `${REQUIRE} test("works", ${WORK});`,
  "test/typed.test.ts": `${TYPED} declare const test: any;
    test("works", ${WORK});`,
  "test/vite.test.ts": `import { test } from "vitest"; ${TYPED}
    test("works", ${WORK});`,
  "tsconfig.json": {
    compilerOptions: { module: "commonjs", target: "es2022", types: [] },
  },
  "vitest.config.js": `${VITE_IMPORT};\nexport default { ${VITE_PLUGINS} };`,
};

const MOCHA = `mocha --require ${REGISTER}`;
const JEST = "jest --preset @falsework/assert";
const VITEST = "vitest run test/vite";

/** The packages are listed as in the other tests of each runner, which share their installation. */
const RUNNERS = [
  [["mocha@11", "tsx@4"], [
    ["queue.js", "npm test"],
    ["queue.js", `node --import ${REGISTER} --test test/node.js`],
    ["queue.cjs", `${MOCHA} test/mocha.cjs`],
    ["queue.cjs", `${MOCHA} test/child.cjs`],
    ["queue.cjs", `${MOCHA} test/worker.cjs`],
    ["old/typed.ts", `node --import tsx --import ${REGISTER} src/old/main.ts`],
    ["typed.ts", `node --import tsx --import ${REGISTER} test/tsx.mts`],
  ]],
  [[
    "jest@30",
    "jest-environment-jsdom@30",
    "ts-jest@29",
    "typescript@5",
    "@babel/preset-typescript@7",
    "@babel/plugin-transform-modules-commonjs@7",
  ], [
    ["queue.cjs", `${JEST} test/script`],
    ["queue.cjs", `${JEST} test/script --env=jsdom`],
    ["queue.cjs", `${JEST} test/script --coverage --coverageProvider=v8`],
    ["queue.cjs", `${JEST} test/script --coverage`],
    ["typed.ts", `${JEST} test/typed`],
  ]],
  [[
    "node@24",
    "vitest@5",
    "@vitest/coverage-v8@5",
    "@vitest/coverage-istanbul@5",
  ], [
    ["typed.ts", `${VITEST} --pool=forks`],
    ["typed.ts", `${VITEST} --pool=threads --coverage`],
    [
      "typed.ts",
      `${VITEST} --pool=vmThreads --coverage.enabled --coverage.provider=istanbul`,
    ],
  ]],
];

for (const [packages, commands] of RUNNERS) {
  let made;
  for (const [name, command] of commands) {
    Deno.test(`audit -- ${command}`, async () => {
      const app = await (made ??= npmApp(packages, FILES));
      app.write({ "audit.json": "" });
      const env = {
        PATH: [app.path("node_modules/.bin"), ...PATH].join(delimiter),
      };
      const { code, all } = await run("node", [
        "node_modules/@falsework/assert/tools/cli/node.js",
        ...["audit", "--json", "audit.json", `src/${name}`],
        ...["--", ...command.split(" ")],
      ], { cwd: app.dir, env });
      const { sites, problems } = JSON.parse(app.read("audit.json"));
      deepEqual(problems, [], all);
      deepEqual(
        sites.map((site) => [site.line, site.column, site.class, site.runs]),
        [
          [10, 3, "sure", 2],
          [11, 3, "clean", 2],
          [12, 15, "unrun", 0],
          [13, 3, "harmless", 2],
        ],
        all,
      );
      match(all, /changed state +src\S+:10:3: assert\(queue\.isOpen\(\)\)/);
      equal(code, 1);
    });
  }
}

Deno.test("Bun counts runs, and says that it cannot watch them", async () => {
  using app = await npmApp(["mocha@11", "tsx@4"], FILES);
  const command = [await bun(), "--preload", REGISTER, "test/plain.cjs"];
  await fails(
    app.falsework("audit", "src/queue.cjs", "--", ...command),
    /4 calls, of which 3 ran[^]*partial:\n.*Bun can only count runs/,
  );
});

Deno.test("a module that was built under an audit runs without one", async () => {
  using app = await npmApp(["mocha@11", "tsx@4"], {
    ...FILES,
    "build.js": `import { build } from "esbuild";
      import falsework from "@falsework/assert/esbuild";
      await build({
        entryPoints: ["test/plain.cjs"], outfile: "out.cjs", bundle: true, platform: "node",
        plugins: [falsework({ mode: "debug" })],
      });`,
  });
  await app.falsework("audit", "--", "node", "build.js");
  match(app.read("out.cjs"), /__falseworkAudit/);
  equal((await succeeds(app.node(["out.cjs"]))).all, "");
});
