import { doesNotMatch, equal, match } from "../support/assert.ts";
import { cpSync } from "node:fs";
import { plantEverywhere } from "../support/everywhere.ts";
import { npmApp } from "../support/packed.ts";
import {
  caught,
  commandOf,
  COVERED,
  DEPENDENCIES,
  PLAIN,
  planted,
} from "../support/planted.ts";
import { fails, run, succeeds } from "../support/process.ts";
import { bun, nodes } from "../support/runtimes.ts";

const REGISTER = "@falsework/assert/register";
const NODE_TEST = 'import { test } from "node:test";';
const MOCHA = "const test = it;";

const SAME = `const fs = require("node:fs");
  const { assert, DEBUG } = require("@falsework/assert");
  assert(["readFileSync", "openSync"].every((name) => fs[name] === (globalThis.before ?? fs)[name]));
  const text = fs.readFileSync(__filename, "utf8") + fs.readFileSync(require("node:url").pathToFileURL(__filename));
  console.log(DEBUG, require.main === module, typeof require.cache, text.includes("falsework" + "-site"));`;

const app = await npmApp(["mocha@11", "tsx@4"], {
  ...DEPENDENCIES,
  ...planted("main.js", { head: PLAIN }),
  ...planted("main.ts", { head: PLAIN }),
  ...planted("main.cjs", { head: PLAIN, form: "cjs" }),
  ...planted("mixed.js", { head: PLAIN, dependency: "cjs" }),
  ...planted("required.cjs", { head: PLAIN, form: "cjs", dependency: "esm" }),
  ...planted("old/main.ts", { head: PLAIN, dependency: "cjs" }),
  "old/package.json": {},
  ...planted("node.test.js", { head: NODE_TEST }),
  ...planted("mocha.js", { head: MOCHA }),
  ...planted("mocha.cjs", { head: MOCHA, form: "cjs" }),
  ...planted("bun/a.spec.ts", { head: 'import { test } from "bun:test";' }),
  ...planted("main.cts", { head: PLAIN, form: "cjs" }),
  "same.cjs": SAME,
  "same.cts": SAME,
  "imports_same.js": `import "./same.cjs";`,
  "before.cjs": `globalThis.before = { ...require("node:fs") };`,
  "shares.js":
    `import "magic-string"; import "oxc-parser"; import "@falsework/assert/transform"; import "./main.js";`,
  ...COVERED,
  "worker.js":
    `import { Worker } from "node:worker_threads"; new Worker("./main.js").on("exit", (code) => process.exitCode = code);`,
  "old.cjs":
    `Object.defineProperty(process.versions, "node", { value: "20.9.0" });`,
  "broken.js": `import { assert } from "@falsework/assert";\nassert(1 +);`,
});

const inApp = (command, args, env = {}) =>
  run(command, args, { cwd: app.dir, env: { NODE_ENV: "production", ...env } });

/** Runs a row of the table, with `file` in place of its own. */
function row(tool, program, file, ...more) {
  const words = commandOf(tool).slice(1).filter((word) =>
    !word.startsWith("main.")
  );
  return inApp(program[0], [...program.slice(1), ...words, ...more, file]);
}

const NODES = await nodes();
if (process.platform !== "linux") {
  Deno.test.ignore("Node 22, 24 and 26 (skipped: they need Linux)", () => {});
}

for (const [version, node] of Object.entries(NODES)) {
  const mocha = [node, "node_modules/mocha/bin/mocha.js"];
  const tsx = [node, "node_modules/tsx/dist/cli.mjs"];
  const cases = [
    ["Node", [node], "main.js"],
    ["Node", [node], "mixed.js"],
    ["node --test", [node], "node.test.js"],
    ["Mocha", mocha, "mocha.cjs"],
    ["Node", [node], "main.ts", "--import=tsx"],
    ["tsx", tsx, "main.ts"],
    ["tsx", tsx, "old/main.ts"],
    ...node === "node" ? [] : [
      ["Node", [node], "main.ts"],
      ["Node", [node], "main.cts"],
      ["Node", [node], "required.cjs"],
      ["Mocha", mocha, "mocha.js"],
    ],
  ];
  Deno.test(`register, Node ${version}`, async (t) => {
    const runs = cases.map((each) => row(...each));
    for (const [i, [tool, , file]] of cases.entries()) {
      await t.step(`${tool} ${file}`, async () => caught(await runs[i], file));
    }
    await t.step(
      "--require, with an ES module",
      async () =>
        caught(
          await inApp(node, ["--require", REGISTER, "main.js"]),
          "main.js",
        ),
    );
    await t.step("after a compiler", async () => {
      for (const file of ["main.ts", "old/main.ts"]) {
        caught(
          await inApp(node, ["--import=tsx", "--import", REGISTER, file]),
          file,
        );
      }
    });
    await t.step("require and node:fs stay whole", async () => {
      for (
        const file of [
          "same.cjs",
          "imports_same.js",
          ...node === "node" ? [] : ["same.cts"],
        ]
      ) {
        const { out } = await succeeds(
          inApp(node, [
            "--require",
            "./before.cjs",
            "--import",
            REGISTER,
            file,
          ]),
        );
        equal(out, `true ${file.startsWith("same")} object false\n`);
      }
    });
    await t.step("a program that imports what our tools do", async () => {
      const env = { DENO_DIR: app.path(`cold ${version}`) };
      caught(
        await inApp(node, ["--import", REGISTER, "shares.js"], env),
        "main.js",
      );
    });
  });

  Deno.test(`register leaves no place off, Node ${version}`, async (t) => {
    const compiler = node === "node" ? ["--import=tsx"] : [];
    for (
      const [tool, program, head] of [["node --test", [node], NODE_TEST], [
        "Mocha",
        mocha,
        MOCHA,
      ]]
    ) {
      await t.step(tool, async () => {
        const folder = `everywhere/${version}/${tool}`;
        const wasOn = await plantEverywhere(app, folder, { head });
        await succeeds(
          row(
            tool,
            program,
            `${folder}/everywhere.test.mjs`,
            ...compiler,
            tool === "Mocha" ? "--require" : "--import",
            `./${folder}/setup.cjs`,
          ),
        );
        wasOn();
      });
    }
  });

  Deno.test(`node --test counts the same coverage with register, Node ${version}`, async () => {
    const flags = [
      "--test",
      "--experimental-test-coverage",
      "--test-reporter=tap",
      "covered/a.test.js",
    ];
    const [ours, plain] = await Promise.all(
      [["--import", REGISTER], ["--conditions=debug"]].map(async (setUp) => {
        const { out } = await succeeds(inApp(node, [...setUp, ...flags]));
        return out.match(/\w+\.c?js +\|.*/g).join("\n");
      }),
    );
    equal(ours, plain);
    match(ours, /whole\.js +\| +100.00 \| +100.00/);
  });
}

Deno.test("register, Bun", async (t) => {
  const program = [await bun()];
  for (const file of ["main.ts", "main.js"]) {
    await t.step(
      file,
      async () => caught(await row("Bun", program, file), file),
    );
  }
  await t.step(
    "CommonJS is explained if required, and on if imported",
    async () => {
      await fails(
        row("Bun", program, "main.cjs"),
        /total +=> 12[^]*room +=> 5/,
      );
      await fails(row("Bun", program, "mixed.js"), /assert\(size <= room\)/);
    },
  );
  await t.step(
    "bun test",
    async () =>
      caught(await row("bun test", program, "./bun/a.spec.ts"), "a.spec.ts"),
  );
});

Deno.test("register leaves no place off, bun test", async () => {
  const wasOn = await plantEverywhere(app, "everywhere/bun", {
    head: 'import { test } from "bun:test";',
  });
  await succeeds(
    row(
      "bun test",
      [await bun()],
      "./everywhere/bun/everywhere.test.mjs",
      "--preload",
      "./everywhere/bun/setup.cjs",
    ),
  );
  wasOn();
});

Deno.test("what a required ES module imports has its checks on, with or without registerHooks", async () => {
  await fails(row("Node", ["node"], "required.cjs"), /assert\(size <= room\)/);
  await fails(
    row("Mocha", ["node", "node_modules/mocha/bin/mocha.js"], "mocha.js"),
    /4 failing/,
  );
});

Deno.test("a warm start loads none of the tools' dependencies", async () => {
  const node = NODES[24] ?? "node", env = { DENO_DIR: app.path("warm") };
  const start = () => inApp(node, ["--import", REGISTER, "loaded.js"], env);
  app.write({
    "loaded.js":
      `import "./main.js"; import { createRequire } from "node:module";
      process.on("exit", () => console.log("loaded:", Object.keys(createRequire(import.meta.url).cache).join()));`,
  });
  const heavy = /loaded:.*(oxc-parser|enhanced-resolve|remapping)/;
  if (node !== "node") match((await start()).out, heavy);
  const warm = await start();
  caught(warm, "main.js");
  doesNotMatch(warm.out, heavy);
});

Deno.test("without register the planted bugs pass, and the stripped program passes verify", async () => {
  await succeeds(inApp("node", ["main.js"]));
  const { out } = await succeeds(app.falsework("strip", "pay.js"));
  app.write({ "out/pay.js": out });
  await succeeds(app.falsework("verify", "out/pay.js"));
});

Deno.test("register leaves require and the program's own reads as they were", async () => {
  for (const [tool, program] of [["Node", "node"], ["Bun", await bun()]]) {
    const { out } = await succeeds(row(tool, [program], "same.cjs"));
    equal(out, "true true object false\n");
  }
});

Deno.test("register works by --require, twice over, in a Worker and against a condition", async () => {
  const env = { NODE_OPTIONS: `--require ${REGISTER} --import ${REGISTER}` };
  caught(
    await inApp("node", ["--conditions=falsework-release", "worker.js"], env),
    "main.js",
  );
});

Deno.test("register switches a copy from JSR, which has no conditions", async () => {
  const own = "node_modules/@falsework/assert", copy = "jsr/" + own;
  cpSync(app.path(own), app.path(copy), { recursive: true });
  app.write({
    ...planted("jsr/main.js", { head: PLAIN }),
    [`${copy}/package.json`]: {
      name: "@jsr/falsework__assert",
      type: "module",
      exports: { ".": "./mod.js", "./register": "./tools/plugins/register.js" },
    },
    [`${copy}/mod.js`]: `export * from "./release.js";`,
  });
  caught(
    await run("node", ["--import", REGISTER, "main.js"], {
      cwd: app.path("jsr"),
    }),
    "main.js",
  );
  caught(
    await run(await bun(), ["--preload", REGISTER, "main.js"], {
      cwd: app.path("jsr"),
    }),
    "main.js",
  );
});

Deno.test("register refuses to come after a required module whose checks are off", async () => {
  app.write({ "early.cjs": `require("@falsework/assert");` });
  await fails(
    inApp("node", [
      "--import",
      REGISTER,
      "--require",
      "./early.cjs",
      "main.js",
    ]),
    /Put `--require \S+register` first/,
  );
  caught(
    await inApp("node", [
      "--require",
      REGISTER,
      "--require",
      "./early.cjs",
      "main.js",
    ]),
    "main.js",
  );
});

Deno.test("register refuses a Node that is too old", async () => {
  const { all } = await fails(
    inApp("node", ["--require", "./old.cjs", "--import", REGISTER, "main.js"]),
    /Node 20\.9\.0: it takes 20\.19\.0 or later/,
  );
  doesNotMatch(all, /\n +at /);
});

Deno.test("register leaves a syntax error to the host, after naming its place", async () => {
  const { all } = await fails(
    row("Node", ["node"], "broken.js"),
    /SyntaxError/,
  );
  match(all, /broken\.js:2:11/);
});

Deno.test("register says that it follows no variant and no @build line", async () => {
  app.write({
    "tagged/main.js": `import "./a.js"; import "./b.cjs"; import "./c.js";`,
    "tagged/a.js": "",
    "tagged/a.debug.js": "",
    "tagged/b.cjs": "// @build release\n",
    "tagged/c.js": "// @build debug\n",
    "tagged/c.release.js": "",
  });
  const { all } = await succeeds(row("Node", ["node"], "tagged/main.js"));
  match(all, /a\.js runs as it is, though a build would load \S*a\.debug\.js/);
  match(all, /b\.cjs runs as it is, though a build would leave it out/);
  doesNotMatch(all, /\bc\.js/);
});
