import { deepEqual } from "../support/assert.ts";
import { walkBindings } from "../../tools/analysis/bindings.ts";
import { importsIn } from "../../tools/analysis/imports.ts";
import { callOf } from "../../tools/analysis/syntax.ts";
import { runParser } from "../../tools/transform/parser.ts";

/** What becomes of the module "m" in a source. */
function fate(source) {
  const { program } = runParser(source, "a.ts"), calls = [];
  const starts = importsIn(program, source)
    .filter(({ specifier }) => specifier === "m")
    .map(({ path }) => ({ path, value: "m" }));
  const { exports, stars, escapes } = walkBindings(program, source, starts, {
    member: (value, name) => `${value}.${name}`,
    use: (flow) => callOf(flow.path) ? void calls.push(flow.value) : flow,
  });
  return [
    ...calls.map((value) => `call ${value}`),
    ...[...exports].filter(([, value]) => value)
      .map(([name, value]) => `export ${value} as ${name}`),
    ...stars.map((value) => `export all of ${value}`),
    ...escapes.map(({ value }) => `escape ${value}`),
  ].join("; ");
}

function expect(expected, sources) {
  deepEqual(
    Object.fromEntries(sources.map((source) => [source, fate(source)])),
    Object.fromEntries(sources.map((source) => [source, expected])),
  );
}

Deno.test("the walk follows every form of import to a call", () => {
  expect("call m.f", [
    `import { f as g } from "m"; g();`,
    `import * as ns from "m"; import a = ns.f; a();`,
    `import ns = require("m"); let { f } = ns; f();`,
    `(await import("m")).f();`,
    `var ns = require("m"); { let ns; } ns.f();`,
    `module.require("m").f();`,
    `const load = require; load("m").f();`,
    `import { createRequire } from "node:module"; createRequire(u)("m").f();`,
    `const load = require("module").createRequire(u); load("m").f();`,
    `var ns = __toESM(require("m")); ns["f"]();`,
  ]);
});

Deno.test("the walk lists what a module exports", () => {
  expect("export m.f as g", [
    `export { f as g } from "m";`,
    `import { f } from "m"; export { f as g };`,
    `export const { f: g } = await import("m");`,
    `import * as ns from "m"; export import g = ns.f;`,
  ]);
  expect("export all of m", [`export * from "m";`]);
});

Deno.test("a value that the walk cannot follow escapes", () => {
  expect("escape m", [
    `let x; x = require("m"); x.f();`,
    `let x = require("m"); x = other; x.f();`,
    `var x = require("m"); var x = other; x.f();`,
    `const { ...rest } = require("m"); rest.f();`,
    `import * as ns from "m"; ns[name]();`,
    `import("m").then(go);`,
    `import * as ns from "m"; namespace N { export const x = ns; }`,
  ]);
});

Deno.test("types, hidden names and dropped values are no uses", () => {
  expect("", [
    `import * as ns from "m"; let a: ns.T, b: typeof ns.f, c: typeof ns;`,
    `import { f } from "m"; function g(f) { f(); } let a: other.f;`,
    `import { type f } from "m"; export type { g } from "m";`,
    `((require, module) => require("m").f(module.require("m")))();`,
    `require("m"); void import("m");`,
  ]);
});
