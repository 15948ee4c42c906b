import { deepEqual, doesNotMatch, equal, match } from "../support/assert.ts";
import { npmApp } from "../support/packed.ts";
import {
  caught,
  commandOf,
  DEPENDENCIES,
  MATCHERS_TEST,
  planted,
} from "../support/planted.ts";
import { fails, run, succeeds } from "../support/process.ts";

const PRESET = commandOf("Jest").slice(1);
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

function jest(folder, args, flags = []) {
  const command = [
    ...flags,
    app.path("node_modules/jest/bin/jest.js"),
    `--cacheDirectory=${app.path("cache")}`,
  ];
  return run("node", [...command, ...args], {
    cwd: app.path(folder),
    env: { NODE_ENV: "production" },
  });
}

const withConfig = (config) => ["--config", JSON.stringify(config)];

Deno.test("Jest: CommonJS, with a cache that a run without the preset shares", async () => {
  await succeeds(jest("cjs", []));
  const result = await jest("cjs", PRESET);
  caught(result, "a.test.js");
  equal(result.all.match(/Diff \(/g).length, 1);
  match(result.all, /> 5 \| +assert\(total <= limit\)/);
});

Deno.test("Jest: ES modules", async () => {
  caught(
    await jest("esm", PRESET, ["--experimental-vm-modules", "--no-warnings"]),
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
  const testEnvironmentOptions = {
    customExportConditions: ["node", "falsework-debug"],
  };
  await fails(
    jest("cjs", withConfig({ transform: WRAPPED, testEnvironmentOptions })),
    /total +=> 12/,
  );
  await succeeds(
    jest("tags", [...PRESET, ...withConfig({ transform: WRAPPED })]),
  );
});

Deno.test("Jest: a set-up that would leave checks off says so", async () => {
  await fails(
    jest("cjs", withConfig({ transform: WRAPPED })),
    /checks would be off/,
  );
  const { all } = await fails(
    jest("cjs", [...PRESET, "--runner=jest-runner"]),
    /checks are off/,
  );
  doesNotMatch(all, /PASS/);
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
