import { deepEqual, doesNotMatch, equal, match } from "../support/assert.ts";
import { createRequire } from "node:module";
import { transformSync } from "npm:esbuild@^0.28.2";
import ts from "npm:typescript@^5";
import * as debug from "../../debug.ts";
import * as release from "../../release.ts";
import { explain, strip } from "../../transform.ts";
import { withProcesses } from "../support/needs.ts";
import { folder } from "../support/process.ts";

const OURS = `require("@falsework/assert")`, also = ["node:assert"];
const real = createRequire(import.meta.url);

/** Runs CommonJS, and gives what it passed to `seen`. */
function ran(code, build) {
  const log = [], module = { exports: {} };
  const require = (name) =>
    name === "@falsework/assert" ? { __esModule: true, ...build } : real(name);
  new Function("require", "module", "exports", "seen", code)(
    require,
    module,
    module.exports,
    (n) => (log.push(n), n),
  );
  return log;
}

const tsc = (source) =>
  ts.transpileModule(source, {
    compilerOptions: {
      module: "commonjs",
      esModuleInterop: true,
      target: "es2022",
    },
  }).outputText;
const esbuild = (source) =>
  transformSync(source, { format: "cjs", loader: "ts" }).code;
const MODULE =
  `import { assert } from "@falsework/assert"; import * as all from "@falsework/assert"; import ok, { equal } from "node:assert";
  assert(seen(1)); all.assertEquals(seen(1), 1); ok(seen(1)); ok.equal(seen(1), 1); equal(seen(1), 1); seen(all.assumeExists(2));`;

const STRIPPED = [
  `const { assert } = ${OURS}; assert(seen(1)); seen(2)`,
  `const { assert: ok, DEBUG } = ${OURS}\nif (DEBUG) seen(1)\nok(seen(1))\n;[2].map(seen)`,
  `var fs = require("node:fs"), all = ${OURS}, assert = all.assert, two = 2; assert(seen(1)); seen(fs && two)`,
  `const { strict: { equal } } = require("node:assert"); equal(seen(1), 1); seen(2)`,
  `let assert = ${OURS}.assert; function f() { assert(seen(1)); } f(); seen(2)`,
  `${OURS}.assert(seen(1)); seen(2)`,
  `function f() { const { assert } = ${OURS}; assert(seen(1)); } f(); seen(2)`,
  `const assert = require("node:assert"); assert(seen(1)); assert.strict.equal(seen(1), 1); seen(2)`,
  `var ok = require("assert").ok, strict = require("assert/strict"); ok(seen(1)); strict(seen(1)); seen(2)`,
  `const { assert } = ${OURS}; assert.call(null, seen(1)); assert.apply(this, [seen(1), "m"]); assert.apply(null, [1].map(seen)); seen(2)`,
  `var _a = _interopRequireDefault(require("assert")); function _interopRequireDefault(e) { return { default: e }; } (0, _a.default)(seen(1)); seen(2)`,
];

withProcesses.test("checks that are required go, with their require", () => {
  for (const source of [...STRIPPED, tsc(MODULE), esbuild(MODULE)]) {
    const { code, warnings } = strip(source, { filename: "a.cjs", also });
    deepEqual([ran(code, release), warnings], [[2], []], code);
    doesNotMatch(code, /require\(.(@falsework|node:assert|assert)/);
    deepEqual(
      ran(explain(source, { filename: "a.cjs" }).code, debug),
      ran(source, debug),
      source,
    );
  }
});

Deno.test("a name that may hold something else is left alone", () => {
  for (
    const source of [
      `var assert = ${OURS}.assert; assert = seen; assert(1)`,
      `let { assert } = ${OURS}; ({ assert } = { assert: seen }); assert(1)`,
      `var assert = ${OURS}.assert; if (seen) { var assert = seen; } assert(1)`,
      `(function (assert) { if (!assert) var assert = ${OURS}.assert; assert(1); })(seen)`,
      `(function (require) { const { assert } = ${OURS}; assert(1); })(() => ({ assert: seen }))`,
      `const { assert } = ${OURS}; assert.call(seen(1), true)`,
    ]
  ) {
    deepEqual(
      ran(strip(source, { filename: "a.cjs" }).code, release),
      [1],
      source,
    );
  }
});

Deno.test("a required check is explained", () => {
  for (
    const call of [
      "(0, all.assert)(n > 2)",
      "all.assert.call(null, n > 2)",
      "all.assert.apply(null, [n > 2])",
    ]
  ) {
    const source =
      `const all = ${OURS}, n = 1; try { ${call}; } catch (error) { seen(String(error)); }`;
    match(
      ran(explain(source, { filename: "a.cjs" }).code, debug)[0],
      /n +=> 1/,
    );
  }
});

Deno.test("createRequire and TypeScript's import-equals count as require", () => {
  for (
    const head of [
      `import { createRequire } from "node:module"; const require = createRequire(import.meta.url); const all = ${OURS};`,
      `import all = ${OURS};`,
      `import { createRequire as make } from "node:module"; const require = make(import.meta.url); const all = ${OURS};`,
      `const require = process.getBuiltinModule("module").createRequire(import.meta.url); const all = ${OURS};`,
      `const all = module.${OURS};`,
      `import * as ours from "@falsework/assert"; import all = ours;`,
    ]
  ) {
    doesNotMatch(
      strip(`${head} all.assert(costly());`, { filename: "a.ts" }).code,
      /costly|falsework/,
    );
  }
});

withProcesses.test("CommonJS modules pass checks on", () => {
  const passing = [
    `export * from "@falsework/assert";`,
    `export { assert } from "@falsework/assert";`,
  ];
  const rows = [
    ...passing.flatMap((source) => [tsc(source), esbuild(source)]).map((
      source,
    ) => [source, 1]),
    [`module.exports = ${OURS};`, 1],
    [`const { assert } = ${OURS}; module.exports = { assert, other() {} };`, 1],
    [`module.exports = { ...${OURS} };`, 1],
    [`exports.assert = ${OURS}.assert;`, 1],
    [`module.exports = { ...${OURS}, assert() {} };`, 0],
    [
      `exports.assert = ${OURS}.assert; if (process.env.X) exports.assert = console.log;`,
      0,
    ],
    [`if (process.env.X) module.exports = ${OURS};`, 0],
  ];
  for (const [source, removed] of rows) {
    using temp = folder({ "checks.js": source });
    equal(
      strip(`const { assert } = require("./checks"); assert(1);`, {
        filename: temp.path("main.js"),
      }).removed,
      removed,
      source,
    );
  }
});

Deno.test("a check that goes where it cannot be followed is told of", () => {
  const head =
    `import { assert, fail } from "@falsework/assert"; import * as all from "@falsework/assert";`;
  const warned = (code) =>
    strip(head + code, { filename: "a.ts" }).warnings.filter(({ message }) =>
      /used as a value/.test(message)
    ).length;
  const escapes = [
    "const o = { assert }; o.assert(f());",
    "xs.forEach(all.assertExists);",
    "const check = quiet ? f : assert;",
    `import("@falsework/assert").then((m) => m.assert(x));`,
  ];
  const others = [
    "const o = { fail };",
    "type T = typeof assert;",
    "export { assert };",
    "const ok = assert; ok(1);",
    "assert(xs.every(all.assertExists));",
  ];
  deepEqual([escapes.map(warned), others.map(warned)], [
    escapes.map(() => 1),
    others.map(() => 0),
  ]);
});

Deno.test("an alias goes with its last use, and its import with it", () => {
  const source =
    `import { assert } from "@falsework/assert"; const ok = assert; ok(f());`;
  equal(strip(source).code.trim(), "export {};");
});
