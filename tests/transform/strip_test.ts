import {
  deepEqual,
  doesNotMatch,
  equal,
  match,
  ok,
  throws,
} from "../support/assert.ts";
import { strip } from "@falsework/assert/transform";
import { evaluate } from "../support/evaluate.ts";
import { withProcesses } from "../support/needs.ts";
import { folder } from "../support/process.ts";

const NAMES =
  "addInvariant, assert, assertEquals, assertRejects, assertThat, assertThrows, assumeExists, classInvariant, contract, DEBUG, debugOnly, fail, invariant, post, pre";
const HEAD = `import { ${NAMES} } from "@falsework/assert";\n`;
const lines = (text) => text.split(/\r\n|\n/).length;

/** Strips, and runs the result against the debug build, where a call that was missed would throw. */
async function stripped(source, printed, options = {}, mode = "debug") {
  const result = strip(source, { filename: "main.ts", ...options });
  deepEqual(await evaluate(result.code, mode), printed, result.code);
  equal(lines(result.code), lines(source));
  equal(
    strip(result.code, { filename: "main.ts", ...options }).code,
    result.code,
  );
  return result;
}

// Every `GONE` must be gone: running one is a ReferenceError.
const REMOVED = {
  "the body of if": ["if (print(0)) assert(GONE); print(1);", 0, 1],
  "the body of else": ["if (1) print(1); else assert(GONE); print(2)", 1, 2],
  "the body of a loop": [
    "for (let i = 0; i < 2; i++) assert(GONE); do assert(GONE); while (0); print(1)",
    1,
  ],
  "the body of a label": ["a: assert(GONE); print(1)", 1],
  "a case": ["switch (1) { case 1: assert(GONE)\ncase 2: print(2) }", 2],
  "before a parenthesis": ["let a = 1\nassert(GONE)\n;(() => print(a))()", 1],
  "before a bracket": [
    "let a = {}\nassert(GONE);\n[1].forEach((x) => print(x))",
    1,
  ],
  "before a backtick": [
    "if (1) print(1)\nassert(GONE);\nassert(GONE);\n`a`.length",
    1,
  ],
  "an arrow's body": [
    "[1].forEach((i) => assert(GONE)); print((() => assert(GONE))())",
    undefined,
  ],
  "a return": ["print((() => { return assert(\nGONE) })())", undefined],
  "an operand": [
    "print(1 && assert(GONE), typeof(assert)(GONE), (assert(GONE), 2))",
    undefined,
    "undefined",
    2,
  ],
  "an operand that starts a line": [
    "print(1)\nassert(GONE, undefined) ?? print(2)",
    1,
    2,
  ],
  "a shadowed undefined": [
    "print(((undefined) => assert(GONE))(1))",
    undefined,
  ],
  "type syntax": [
    "assert!(GONE); (assert as any)(GONE); assert?.(GONE); void assert(GONE); assertEquals<1>(\nGONE, 1) as void; print(1)",
    1,
  ],
  "an escaped name": ["\\u0061ssert(GONE); print(1)", 1],
  "an awaited check": [
    "await assertRejects(GONE()); print(await assertRejects(() => GONE()))",
    undefined,
  ],
  "a promise that is used": [
    "print(0)\nawait assertRejects(GONE()).then(() => print(1))\nassertThat(GONE()).resolves().then(print)\nawait 0",
    0,
    1,
    undefined,
  ],
  "a result": ["print(assertThrows(\nGONE\n) as unknown)", undefined],
  "a chain": [
    "assertThat(GONE)\n.not.isZero(GONE).has('a', (a) => a.isZero())?.because(GONE); print(1)",
    1,
  ],
  "copies and lazy effects": [
    `assert(GONE.slice().sort()[0] > 0); assert([...GONE].reverse().pop()); assert(new Set(GONE).add(1)); assert(GONE.keys().next());
     assert(GONE.reduce((all, x) => (all.push(x), all), [])); assert(GONE.every(() => { let n = 0; return n++ }));
     debugOnly(() => { GONE++ }); invariant(() => GONE.pop()); assert(DEBUG && GONE++); assert(1, { message: () => GONE++ }); print(1)`,
    1,
  ],
  "assumeExists": [
    `const o = { m() { return this } }, n = null
     print(assumeExists(1 + 2, GONE) * 2, assumeExists(o.m)(), assumeExists((0, 4)), assumeExists(assumeExists({ a: 5 })).a)
     assumeExists([1]).forEach(() => print((() => { return assumeExists(
       7, GONE) })()))
     try { assumeExists(n?.a).b } catch { print(8) }`,
    6,
    undefined,
    4,
    5,
    7,
    8,
  ],
  "a deleted assumeExists": [
    "const o = { a: 1 }; delete assumeExists(o.a, GONE); print(o.a)",
    1,
  ],
  "contract": [
    "const f = (x) => x; print(contract(f, { requires: GONE }) === f)\ncontract(function () { print(1) }, GONE)()",
    true,
    1,
  ],
  "decorators": [
    `@classInvariant(GONE) export class A { a = 1
       @pre(GONE) @post(GONE) ["m"]() { return 2 }
       b = 3
       @pre(GONE) *g() {} }
     const positive = pre(GONE); class B { @positive m() { return 4 } }
     print(new A().a, new A().m(), new A().b, new B().m())`,
    1,
    2,
    3,
    4,
  ],
  "addInvariant": [
    `class A { #a = 1; static { addInvariant(this, (a) => a.#a > GONE, "GONE") } m() { return this.#a } }
     addInvariant(A, (a) => GONE(a)); print(new A().m())`,
    1,
  ],
  "a dead branch": [
    "if (DEBUG) { var n = 1, { m } = GONE; GONE(); } else print(1); print(n, m)",
    1,
    undefined,
    undefined,
  ],
  "a live branch": [
    "let a = 1\nif (!DEBUG) a = 2\nelse GONE\n;[a].forEach((x) => print(x)); if (a) if (DEBUG) GONE; else print(3); else print(4)",
    2,
    3,
  ],
  "conditions": [
    `DEBUG && GONE(); print(DEBUG ? GONE : 1, DEBUG || 2, (!DEBUG && 3), { DEBUG }.DEBUG); while (DEBUG) GONE; for (var i = 4; DEBUG;) GONE;
     if (print(i) && DEBUG) GONE; if (DEBUG === true) GONE; if (print(5) && DEBUG && GONE) GONE; else if (!DEBUG || GONE) print(6)`,
    1,
    2,
    3,
    false,
    4,
    5,
    6,
  ],
  "a constant that holds a check": [
    "const keep = assert; keep(GONE); print(typeof keep); export { assert }",
    "function",
  ],
  "a scope that ends": [
    "{ let assert } function f(a = assert(GONE)) { var assert } f(); switch (assert(GONE)) { case 1: let assert } print(1)",
    1,
  ],
};
for (const [name, [source, ...printed]] of Object.entries(REMOVED)) {
  Deno.test(`strip: ${name}`, async () => {
    const { code, warnings } = await stripped(HEAD + source, printed);
    doesNotMatch(code, /GONE/);
    deepEqual(warnings, []);
  });
}

Deno.test("strip follows imports in every form", async () => {
  const { code, removed } = await stripped(
    `ok(GONE); d.assert(GONE); d["assertEquals"](GONE); const { invariant: holds } = d; holds(GONE);
     const { requires } = await import("@falsework/assert"); requires(GONE); print(1);
     import { assert as ok } from "@falsework/assert"; import * as d from "@falsework/assert";`,
    [1],
  );
  equal(removed, 5);
  doesNotMatch(code, /GONE|as ok/);
});

Deno.test("an `await import` that only checks used goes, and its wait stays", async () => {
  const load = `await import("@falsework/assert")`;
  for (
    const statements of [
      `const { assert } = ${load}; assert(GONE);`,
      `const a = 1, fw = ${load}, b = 2; fw.assert(GONE);`,
      `const fw = ${load}; const { assert } = fw; assert(GONE);`,
      `const assert = (${load}).assert\nassert(GONE);`,
      `const { DEBUG } =\n${load}; if (DEBUG) GONE;`,
      `(${load}).assert(GONE);`,
      `const { debug } = await import("@falsework/assert/log"); debug(GONE);`,
    ]
  ) {
    const { code } = await stripped(
      `async function f() { ${statements} print(2); } const done = f(); print(1); await done;`,
      [1, 2],
    );
    doesNotMatch(code, /GONE|import/);
  }
  for (
    const statements of [
      `const { assert, fail } = ${load}; assert(GONE); print(+!!fail);`,
      `const { assert, ...rest } = ${load}; assert(GONE); print(+rest.DEBUG);`,
      `const fw = ${load}; fw.assert(GONE); print(+("assert" in fw));`,
    ]
  ) await stripped(statements, [1]);
});

Deno.test("a check that is reached in a roundabout way goes, or is warned of", () => {
  const name = `"@falsework/assert"`, ns = `import * as ns from ${name};`;
  const made = `import { createRequire } from "node:module";`;
  for (
    const source of [
      `${ns} import a = ns.assert; a(GONE);`,
      `${ns} import fw = ns; import a = fw.assert; a(GONE);`,
      `${made} createRequire(import.meta.url)(\n${name},\n).assert(GONE);`,
      `${made} const load = createRequire(import.meta.url), { assert } = load(${name}); assert(GONE);`,
    ]
  ) {
    const { code, removed, warnings } = strip(source);
    deepEqual(
      [code.includes("GONE"), removed, warnings],
      [false, 1, []],
      source,
    );
  }
  for (
    const source of [
      `let x; x = require(${name}); x.assert(a);`,
      `let x = require(${name}); x.assert(a); x = null;`,
      `let { assert } = require(${name}); assert(a); assert = null;`,
      `let x; x ??= await import(${name}); x.assert(a);`,
      `let log; log = require("@falsework/assert/log"); log.debug(a);`,
      `const [x] = await Promise.all([import(${name})]); x.assert(a);`,
      `${ns} ns[which](a);`,
      `${ns} namespace N { export import b = ns.assert } N.b(a);`,
      `${ns} function f(check = ns.assert) { check(a) }`,
    ]
  ) {
    match(
      strip(source).warnings[0]?.message ?? source,
      /calls cannot be found/,
    );
  }
  deepEqual(
    strip(`let x; x = require("@falsework/assert/always");`).warnings,
    [],
  );
});

Deno.test("a check whose failure the program relies on is warned of, ours as another's", () => {
  const heads = [HEAD, `import assert from "node:assert";`];
  for (
    const body of [
      "function f(x) { if (x) return 1; assert(false) }",
      "switch (x) { default: assert(!'reached') }",
      "x || assert(0, 'why')",
      "try { assert(x); ok() } catch { bad() }",
      "try { xs.forEach((x) => { assert(x) }) } catch {}",
      "try { await (async () => { assert(x) })() } catch {}",
      "function f() { try { assert(x) } finally { return 1 } }",
      "load().then((x) => { assert(x) }).catch(() => fallback)",
      "function f() { try { assert(x) } catch (e) { if (e instanceof AssertionError) return 400; throw e } }",
      "try { assert(x) } catch (e) { if (!isKnown(e)) throw e }",
      "try { assert(x) } catch (e) { throw new BadRequest(e.message) }",
      "for (;;) try { assert(x) } catch (e) { switch (e.name) { case 'A': continue } throw e }",
    ]
  ) {
    const [ours, theirs] = heads.map((head) =>
      strip(head + body, { also: ["node:assert"] })
    );
    deepEqual(
      [ours.removed, theirs.removed, theirs.warnings.length],
      [1, 0, 1],
      body,
    );
    match(ours.warnings[0].message, /@falsework\/assert\/always/);
  }
  match(strip(`${HEAD}assert(false)`).warnings[0].message, /`unreachable\(\)`/);
  for (
    const body of [
      "try { assert(x) } catch (e) { undo(); throw e }",
      "try { assert(x) } catch (e) { next(e) }",
      "try { assert(x) } catch (e) { if (a) { undo(); throw e } else throw new Error('x', { cause: e }) }",
      "function f() { try { assert(x) } catch (e) { if (e.code === 'ENOENT' || e instanceof SyntaxError) return; throw e } }",
      "try { assert(x) } catch (e) { if (!(e instanceof Deno.errors.NotFound)) throw e }",
      "try { assert(x) } catch { process.exit(1) }",
      "try { assert(x) } finally { close() }",
      "try { setTimeout(() => assert(x)) } catch {}",
      "try { (async () => assert(x))() } catch {}",
      "(async () => { assert(x) })().catch(console.error)",
      "debugOnly(() => { try { assert(false) } catch {} })",
    ]
  ) deepEqual(strip(HEAD + body).warnings, [], body);
});

Deno.test("a chain that is kept as a value still takes steps", async () => {
  const { code } = await stripped(
    `${HEAD}const that = (n) => assertThat(n, GONE).isPositive(); that(1).isZero();
     const c = assertThat(GONE); c.isZero(GONE); print((await c.hasBodyIncluding(GONE), 1));`,
    [1],
    {},
    "release",
  );
  doesNotMatch(code, /GONE/);
});

Deno.test("strip goes by scope, never by spelling", async () => {
  const uses = [
    "((assert) => assert(1))(print)",
    "{ const assert = print; assert(1) }",
    "{ assert(1); function assert(x) { print(x) } }",
    "(() => { { var assert = print } assert(1) })()",
    "try { throw print } catch (assert) { assert(1) }",
    "for (const [{ a: assert = 0 }] of [[{ a: print }]]) assert(1)",
    "({ assert(x) { print(x) } }).assert(1)",
    "(function assert(x) { x ? print(x) : assert(1) })()",
    "new class { constructor(private assert) { assert(1) } }(print)",
    "namespace N { export const assert = print; assert(1) }",
    "((DEBUG) => { if (DEBUG) print(1) })(true)",
    "try { fail() } catch { print(1) }",
  ];
  for (const use of uses) {
    equal((await stripped(HEAD + use, [1])).removed, 0, use);
  }
  for (
    const from of [
      "node:assert",
      "@falsework/assert/always",
      "@falsework/assert/debug",
      "@falsework/assertion",
    ]
  ) {
    const source = `import { assert } from "${from}"; assert(x);`;
    equal(strip(source).code, source);
  }
});

Deno.test("a call with a side effect stays, with a warning", async () => {
  const effects = [
    "job = q.pop()",
    "i++ < 9",
    "seen.delete(1)",
    "delete o.a",
    "q.sort()",
    "Object.assign(o, {})",
    "q.every((x) => seen.add(x))",
    "q.every(() => ++i)",
    "Array.prototype.pop.call(q)",
    "q.every(() => { for (job of q); return true })",
    "q.every((x) => { { let job } return job = x })",
    "q.every((x) => { let list = []; list = q; return list.push(x) })",
  ];
  for (const effect of effects) {
    const source =
      `${HEAD}let job, i = 0, q = [1], seen = new Set([1]), o = {};\n  assert(${effect}); print(job, i, q, [...seen]);`;
    const { warnings: [{ file, line, column, message }], removed } =
      await stripped(source, await evaluate(source, "debug"));
    deepEqual([file, line, column, removed], ["main.ts", 3, 3, 0]);
    match(message, /^assert\(…\) stays: `.+` has a side effect$/);
  }
  match(
    strip(`${HEAD}class A { #pop() { assert(this.#pop()) } }`).warnings[0]
      .message,
    /side effect/,
  );
  match(
    strip(`${HEAD}assumeExists(...pair)`).warnings[0].message,
    /not written out/,
  );
});

Deno.test("an import goes with its last use, and no other does", async () => {
  const from =
    `from "data:text/javascript,export default 1;export const a = 2, b = 3"`;
  const rows = [
    [`import d, { a, b } ${from}; assert(d + a); print(b)`, 3],
    [`import d, { a, b } ${from}; assert(a + b); print(d)`, 1],
    [`import d, * as all ${from}; assert(d); print(all.a)`, 2],
    [`import d, * as all ${from}; assert(all); print(d)`, 1],
    [
      `import { a /* , */ , b, } ${from}; assert(b); print({ a }.a); (b) => b`,
      2,
    ],
    [`import { a } ${from}; assert(a); export { a }; print(a)`, 2],
    [
      `import { no } from "./missing.ts"; assert(no); if (DEBUG) no(); print(1)`,
      1,
    ],
  ];
  for (const [source, printed] of rows) {
    await stripped(HEAD + source, [printed]);
  }
  const kept =
    `import "./x.ts"; import { idle } from "./y.ts"; import React from "react";`;
  equal(
    strip(`${HEAD}${kept} assert(React); <a/>`, { filename: "a.tsx" }).code,
    `\n${kept}  <a/>`,
  );
});

Deno.test("lines and licence comments stay", async () => {
  const { code } = await stripped(
    `/*! top */${HEAD}assert(\n  /** @license MIT */ GONE, // gone\n  //! also\n);\nprint(new Error().stack.match(/:(\\d+):\\d+$/m)[1]);`,
    ["6"],
  );
  match(code, /top[^]*@license MIT[^]*\/\/! also/);
  doesNotMatch(code, /gone/i);
});

Deno.test("every syntax and encoding keeps its offsets", async () => {
  const check = `assert(GONE);`,
    head = `import { assert } from "@falsework/assert";`;
  const bodies = {
    "a.ts":
      `using r = null; const x = <number> (1 satisfies number); ${check} print("😀é", x);`,
    "a.mts": `const e = "😀😀"; ${check} print(e);`,
    "a.js": `/* 😀 */ ${check} print(1);`,
    "a.jsx": `const f = () => <a b="😀">it's</a>; ${check} print(1);`,
    "a.tsx": `const f = <T,>(x: T) => <a>{x}</a>; ${check} print(1);`,
  };
  for (const [filename, body] of Object.entries(bodies)) {
    for (
      const start of ["", "\ufeff", "#!/usr/bin/env deno\r\n", "\ufeff#!deno\n"]
    ) {
      const { code } = strip(`${start}${head}\r\n${body}\r\n`, { filename });
      const mark = filename === "a.mts" ? "" : "export {};";
      equal(code, `${start}${mark}\r\n${body.replace(check, "")}\r\n`);
      ok(
        (await evaluate(
          code.replace("\ufeff", ""),
          "debug",
          filename.endsWith("x") ? "tsx" : "typescript",
        )).length,
      );
    }
  }
});

Deno.test("log calls go by level and channel, and hasTag by the tags", () => {
  const source =
    `import * as log from "@falsework/assert/log"; import { hasTag } from "@falsework/assert/tags";
    const io = log.channel("io"); log.configure(A); log.debug(B); log.warn(C); io.warn(D); io.debug(E); log.channel("db").error(F); log.channel(x).warn(G);
    if (hasTag("pro")) H; else I; if (hasTag("linux")) J; if (hasTag("debug")) K; if (hasTag("release")) L; if (hasTag(x)) M;`;
  const left = (options) =>
    strip(source, options).code.match(/\b[A-Z]\b/g).join("");
  equal(left({}), "IJLM");
  equal(left({ log: "info", tags: ["pro"], platform: ["darwin"] }), "ACHLM");
  equal(left({ log: "info", channels: ["io"] }), "ACDGIJLM");
  doesNotMatch(strip(source).code, /log|io/);
  throws(() => strip(source, { log: "loud" }), /unknown log level "loud"/);
});

Deno.test("strip follows re-exports, aliases and copies on disk", () => {
  using temp = folder({
    "deno.json": {
      imports: { "@/": "./lib/", checks: "jsr:@falsework/assert@^0.1" },
    },
    "lib/deps.ts": `export * from "./more.ts"; export function assertLess() {}`,
    "lib/more.ts":
      `export * from "checks"; export * from "./deps.ts"; export * as d from "npm:@falsework/assert@0";
      import { assert } from "checks"; import { channel } from "checks/log";
      export { assert as ok }; export default assert; export const io = channel("io");
      export { assert as always } from "checks/always";`,
  });
  const { code, removed } = strip(
    `import { assert, assertLess, ok, d, io, always } from "@/deps.ts"; import sure from "./lib/more";
     assert(A); assertLess(B); ok(C); d.assert(D); io.info(E); always(F); sure(G);`,
    { filename: temp.path("main.ts") },
  );
  deepEqual([code.match(/\b[A-Z]\b/g), removed], [["B", "F"], 5]);
});

Deno.test("also takes other packages' assertions, but none that the program leans on", async () => {
  const also = ["@std/assert", "node:assert", "tiny-invariant"];
  const head =
    `import n, { ok } from "node:assert/strict"; import invariant from "npm:tiny-invariant@1"; import * as s from "jsr:@std/assert@1"; import { assert } from "@std/assert/assert";`;
  const gone =
    `${head} n(GONE); n.strict.equal(GONE, 1); ok(GONE); invariant(GONE); s.assertEquals(1, GONE); print(1) && assert(GONE); await s.assertRejects(() => GONE());`;
  equal((await stripped(gone, [1], { also })).removed, 7);
  const kept = [
    "n.fail()",
    "s.unreachable()",
    "assert(false)",
    "ok(!'why')",
    "invariant(0, m)",
    "n(x && false)",
    "s.assertEquals(1, 2)",
    "e = s.assertThrows(f)",
    "if (s.equal(a, b)) go()",
    "n.throws(() => i++)",
  ];
  for (const call of kept) {
    const { code, warnings } = strip(head + call, { also });
    deepEqual([code, warnings.length], [head + call, 1]);
  }
  for (
    const filename of [
      "a_test.ts",
      "a.test.js",
      "a.spec.ts",
      "test.ts",
      "tests/helper.ts",
      "src/__tests__/a.ts",
    ]
  ) {
    equal(strip(gone, { filename, also }).code, gone);
  }
  equal(strip(`${gone} Deno.test(f)`, { also }).removed, 0);
  equal(strip(gone, { filename: "src/latest.ts", also }).removed, 7);
  equal(strip(gone).code, gone);
});

Deno.test("the source map leads back to the column", async () => {
  const { SourceMap } = await import("node:module");
  const { code, map } = strip(`${HEAD}assert(a); boom();`, {
    filename: "a.ts",
  });
  const entry = new SourceMap(JSON.parse(JSON.stringify(map))).findEntry(
    1,
    code.split("\n")[1].indexOf("boom"),
  );
  deepEqual([entry.originalSource, entry.originalLine, entry.originalColumn], [
    "a.ts",
    1,
    11,
  ]);
});

withProcesses.test("bad sources are refused by name", () => {
  const refuses = (source, pattern) =>
    throws(() => strip(source, { filename: "a.ts" }), pattern);
  refuses(`${HEAD}"😀"; let = = 1`, /a\.ts:2:13: /);
  refuses(HEAD + " ".repeat(50_000_000), /a\.ts: .*over 50 MB/);
  refuses(
    HEAD + "`${".repeat(990) + "a" + "}`".repeat(990),
    /nested too deeply/,
  );
  refuses(HEAD + "[".repeat(1490) + "]".repeat(1490), /nested too deeply/);
  const n = 50_000;
  for (
    const deep of [
      "f(')',".repeat(n),
      "!".repeat(n),
      "a=>".repeat(n),
      "if(a){}\nelse ".repeat(n),
      `let a:${"A<B,".repeat(n)}`,
      `a${"+a".repeat(n)}+`,
    ]
  ) {
    refuses(`${HEAD}${deep}a`, /a\.ts(: it is nested too deeply|:\d+:\d+: )/);
  }
  equal(strip(`${HEAD}${"go()\n".repeat(2000)}assert(a)`).removed, 1);
});

Deno.test("a file that cannot hold our calls is not parsed", () => {
  const source =
    `import { assert } from "./other.ts"; assert( this is not code`;
  equal(strip(source).code, source);
});
