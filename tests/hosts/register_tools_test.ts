// `register` beside a compiler, two more test runners and the coverage tools.

import { doesNotMatch, equal, match } from "../support/assert.ts";
import { plantEverywhere } from "../support/everywhere.ts";
import { setUpOf } from "../support/hosts_table.ts";
import { npmApp } from "../support/packed.ts";
import { COVERED, DEPENDENCIES, planted } from "../support/planted.ts";
import { fails, run, succeeds } from "../support/process.ts";
import { nodes } from "../support/runtimes.ts";

const REGISTER = "@falsework/assert/register";
const PLAYWRIGHT = 'import { test } from "@playwright/test";';
const NODES = await nodes();

const app = await npmApp([
  "ava@6",
  "@playwright/test@1",
  "typescript@5",
  "c8@10",
  "nyc@17",
], {
  ...DEPENDENCIES,
  ...COVERED,
});

/** Runs a command line of the manual in a folder of the app. */
function shell(line, folder, node = "node") {
  const PATH = [
    node.replace(/\/?node$/, ""),
    app.path("node_modules/.bin"),
    Deno.env.get("PATH"),
  ].filter(Boolean).join(":");
  return run("sh", ["-c", line], { cwd: app.path(folder), env: { PATH } });
}

const COMPILED = `import { assert } from "@falsework/assert";
import { limit, twice } from "./limits.js";
export const cart: { total: number } = { total: 12 };

assert(twice(cart!.total as number) <= limit, "too dear");
console.log("went on");
`;

for (const type of ["commonjs", "module"]) {
  Deno.test(`a tsc back end, "type": "${type}"`, async () => {
    app.write({
      [`${type}/package.json`]: { type },
      [`${type}/tsconfig.json`]: {
        compilerOptions: {
          module: "nodenext",
          sourceMap: true,
          outDir: "dist",
          types: [],
          skipLibCheck: true,
        },
        include: ["src"],
      },
      [`${type}/src/main.ts`]: COMPILED,
      [`${type}/src/limits.ts`]:
        "export const limit = 10, twice = (n: number) => n * 2;",
    });
    const [debug, release] = setUpOf("tsc");
    const { all } = await fails(shell(debug, type), /too dear/);
    match(
      all,
      /assert\(twice\(cart!\.total as number\) <= limit, "too dear"\) +src\/main\.ts:5:1/,
    );
    match(all, /twice\(cart!\.total as number\) +=> 24/);
    match(all, /limit +=> 10/);
    doesNotMatch(all, /_1\b|dist\/main/);

    const own = "node ../node_modules/@falsework/assert/tools/cli/node.js";
    await succeeds(shell(release.replaceAll("npx falsework", own), type));
    equal(
      (await succeeds(shell("node release/main.js", type))).out,
      "went on\n",
    );
    doesNotMatch(app.read(`${type}/release/main.js`), /too dear/);
  });
}

for (
  const version of Object.keys(NODES).filter((name) => !/22|26/.test(name))
) {
  const node = NODES[version];
  Deno.test(`AVA, Node ${version}`, async () => {
    const head =
      'import ava from "ava"; const test = (name, body) => ava(name, async (t) => { await body(); t.pass(); });';
    const { ava } = JSON.parse(`{ ${setUpOf("AVA")[0]} }`),
      folder = `ava/${version}`;
    const wasOn = await plantEverywhere(app, folder, {
      head,
      without: node === "node" ? ["typed_esm.mts", "typed_commonjs.cts"] : [],
    });
    app.write({
      ...planted(`${folder}/a.test.js`, { head }),
      [`${folder}/package.json`]: {
        type: "module",
        ava: { require: [...ava.require, "./setup.cjs"] },
      },
    });
    await succeeds(shell("ava everywhere.test.mjs", folder, node));
    wasOn();
    const { all } = await fails(
      shell("ava a.test.js", folder, node),
      /4 tests failed/,
    );
    match(all, /assert\(total <= limit\) +\S*pay\.js:5:3[^]*total +=> 12/);
    match(all, /room +=> 5/);
  });

  Deno.test(`Playwright, Node ${version}`, async () => {
    const folder = `playwright/${version}`;
    const wasOn = await plantEverywhere(app, folder, { head: PLAYWRIGHT });
    app.write({
      ...planted(`${folder}/a.test.ts`, { head: PLAYWRIGHT }),
      [`${folder}/package.json`]: { type: "module" },
      [`${folder}/playwright.config.ts`]: `${
        setUpOf("Playwright")[0]
      }\nexport default { globalSetup: "./setup.cjs" };`,
    });
    app.write({
      [`${folder}/setup.cjs`]: `${
        app.read(`${folder}/setup.cjs`)
      }module.exports = () => {};`,
    });
    await succeeds(shell("playwright test everywhere", folder, node));
    wasOn();
    const { all } = await fails(
      shell("playwright test a.test.ts", folder, node),
      /4 failed/,
    );
    match(all, /assert\(total <= limit\) +\S*pay\.ts:5:3[^]*total +=> 12/);
    match(all, /room +=> 5/);
  });
}

for (const tool of ["c8", "nyc"]) {
  Deno.test(`${tool} counts the same coverage with register`, async () => {
    const counts = async (setUp) =>
      (await succeeds(shell(`${tool} node ${setUp} covered/a.test.js`, ".")))
        .out;
    const plain = await counts("--conditions=debug");
    match(plain, /part\.cjs +\| +\d/);
    equal(await counts(`--import ${REGISTER}`), plain);
  });
}
