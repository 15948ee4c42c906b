// A project's own assertions under each runner, loader and linter, with nothing changed in its sources.

import { deepEqual, doesNotMatch, equal, match } from "../support/assert.ts";
import { setUpOf } from "../support/hosts_table.ts";
import { CHROMIUM, onUnix, withChromium } from "../support/needs.ts";
import {
  EXPLAINED,
  isExplained,
  isStripped,
  OWN,
  SETTING,
} from "../support/own_assertions.ts";
import { npmApp } from "../support/packed.ts";
import { fails, run, succeeds } from "../support/process.ts";
import { bun, nodes } from "../support/runtimes.ts";

const REGISTER = "@falsework/assert/register";
const { debug, always } = SETTING.assertions;
const manifest = (
  assertions = { debug, always: [...always, "node:assert"] },
) => ({
  "package.json": { type: "module", falsework: { assertions } },
});
const [VITE_IMPORT, VITE_PLUGINS] = setUpOf("Vitest");
const PAY =
  `import assert from "node:assert"; import { pay } from "./src/pay.js"; import { Broken } from "./src/util.js";`;

/** Tests that pass without us, and look closely at the error. */
const PASSING = `const over = () => pay(105, 100);
test("the error is its own", () => {
  assert.throws(over, new Broken("over budget"));
  assert.throws(over, (error) => assert.deepStrictEqual(error, new Broken("over budget")) ?? !("cause" in error));
  if (typeof expect === "undefined") return;
  expect(over).toThrow(new Broken("over budget"));
  expect(over).toThrow(/^over budget$/);
  try { over(); } catch (error) { expect(error).toStrictEqual(new Broken("over budget")); }
  expect(over).toThrowErrorMatchingSnapshot();
});`;
const FAILING = `test("helper", () => pay(105, 100));
test("node", () => { const left = [3]; assert(left.length === 2); });
test("equal", () => { const sum = 4; assert.strictEqual(sum + 1, 6); });`;

const RUNNERS = [
  [
    "node --test",
    [],
    "node --test",
    `--import=${REGISTER}`,
    `import { test } from "node:test";`,
  ],
  ["Mocha", ["mocha@12"], "mocha", `--require=${REGISTER}`, "const test = it;"],
  [
    "Jest",
    [
      "jest@30",
      "jest-environment-jsdom@30",
      "@babel/plugin-transform-modules-commonjs@7",
    ],
    "jest",
    "--preset=@falsework/assert",
    "",
  ],
  [
    "Vitest",
    ["vitest@5", "jsdom@26"],
    "vitest run",
    "--config=with.config.js",
    `import { expect, test } from "vitest";`,
  ],
];

for (const [name, packages, command, setUp, head] of RUNNERS) {
  onUnix.test(`${name} shows the values, and passes what passed`, async () => {
    using app = await npmApp(["node@24", ...packages], {
      ...OWN,
      ...manifest(),
      ".babelrc": { plugins: ["@babel/plugin-transform-modules-commonjs"] },
      "with.config.js":
        `${VITE_IMPORT}; export default { ${VITE_PLUGINS}, test: { fsModuleCache: true } };`,
      "passing.test.js": `${head} ${PAY} ${PASSING}`,
      "failing.test.js": `${head} ${PAY} ${FAILING}`,
    });
    const [program, ...args] = command.split(" ");
    const start = (file, env) => app.bin(program, [...args, setUp, file], env);
    await succeeds(app.bin(program, [...args, "passing.test.js"], { CI: "" }));
    match((await succeeds(start("passing.test.js", { CI: "1" }))).all, /SLOW/);
    const { all } = await fails(start("failing.test.js"), EXPLAINED);
    for (const values of [/left\.length +=> 1/, /sum \+ 1 +=> 5/]) {
      match(all, values);
    }
    doesNotMatch(all, /_fw|falsework:/);
    doesNotMatch(
      (await succeeds(
        start("passing.test.js", { FALSEWORK_BUILD: "stripped" }),
      )).all,
      /SLOW/,
    );

    // Each of these must outdate what the runner has cached.
    app.write({
      "src/util.js": `${
        OWN["src/util.js"]
      } export function invariant() { throw new Error("another"); }`,
    });
    doesNotMatch(
      (await fails(start("failing.test.js"), /another/)).all,
      /total +=> 105/,
    );
    app.write({ ...OWN, ...manifest({}) });
    doesNotMatch(
      (await fails(start("failing.test.js"), /over budget/)).all,
      /total +=> 105/,
    );
    app.write(manifest({ always: ["./src/checks.js#invarant"] }));
    const refused = await fails(
      start("failing.test.js"),
      /package\.json: .*Did you mean #invariant/,
    );
    doesNotMatch(refused.all, /at .*@falsework/);
  });
}

onUnix.test("Jest follows its own aliases, and counts the coverage that it has without us", async () => {
  using app = await npmApp(["node@24", ...RUNNERS[2][1]], {
    ...OWN,
    ...manifest(),
    ".babelrc": { plugins: ["@babel/plugin-transform-modules-commonjs"] },
    "jest.config.json": {
      moduleNameMapper: { "^~/(.*)": "<rootDir>/src/$1" },
      coverageReporters: ["json-summary"],
    },
    "src/pay.js": OWN["src/pay.js"].replace("./util.js", "~/util"),
    "a.test.js": `${PAY} test("a", () => pay(105, 100));`,
  });
  async function coverage(says, ...flags) {
    await fails(app.bin("jest", ["--coverage", ...flags]), says);
    return JSON.parse(app.read("coverage/coverage-summary.json"));
  }
  deepEqual(
    await coverage(EXPLAINED, "--preset=@falsework/assert"),
    await coverage(/over budget/),
  );
});

onUnix.test("register, on each Node and on Bun", async (t) => {
  using app = await npmApp([], {
    ...OWN,
    ...manifest(),
    "words.cjs": `"use strict";\nconst assert = require("node:assert"), n = 1;
for (const f of [() => { assert(n > 2); }, () => { assert.ok(!n); }, () => { assert(n > 2, "why"); }, () => { assert.equal(n, 2); }]) {
  try { f(); } catch (e) { console.log(e.message, (function () { return this; })()); }
}
assert(n > 2);`,
  });
  const hosts = Object.entries(await nodes()).map((
    [name, path],
  ) => [`Node ${name}`, path, "--import"]);
  for (
    const [name, path, flag] of [...hosts, ["Bun", await bun(), "--preload"]]
  ) {
    await t.step(name, async () => {
      const start = (args, env) => run(path, args, { cwd: app.dir, env });
      isExplained((await succeeds(start([flag, REGISTER, "main.js"]))).all);
      isStripped(
        (await succeeds(
          start([flag, REGISTER, "main.js"], { FALSEWORK_BUILD: "stripped" }),
        )).all,
      );
      const { out } = await fails(
        start([flag, REGISTER, "words.cjs"]),
        flag === "--import" ? /n +=> 1/ : /Assert/,
      );
      equal(out, (await start(["words.cjs"])).out);
    });
  }
});

onUnix.test("the loader and Metro follow the setting past their caches", async () => {
  using app = await npmApp(["node@24", "metro@0.88", "webpack@5"], {
    ...OWN,
    "package.json": { falsework: SETTING },
    "metro.config.js": `${setUpOf("Metro")[0]};
    const config = {
      maxWorkers: 1, reporter: { update() {} }, resolver: { useWatchman: false },
      cacheStores: ({ FileStore }) => [new FileStore({ root: __dirname + "/cache" })],
      transformer: { getTransformOptions: async () => ({ transform: { experimentalImportSupport: true } }) },
    };
    ${setUpOf("Metro")[1]};`,
    "loader.js": `require("webpack")({
      mode: process.argv[2] === "--dev" ? "development" : "production", entry: "./main.js", devtool: false, cache: { type: "filesystem" },
      output: { path: __dirname, filename: "out.js" }, module: { rules: [{ test: /\\.js$/, use: "@falsework/assert/loader" }] },
    }, (error, stats) => { if (error || stats.hasErrors()) throw error ?? stats.toString(); });`,
  });
  for (
    const [program, ...args] of [
      ["metro", "build", "main.js", "--out=out.js"],
      ["node", "loader.js"],
    ]
  ) {
    const printed = async (flag) => {
      await succeeds(app.bin(program, [...args, flag]));
      return (await succeeds(app.node(["out.js"]))).all;
    };
    app.write({ "package.json": {} });
    match(await printed("--minify"), /SLOW/);
    app.write({ "package.json": { falsework: SETTING } });
    isStripped(await printed("--minify"));
    isExplained(await printed("--dev"));
  }
});

withChromium.test("a browser's console shows the values under Vite's dev server", async () => {
  using app = await npmApp(["node@24", "vite@8", "playwright-core@1"], {
    ...OWN,
    ...manifest(),
    "vite.config.js": `${VITE_IMPORT}; export default { ${VITE_PLUGINS} };`,
    "index.html": `<script type="module" src="page.js"></script>`,
    "page.js": `import { pay } from "./src/pay.js"; pay(105, 100);`,
    "browse.js":
      `import { chromium } from "playwright-core"; import { createServer } from "vite";
    const server = await (await createServer({ server: { host: "127.0.0.1", port: 0 } })).listen();
    const browser = await chromium.launch({ executablePath: process.argv[2] }), page = await browser.newPage();
    const session = await page.context().newCDPSession(page);
    await session.send("Runtime.enable");
    const thrown = new Promise((done) => session.on("Runtime.exceptionThrown", done));
    await page.goto(server.resolvedUrls.local[0]);
    console.log((await thrown).exceptionDetails.exception.description);
    await browser.close(); await server.close();`,
  });
  match(
    (await succeeds(app.bin("node", ["browse.js", CHROMIUM]))).out,
    EXPLAINED,
  );
});

onUnix.test("ESLint finds an effect in a call that is to be stripped", async () => {
  const [importing, config] = setUpOf("ESLint");
  using app = await npmApp(["node@24", "mocha@12", "ava@8", "eslint@10"], {
    ...OWN,
    ...manifest(),
    "eslint.config.js": `${importing}; export default [${config}];`,
    "a.js":
      `import { debugAssert, invariant } from "./src/util.js";\ninvariant(q.pop());\ndebugAssert(q.pop());`,
  });
  const [{ messages }] = JSON.parse(
    (await app.bin("eslint", ["--format=json", "a.js"])).out,
  );
  deepEqual(messages.map(({ line, ruleId }) => [line, ruleId]), [[
    3,
    "falsework/no-side-effect",
  ]]);
});

onUnix.test("init needs no Deno, names what it finds, and keeps the rest of package.json", async () => {
  const before =
    `{\r\n\t"name": "app",\r\n\t"scripts": { "test": "jest" },\r\n\t"falsework": {\r\n\t\t"assertions": { "debug": ["./src/a.ts#listed"] }\r\n\t}\r\n}`;
  using app = await npmApp(["node@24"], {
    "package.json": before,
    "src/a.ts":
      `import check from "tiny-invariant"; import "@falsework/assert"; import "lodash";
    export function listed(x: unknown): asserts x {}
    export function isText(x: unknown): x is string { return true; }
    function hidden(x: unknown): asserts x {}
    export const typed: (x: unknown) => asserts x = hidden;
    export function twice(x: string): asserts x;
    export function twice(x: unknown) {}
    export namespace Debug { export function assert(x: unknown): asserts x is string {} }
    export default class { static ok(x: unknown): asserts x {} mine(x: unknown): asserts x {} }`,
    "src/b.cjs":
      `const assert = require("assert");\n/** @returns {asserts x} */\nfunction must(x) {}\nmodule.exports = { must };`,
    "src/broken.ts": "assert(",
    "dist/b.cjs": `require("nanoassert");`,
    "src/a.test.ts": `import "uvu/assert"; import "power-assert";`,
  });
  const init = () =>
    succeeds(
      app.bin("node", [
        "node_modules/@falsework/assert/tools/cli/node.js",
        "init",
      ], { PATH: "" }),
    );
  const { out, err } = await init(), after = app.read("package.json");
  match(out, /Jest: not set up.*--preset @falsework\/assert/);
  match(err, /src\/broken\.ts:1:.*not searched/);
  deepEqual(JSON.parse(after).falsework.assertions.always, [
    ...["Debug.assert", "default.ok", "twice", "typed"].map((name) =>
      `./src/a.ts#${name}`
    ),
    "./src/b.cjs#must",
    "node:assert",
    "tiny-invariant",
  ]);
  equal(after.replace(/\s*"always": \[[^\]]*\],/, ""), before);
  await init();
  equal(app.read("package.json"), after);
});
