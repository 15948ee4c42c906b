import { deepEqual, doesNotMatch, equal, match } from "../support/assert.ts";
import { plantEverywhere } from "../support/everywhere.ts";
import { setUpOf } from "../support/hosts_table.ts";
import { npmApp } from "../support/packed.ts";
import {
  caught,
  DEPENDENCIES,
  MATCHERS_TEST,
  planted,
} from "../support/planted.ts";
import { succeeds } from "../support/process.ts";

const [IMPORT, PLUGINS] = setUpOf("Vitest");
const head = 'import { test } from "vitest";';
// Vite compiles a .cts file only when it is told to.
const config = (test = {}) =>
  `${IMPORT};\nexport default { ${PLUGINS}, oxc: { include: /\\.[cm]?ts$/ }, test: ${
    JSON.stringify(test)
  } };`;

const app = await npmApp([
  "node@24",
  "vitest@5",
  "@vitest/coverage-v8@5",
  "@vitest/coverage-istanbul@5",
], {
  ...DEPENDENCIES,
  "package.json": {
    type: "module",
    dependencies: { "dep-esm": "*", "dep-cjs": "*" },
  },
  "vitest.config.js": config(),
  ...planted("esm.test.ts", { head }),
  ...planted("cjs.test.ts", { head, dependency: "cjs" }),
  "matchers.test.js": `import { expect, test } from "vitest";
    import * as checks from "@falsework/assert";\n${MATCHERS_TEST}`,
});

for (const file of ["esm.test.ts", "cjs.test.ts"]) {
  Deno.test(`Vitest under NODE_ENV=production: ${file}`, async () => {
    const result = await app.bin("vitest", ["run", "--mode=production", file], {
      NODE_ENV: "production",
    });
    caught(result, file);
    equal(result.all.match(/Diff \(/g).length, 1);
  });
}

Deno.test("Vitest: its own matchers work in a pattern", async () => {
  const { all } = await succeeds(
    app.bin("vitest", ["run", "matchers.test.js"]),
  );
  match(all, /Tests .*1 passed/);
});

/** Runs Vitest in a folder of the app, on Node 24. */
function vitest(root, args = [], env = {}) {
  return app.bin(
    "node",
    ["node_modules/vitest/vitest.mjs", "run", `--root=${root}`, ...args],
    env,
  );
}

Deno.test("Vitest: checks are on in every place", async (t) => {
  const wasOnEverywhere = await plantEverywhere(app, "all", {
    head,
    setUp: ["setup.cjs", "setup.mts", "global.mjs"],
  });
  app.write({
    "all/start.js": `import "./global.mjs"; export default () => {};`,
    "all/vitest.config.js": config({
      setupFiles: ["setup.cjs", "setup.mts"],
      globalSetup: ["start.js"],
    }),
  });
  for (const pool of ["forks", "threads", "vmThreads"]) {
    await t.step(pool, async () => {
      await succeeds(
        vitest("all", [`--pool=${pool}`], { NODE_ENV: "production" }),
      );
      wasOnEverywhere();
    });
  }
});

/** A test that prints what became of a false check. */
const telling = (name) =>
  `${head} import { assert } from "@falsework/assert";
test("it", ({ n = 0 }) => {
  let verdict = "off";
  try { assert(n > 0); } catch (error) { verdict = /n +=> 0/.test(error.message) ? "explained" : "on"; }
  console.log("${name} is " + verdict);
});`;

Deno.test("Vitest: projects have their checks on, and are explained or named", async () => {
  const run = async () =>
    (await succeeds(vitest("mono", [], { NODE_ENV: "production" }))).all;
  app.write({
    "mono/vitest.config.js": config({ projects: ["pk/*"] }),
    "mono/pk/a/a.test.js": telling("a"),
    "mono/pk/b/b.test.js": telling("b"),
  });
  let all = await run();
  for (const pattern of [/a is on/, /b is on/, /not explained.* in a, b\./]) {
    match(all, pattern);
  }

  app.write({ "mono/pk/a/vitest.config.js": config() });
  all = await run();
  for (
    const pattern of [/a is explained/, /b is on/, /not explained.* in b\./]
  ) {
    match(all, pattern);
  }

  app.write({
    "mono/vitest.config.js": config({
      projects: ["pk/a", {
        extends: true,
        test: { name: "b", include: ["pk/b/*.js"] },
      }],
    }),
  });
  all = await run();
  match(all, /b is explained/);
  doesNotMatch(all, /falsework:/);
});

Deno.test("Vitest without the plugin: NODE_ENV decides, and nothing is explained", async () => {
  app.write({
    "bare/vitest.config.js": "export default {};",
    "bare/it.test.js": telling("it"),
  });
  for (
    const [NODE_ENV, verdict] of [["", /it is on/], ["production", /it is off/]]
  ) {
    match((await succeeds(vitest("bare", [], { NODE_ENV }))).all, verdict);
  }
});

Deno.test("Vitest: coverage is the same with the plugin as without", async (t) => {
  app.write({
    "covered/with.config.js": config(),
    "covered/without.config.js": "export default {};",
    "covered/pay.ts":
      `import { assert, assertEquals, DEBUG, requires } from "@falsework/assert";
export function pay(total: number, limit?: { max: number }): number {
  requires(total > 0, "total %d", total);
  assert(
    limit === undefined || total <= limit.max,
    () => "over " + limit,
  );
  assert(total > 1 ? [total].every((n) => n > 1) : limit?.max);
  if (DEBUG) assertEquals(total, total);
  if (total > 100) return 0;
  return total;
}
export const half = (n: number) => assert(n % 2 === 0 && n > 0);
export function unused(n: number) {
  assert(n > 0);
}`,
    "covered/pay.test.ts": `${head} import { half, pay } from "./pay.ts";
test("pay", () => { pay(5); pay(5, { max: 9 }); half(2); });`,
  });
  for (const provider of ["v8", "istanbul"]) {
    await t.step(provider, async () => {
      async function coverage(name) {
        await succeeds(vitest("covered", [
          `--config=${name}.config.js`,
          "--coverage",
          `--coverage.provider=${provider}`,
          "--coverage.reporter=json-summary",
        ]));
        return JSON.parse(app.read("covered/coverage/coverage-summary.json"));
      }
      const without = await coverage("without");
      equal(without.total.functions.covered, 3);
      deepEqual(await coverage("with"), without);
    });
  }
});
