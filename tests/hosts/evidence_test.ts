// The audit's verdicts under each runner, and the same tests on stripped code.

import { checkAccount, DOM_ROWS, ROWS, sourcesOf } from "../audit/cases.ts";
import { deepEqual, doesNotMatch, equal, match } from "../support/assert.ts";
import { setUpOf } from "../support/hosts_table.ts";
import { npmApp } from "../support/packed.ts";
import { DEPENDENCIES } from "../support/planted.ts";
import { fails, succeeds } from "../support/process.ts";

const REGISTER = "--import=@falsework/assert/register";
const [VITE_IMPORT, VITE_PLUGINS] = setUpOf("Vitest");
const VITEST = `import { test, vi } from "vitest"; const { fn } = vi;`;
const HEAD = `import { assert } from "@falsework/assert";\n`;

const RUNNERS = [
  [
    "node --test",
    [],
    `node ${REGISTER} --test`,
    `import { test } from "node:test"; let fn;`,
  ],
  [
    "Jest",
    [
      "jest@30",
      "jest-environment-jsdom@30",
      "@babel/plugin-transform-modules-commonjs@7",
    ],
    "jest --preset=@falsework/assert --env=jsdom",
    "const fn = (body) => jest.fn(body);",
  ],
  [
    "Vitest 3",
    ["node@24", "vitest@3", "jsdom@26"],
    "vitest run --environment=jsdom",
    VITEST,
  ],
  [
    "Vitest 5",
    ["node@24", "vitest@5", "jsdom@26"],
    "vitest run --environment=jsdom",
    VITEST,
  ],
];

async function audit(app, ...args) {
  const result = await app.bin("node", [
    "node_modules/@falsework/assert/tools/cli/node.js",
    "audit",
    "--json=audit.json",
    ...args,
  ]);
  return { ...result, ...JSON.parse(app.read("audit.json")) };
}

for (const [name, packages, command, head] of RUNNERS) {
  Deno.test(name, async (t) => {
    const rows = packages.length ? [...ROWS, ...DOM_ROWS] : ROWS;
    const [program, ...args] = command.split(" ");
    using app = await npmApp([...new Set(["node@24", ...packages])], {
      ...DEPENDENCIES,
      ...sourcesOf(rows),
      "vitest.config.js": `${VITE_IMPORT}; export default { ${VITE_PLUGINS} };`,
      ".babelrc": { plugins: ["@babel/plugin-transform-modules-commonjs"] },
      "rows.test.js": `${head} import { work } from "./src/rows.js";
        test("rows", () => work({ fn, document: globalThis.document }), 600_000);`
        .replace(packages.length ? "" : ", 600_000", ""),
      "thread/main.js": `${HEAD}assert(process.pid);`,
      "thread.test.js": `${head} import { Worker } from "node:worker_threads";
        test("thread", () => new Promise((done) => new Worker("./thread/main.js").on("exit", done)));`,
      "ship/pay.js":
        `${HEAD}export function pay(n) { let ran = false; const small = () => (ran = true) && n < 9; assert(small()); return ran; }`,
      "ship.test.js":
        `${head} import { pay } from "./ship/pay.js"; import dep from "dep-cjs";
        test("ship", () => { dep.fit(7, 5); if (pay(10)) throw new Error("the argument ran"); });`,
    });

    await t.step("judges each check by what happened", async () => {
      const account = await audit(
        app,
        "--also=node:assert",
        "src",
        "--",
        program,
        ...args,
        "rows.test.js",
      );
      checkAccount(account, rows, account.all);
      match(account.err, /FALSEWORK_BUILD=stripped .*rows\.test\.js\n$/);
      equal(account.code, 1);
    });
    await t.step("counts a check in a Worker", async () => {
      const { sites, all } = await audit(
        app,
        "thread",
        "--",
        program,
        ...args,
        "thread.test.js",
      );
      deepEqual(sites.map(({ runs }) => runs), [1], all);
    });
    await t.step("runs the tests on stripped code", async () => {
      const start = (FALSEWORK_BUILD) =>
        app.bin(program, [...args, "ship.test.js"], { FALSEWORK_BUILD });
      await fails(start(""), /size +=> 7/);
      doesNotMatch((await succeeds(start("stripped"))).all, /falsework:/);
      await fails(start("release"), /size +=> 7/);
    });
  });
}

Deno.test("what tsc wrote counts once, as its source", async (t) => {
  const options = {
    module: "commonjs",
    target: "es2022",
    types: [],
    skipLibCheck: true,
  };
  using app = await npmApp(["node@24", "typescript@5"], {
    "packages/a/package.json": {},
    "packages/a/tsconfig.json": { compilerOptions: options, include: ["src"] },
    "packages/a/src/main.ts":
      `${HEAD}const c = { n: 0, bump() { return ++this.n; } };\n\n  assert(c.bump());`,
    "packages/a/src/idle.ts":
      `${HEAD}export const idle = (n: number) => assert(n);`,
  });
  const compile = (...flags) =>
    succeeds(app.bin("tsc", ["-p", "packages/a", ...flags]));
  const start = (folder, ...paths) =>
    audit(
      app,
      ...paths,
      "--",
      "node",
      REGISTER,
      `packages/a/${folder}/main.js`,
    );
  async function countsOnce(folder, ...paths) {
    const { sites, problems, all } = await start(folder, ...paths);
    deepEqual(problems, [], all);
    deepEqual(
      sites.map(({ file, line, runs, ...it }) =>
        `${file}:${line} ${it.class} ${runs}`
      ),
      [
        "packages/a/src/idle.ts:2 harmless 0",
        "packages/a/src/main.ts:4 sure 1",
      ],
    );
  }
  for (
    const [folder, ...flags] of [["dist", "--sourceMap"], ["lib"], ["src"]]
  ) {
    await t.step(`in ${folder} ${flags}`, async () => {
      await compile(
        ...folder === "src" ? [] : ["--outDir", `packages/a/${folder}`],
        ...flags,
      );
      await countsOnce(folder);
      await countsOnce(folder, "packages/a/src");
    });
  }
  await t.step(
    "a run that fits no call makes the account partial",
    async () => {
      app.write({
        "packages/a/src/main.ts": `\n${app.read("packages/a/src/main.ts")}`,
      });
      const { problems, code } = await start("dist");
      match(
        problems.join(),
        /main\.ts:4:3: a check ran here, but the source has none/,
      );
      equal(code, 1);
    },
  );
});
