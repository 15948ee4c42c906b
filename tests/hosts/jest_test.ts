import { deepEqual, doesNotMatch, equal, match } from "../support/assert.ts";
import { plantEverywhere } from "../support/everywhere.ts";
import { npmApp, packed, unpack } from "../support/packed.ts";
import {
  caught,
  commandOf,
  DEPENDENCIES,
  MATCHERS_TEST,
  planted,
} from "../support/planted.ts";
import { fails, run, succeeds } from "../support/process.ts";

const PRESET = commandOf("Jest").slice(1);
const VM_MODULES = ["--experimental-vm-modules", "--no-warnings"];
const TS = {
  specifier: "./pay",
  dependency: "cjs",
  head: "declare const test: (name: string, body: () => void) => void;",
};
const TSCONFIG = {
  compilerOptions: {
    strict: true,
    module: "commonjs",
    target: "es2022",
    lib: ["es2022"],
    types: [],
    skipLibCheck: true,
  },
};
const BABEL = {
  presets: ["@babel/preset-typescript"],
  plugins: ["@babel/plugin-transform-modules-commonjs"],
};
const WRAPPED = {
  "\\.js$": ["@falsework/assert/jest", {
    transformer: "babel-jest",
    tags: ["slow"],
  }],
};

const app = await npmApp([
  "jest@30",
  "jest-environment-jsdom@30",
  "ts-jest@29",
  "typescript@5",
  "@babel/preset-typescript@7",
  "@babel/plugin-transform-modules-commonjs@7",
], {
  ...DEPENDENCIES,
  "node_modules/dep-cjs/index.d.ts":
    "export function fit(size: number, room: number): void;",
  "cjs/package.json": {},
  ...planted("cjs/a.test.js", { form: "cjs" }),
  "esm/package.json": { type: "module", jest: { transform: {} } },
  ...planted("esm/a.test.js"),
  "babel/package.json": { babel: BABEL },
  ...planted("babel/a.test.ts", TS),
  "ts/package.json": { jest: { preset: "ts-jest" } },
  "ts/tsconfig.json": TSCONFIG,
  ...planted("ts/a.test.ts", TS),
  "ts/narrows.test.ts": `import { assert } from "@falsework/assert";\n${TS.head}
    const size = (text?: string) => { assert(text !== undefined); return text.length; };
    test("narrows", () => { size("a"); });`,
  "ts/wrong.test.ts":
    `import { assert } from "@falsework/assert";\nconst n: string = 1;\nassert(n !== "");`,
  "matchers/package.json": {},
  "matchers/a.test.js":
    `const checks = require("@falsework/assert");\n${MATCHERS_TEST}`,
  "tags/package.json": {},
  "tags/a.test.js":
    `test("tag", () => expect(require("@falsework/assert/tags").hasTag("slow")).toBe(true));`,
});

function jest(folder, args, flags = [], env = {}) {
  const command = [
    ...flags,
    app.path("node_modules/jest/bin/jest.js"),
    `--cacheDirectory=${app.path("cache")}`,
  ];
  return run("node", [...command, ...args], {
    cwd: app.path(folder),
    env: { NODE_ENV: "production", ...env },
  });
}

const withConfig = (config) => ["--config", JSON.stringify(config)];

/** Jest would lay a configuration from the command line over each of its projects. */
function withConfigFile(folder, config) {
  app.write({ [`${folder}/given.json`]: config });
  return ["--config", "given.json"];
}

Deno.test("Jest: CommonJS, with a cache that a run without the preset shares", async () => {
  await succeeds(jest("cjs", []));
  const result = await jest("cjs", PRESET);
  caught(result, "a.test.js");
  equal(result.all.match(/Diff \(/g).length, 1);
  match(result.all, /> 5 \| +assert\(total <= limit\)/);
});

Deno.test("Jest: ES modules", async () => {
  caught(
    await jest("esm", PRESET, VM_MODULES),
    "a.test.js",
  );
});

Deno.test("Jest: beside babel-jest, with the coverage that it has without the preset", async () => {
  const coverage = ["--coverage", "--coverageReporters=json-summary"];
  const totals = () =>
    JSON.parse(app.read("babel/coverage/coverage-summary.json")).total;
  await succeeds(jest("babel", coverage));
  const plain = totals();
  caught(await jest("babel", [...PRESET, ...coverage]), "a.test.ts");
  for (const kind of ["lines", "functions", "branches", "statements"]) {
    deepEqual(totals()[kind], plain[kind]);
  }
});

Deno.test("Jest: in place of ts-jest's preset, which still checks the types as written", async () => {
  const result = await jest("ts", [...PRESET, "--runInBand"]);
  caught(result, "a.test.ts");
  match(result.all, /PASS \S*narrows/);
  match(result.all, /wrong\.test\.ts\S*2\S*7.*TS2322/);
});

Deno.test("Jest: beside the project's own transform, in workers", async () => {
  const transform = {
    "\\.ts$": ["ts-jest", { tsconfig: { isolatedModules: true } }],
  };
  const config = withConfig({ transform, workerIdleMemoryLimit: "1GB" });
  caught(await jest("ts", [...PRESET, ...config, "a.test"]), "a.test.ts");
});

Deno.test("Jest: the transformer alone", async () => {
  await fails(
    jest("cjs", withConfig({ transform: WRAPPED })),
    /total +=> 12/,
  );
  await succeeds(
    jest("tags", [...PRESET, ...withConfig({ transform: WRAPPED })]),
  );
});

Deno.test("Jest: no false check passes, wherever it is", async (t) => {
  const wasOnEverywhere = await plantEverywhere(app, "all", {
    setUp: ["setup.cjs", "after_env.mjs", "global.cjs"],
  });
  const project = {
    testMatch: ["**/*.test.mjs"],
    setupFiles: ["./setup.cjs"],
    setupFilesAfterEnv: ["./after_env.mjs"],
    extensionsToTreatAsEsm: [".mts"],
    transform: { "\\.[cm]ts$": ["babel-jest", { presets: BABEL.presets }] },
  };
  app.write({
    "all/package.json": {},
    "all/before.cjs": `module.exports = () => require("./global.cjs");`,
  });
  const root = { preset: "@falsework/assert", globalSetup: "./before.cjs" };
  const jsdom = { ...project, testEnvironment: "jsdom" };
  const configs = {
    "with the preset": { ...root, ...project },
    "under jsdom": { ...root, ...jsdom },
    "with the preset only beside `projects`": { ...root, projects: [project] },
    "so too under jsdom": { ...root, projects: [jsdom] },
    "with another runner": { ...root, ...project, runner: "jest-runner" },
  };
  for (const [name, config] of Object.entries(configs)) {
    await t.step(name, async () => {
      await succeeds(jest("all", withConfigFile("all", config), VM_MODULES));
      wasOnEverywhere();
    });
  }
});

Deno.test("Jest: a copy below the root folder is explained", async () => {
  const { tarball } = await packed();
  await unpack(tarball, app.path("nested/app/node_modules/@falsework/assert"));
  app.write({
    "nested/package.json": {},
    ...planted("nested/app/a.test.js", { form: "cjs" }),
  });
  caught(await jest("nested", PRESET), "a.test.js");
});

Deno.test("Jest: automock leaves the checks alone, or is refused", async () => {
  app.write({
    "mocked/package.json": {},
    "mocked/a.test.js": `const { assert } = require("@falsework/assert");
      test("false", () => { const n = 1; assert(n > 2); });`,
  });
  await fails(jest("mocked", [...PRESET, "--automock"]), /n +=> 1/);
  const beside = (project) =>
    withConfigFile("mocked", {
      preset: "@falsework/assert",
      projects: [project],
    });
  await fails(
    jest("mocked", beside({ automock: true })),
    /Add "@falsework" to unmockedModulePathPatterns/,
  );
  const unmockedModulePathPatterns = ["@falsework"];
  await fails(
    jest("mocked", beside({ automock: true, unmockedModulePathPatterns })),
    /assert\(n > 2\) +\S*a\.test\.js:2/,
  );
});

Deno.test("Jest: the condition falsework-release wins over the preset", async () => {
  const testEnvironmentOptions = {
    customExportConditions: ["node", "falsework-release"],
  };
  await succeeds(
    jest("cjs", [...PRESET, ...withConfig({ testEnvironmentOptions })]),
  );
});

Deno.test("Jest: coverage of passing checks is the same with the preset as without", async () => {
  app.write({
    "covered/package.json": {},
    "covered/a.js":
      `const { assert, assertLess, requires } = require("@falsework/assert");
exports.half = (list, n) => {
  assert(list.includes(n) && n > 0);
  assertLess(n, 9);
  requires(list.length > 0, "empty");
  requires(() => list.at(0) > 0);
  if (n) assert(Math.abs(n) < 5);
  list.forEach((item) => assert(String(item).length === 1));
  return n > 4 ? 0 : n / 2;
};
exports.unused = (n) => {
  assert(Number.isInteger(n) || n > 9);
};
`,
    "covered/a.test.js":
      `test("half", () => void require("./a.js").half([2], 2));`,
  });
  // The checks are on in both runs, or the lazy condition would run in only one.
  for (const coverageProvider of ["v8", "babel"]) {
    for (const transform of [undefined, {}]) {
      const totals = async (args) => {
        await succeeds(jest(
          "covered",
          [
            ...args,
            ...withConfig({ coverageProvider, transform }),
            "--coverage",
            "--coverageReporters=json-summary",
          ],
          [],
          { FALSEWORK_BUILD: "debug" },
        ));
        return JSON.parse(app.read("covered/coverage/coverage-summary.json"));
      };
      deepEqual(await totals(PRESET), await totals([]));
    }
  }
});

Deno.test("Jest: says that it follows no variant", async () => {
  app.write({
    "tagged/package.json": {},
    "tagged/a.js": "",
    "tagged/a.debug.js": "",
    "tagged/a.test.js": `test("loads", () => void require("./a.js"));`,
  });
  const jest = app.path("node_modules/jest/bin/jest.js");
  const { all } = await succeeds(
    run("node", [jest, ...PRESET], { cwd: app.path("tagged") }),
  );
  match(all, /a\.js runs as it is, though a build would load \S*a\.debug\.js/);
});

Deno.test("Jest: its own matchers work in a pattern", async () => {
  match((await succeeds(jest("matchers", PRESET))).all, /Tests: +1 passed/);
});

Deno.test("Jest: the guard stops a run in which the checks are off", async () => {
  app.write({
    "guard/package.json": {},
    "guard/a.test.js": `test("a", () => {});`,
  });
  const start = (...args) =>
    app.bin("jest", [
      "--rootDir=guard",
      "--setupFiles=@falsework/assert/jest-guard",
      ...args,
    ]);
  await fails(start(), /checks are off/);
  await succeeds(start("--preset=@falsework/assert"));
});

Deno.test("Jest: one that is too old is refused", async () => {
  using old = await npmApp(["jest@25"], {
    "package.json": {},
    "a.test.js": `test("a", () => {});`,
  });
  const { all } = await fails(
    old.bin("jest", ["--preset=@falsework/assert"]),
    /Jest 25.*takes 29 or later/,
  );
  doesNotMatch(all, /^ +at /m);
});
