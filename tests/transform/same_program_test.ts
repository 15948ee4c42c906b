// Programs that stripping could change. Each runs as written, and then stripped: plain, and bundled and minified.

import { deepEqual, doesNotMatch, equal, match } from "../support/assert.ts";
import { build, stop } from "npm:esbuild@^0.28.2";
import { explain, strip } from "@falsework/assert/transform";
import { evaluate } from "../support/evaluate.ts";
import { withProcesses } from "../support/needs.ts";
import { folder } from "../support/process.ts";

const HEAD =
  `import { assert, assertDoesNotReject, assertDoesNotThrow, assertThrows, assertEventually, assertRejects, assertThat, assumeExists, classInvariant, contract, DEBUG } from "@falsework/assert"; import n from "node:assert";\n`;
const options = { filename: "main.ts", also: ["node:assert"] };
const GATE =
  `const ready = new Promise((go) => setTimeout(go, 1)).then(() => print("ready")), sound = async () => 1;`;
const BROKEN =
  `const broken = new Promise((_, no) => setTimeout(() => no(print("rejected")), 1));`;
const OTHER = `queueMicrotask(() => print("other"));`;

const REMOVED = [
  `/* @__PURE__ */ assert(1, "GONE");\nprint(1);`,
  `/*#__PURE__*/ /* why */ assert(1, "GONE"); print(1);`,
  `/* @__PURE__ */ (assumeExists(print(1), "GONE"));`,
  `/* @__NO_SIDE_EFFECTS__ */ assert(1, "GONE"); function f() { print(1) } f();`,
  `print(typeof (() => { return @classInvariant(\n() => "GONE",\n) class C {} })());`,
  `try { throw @classInvariant(() => "GONE")\nclass {} } catch (C) { print(typeof C) }`,
  `${GATE} assert(await ready, "GONE"); print("used");`,
  `${GATE} const o = { ready }; n.equal(await o.ready, "ready", "GONE"); print("used");`,
  `${GATE} assert(!ready || await Promise.all([ready, sound("GONE")])); print("used");`,
  `${OTHER} await assertEventually(() => "GONE"); print("next");`,
  `${OTHER} assert(await (async () => "GONE")()); print("next");`,
  `${OTHER} await n.rejects(async () => { throw "GONE" }); print("next");`,
  `${BROKEN} await assertRejects(broken, "GONE"); print("next");`,
  `${BROKEN} await assertThat(broken, "GONE").rejects(); print("next");`,
  `${BROKEN} await n.rejects(broken, () => !!"GONE"); print("next");`,
  ...[
    "then(() => 'GONE')",
    "finally(() => 'GONE')",
    "then(() => 'GONE', () => 1)",
    "catch(() => 'GONE')",
  ].map((step) =>
    `${BROKEN} const work = async () => { assert(await broken.${step}) }; await work().then(() => print("passed"), () => print("threw"));`
  ),
  `${GATE} await assertDoesNotReject(ready, "GONE"); print("next");`,
  ...[
    `assertRejects(() => broken, "GONE")`,
    `assertRejects(async () => { await broken }, "GONE")`,
    `assertRejects(function () { return broken.then(() => "GONE") })`,
    `assertRejects(async () => String(await broken, "GONE"))`,
    `assertThat(() => Promise.all([broken]), "GONE").rejects()`,
    `n.rejects(() => broken, () => !!"GONE")`,
  ].map((check) => `${BROKEN} await ${check}; print("next");`),
  ...[
    `assert(await pending.get("a"), "GONE")`,
    `assert(await [ready].at(-1), "GONE")`,
    `assert(await Promise.all(pending.values()), "GONE")`,
    `await assertThat(pending.get("a"), "GONE").resolves()`,
    `await assertDoesNotReject(() => pending.get("a"), "GONE")`,
    `await (async (jobs: Map<string, unknown>) => assert(await jobs.get("a"), "GONE"))(pending)`,
  ].map((check) =>
    `${GATE} const pending = new Map([["a", ready]]); ${check}; print("used");`
  ),
  `const db = { get: async () => 1 }; assert(await db.get("GONE")); print(1);`,
  `await assertRejects(async () => { const own = Promise.reject("GONE"); await own }); print(1);`,
  `const o = Object.freeze({ a: 1 }); assertThrows(() => { o.a = "GONE" }); assertDoesNotThrow(() => { let a; a = "GONE" }); print(o.a);`,
  `const keys = new Set().keys(); { const keys = Object.keys({ a: 1 }); assert(keys.some(Boolean) && [...keys] && keys.values().some(Boolean), "GONE") } print(1);`,
  `import { Buffer } from "node:buffer"; assert(Buffer.from("abcd").length && !globalThis.b?.readInt32LE(0), "GONE"); print(1);`,
  `n.strict.equal(1, 1, "GONE"); n.notEqual(1, -1, "GONE"); n.match("a", /a/, "GONE"); print(1);`,
  `import * as Big from "data:text/javascript,export const add = (a, b) => a + b"; assert(Big.add(1, 2), "GONE"); print(1);`,
  `import Big from "data:text/javascript,export default class { static add(a, b) { return a + b } }"; assert(Big.add(1, 2), "GONE"); print(1);`,
  `const re = /a/; assert(re.test("a") && /a/g.test("a") && new Uint8Array(2).fill(1) && [1].values().map(String).next(), "GONE"); print(1);`,
  `let f = DEBUG && !"GONE" ? 1 : () => {}\n[1].forEach((x) => print(x))`,
  `let i = 0, f = DEBUG && "GONE" && i++ // c\n[1].forEach((x) => print(x))`,
  `class A { f = DEBUG && !"GONE" ? 1 : () => {}\n["g"] = 2 } print(new A().g)`,
  `const f = contract(() => 1, { message: "GONE" }), { C = assumeExists(class {}) } = {}; print(f.name === "f", C.name === "C");`,
  `const o = { m() { return this } }; print(assumeExists(assumeExists(o.m, "GONE"))(), assumeExists(DEBUG ? o.m : o.m)\`\`);`,
  `try { typeof assumeExists(nowhere, "GONE") } catch { print(1) }`,
];

const KEPT = [
  ...[
    `try { n(age < 60); print("cached") } catch { print("expired") }`,
    `try { [age].forEach((a) => n.ok(a < 60)) } catch (e) { if (!e.code) throw e; print("expired") }`,
    `await Promise.resolve().then(() => { n.equal(age, 1) }).catch(() => print("expired"))`,
    `function f(e) { n.ifError(e) } try { f(new Error("io")) } catch (e) { print(e.name) }`,
    `function f() { n(age < 60, new RangeError()) } try { f() } catch (e) { print(e.name) }`,
  ].map((body) => `const age = 99; ${body}`),
  ...[
    "it[Symbol.iterator]().next()",
    "it.map(String).next()",
    "Iterator.from(it).drop(1).next()",
    "it.take(1).toArray()",
    "it.some((x) => x > 1)",
    "it.map(String).find(Boolean)",
    "[...it].length",
    "Array.from(it)",
    "new Set(it).size",
    "new Uint8Array(bytes.buffer).fill(7)",
    "!new DataView(bytes.buffer).setUint8(0, 7)",
    "Buffer.from(bytes.buffer).fill(7)",
    "reader.read()",
    "Reflect.apply(it.next, it, [])",
    "Reflect.apply(bytes.fill, bytes, [7])",
    "bytes.writeUInt32BE(1)",
    "bytes.slice(1).writeUInt8(1)",
    "Buffer.from('a').copy(bytes)",
    "re.test('aa')",
    "o.sticky.exec('aa')",
  ].map((effect) =>
    `import { Buffer } from "node:buffer";
     const it = [1, 2, 3].values(), bytes = Buffer.alloc(4), re = /a/g, o = { sticky: new RegExp("a", "y") };
     const reader = ReadableStream.from([1, 2]).getReader();
     assert(${effect});
     print([...it], [...bytes], re.lastIndex, o.sticky.lastIndex, await reader.read());`
  ),
  `function* count() { yield 1; yield 2 } const it = count(); assert(it.every(Boolean)); print([...it]);`,
  ...["readInt32(false)", "readInt32(littleEndian)", "readBytes(4)"].map((
    read,
  ) =>
    `const littleEndian = true, r = { at: 0, readInt32() { return ++this.at }, readBytes() { return ++this.at } }; assert(r.${read} === 1); print(r.at);`
  ),
  `${GATE} assert(Number("0") || await ready); print("used");`,
  `${GATE} print(assumeExists(1, await ready));`,
  `${BROKEN} const chain = assertThat(broken); await chain.rejects(); print("next");`,
];

async function minified(contents) {
  const { outputFiles: [{ text }] } = await build({
    stdin: { contents, loader: "ts" },
    bundle: true,
    minify: true,
    write: false,
    format: "esm",
    target: "es2022",
    external: ["node:*", "data:*", "@falsework/*"],
  });
  return text;
}

/** Holds that a program prints the same once stripped, and gives the stripping. */
async function same(body, prepare = (source) => source) {
  const source = HEAD + body, printed = await evaluate(source, "debug");
  const result = strip(prepare(source), options);
  for (const code of [result.code, await minified(result.code)]) {
    deepEqual(await evaluate(code, "release"), printed, `${body}\n${code}`);
  }
  return result;
}

withProcesses.test("what is removed leaves the same program, explained first or not", async () => {
  try {
    for (const body of REMOVED) {
      for (
        const prepare of [undefined, (source) => explain(source, options).code]
      ) {
        const { code, warnings } = await same(body, prepare);
        deepEqual(warnings, [], body);
        doesNotMatch(code, /GONE/);
      }
    }
  } finally {
    await stop();
  }
});

withProcesses.test("what the program leans on stays, with a warning", async () => {
  try {
    for (const body of KEPT) {
      const { warnings, removed } = await same(body);
      deepEqual([warnings.length > 0, removed], [true, 0], body);
      equal(
        strip(explain(HEAD + body, options).code, options).removed,
        0,
        body,
      );
    }
  } finally {
    await stop();
  }
});

Deno.test("a release build that is not stripped waits for a promise, and handles its rejection", async () => {
  for (
    const check of ["assertRejects(broken)", "assertThat(broken).rejects()"]
  ) {
    deepEqual(
      await evaluate(
        `${HEAD}${BROKEN} await ${check}; print("next")`,
        "release",
      ),
      ["rejected", "next"],
    );
  }
});

Deno.test("a function that only the debug build calls stays with a warning, if the program would miss it", async () => {
  for (
    const check of [
      `assertDoesNotThrow(() => { seen = JSON.parse("1") })`,
      `assertThat(() => seen++).doesNotThrow()`,
      `await assertDoesNotReject(async () => { seen = await 1 })`,
      `assertThrows(() => { seen++; JSON.parse("{") })`,
      `await assertRejects(async () => { await job; throw 1 })`,
    ]
  ) {
    const source =
      `${HEAD}let seen = 0; const job = { then: (go) => go(seen++) }; ${check}; print(seen);`;
    deepEqual(
      [await evaluate(source, "debug"), await evaluate(source, "release")],
      [[1], [0]],
      check,
    );
    const { removed, warnings } = strip(source);
    deepEqual([removed, warnings.length], [0, 1], check);
  }
});

Deno.test("the user's own variable is no temporary, whatever its name", () => {
  const { code } = explain(`${HEAD}let _fw0; assert(_fw0 = 1);`);
  match(strip(code).warnings[0].message, /`_fw0 = 1` has a side effect/);
});

Deno.test("annotations for other tools go with their code", () => {
  const { code } = strip(
    `// @ts-types="./a.d.ts"\nimport { a } from "./a.js";\nimport { b } from "./b.js";\n${HEAD}// why\n// @ts-expect-error\nassert(a);\nb();`,
  );
  equal(
    code,
    `\n\nimport { b } from "./b.js";\n import n from "node:assert";\n// why\n\n\nb();`,
  );
});

withProcesses.test("on Node, a file stays a module, and gains no directive", async () => {
  const head = `import { assert, DEBUG } from "@falsework/assert";\n`;
  const strict = "console.log(typeof require, function () { return !this }());";
  using temp = folder({
    "package.json": {},
    "a.js": strip(`${head}assert(1); ${strict}`, { filename: "a.js" }).code,
  });
  const { stdout } = await new Deno.Command("node", {
    args: ["--experimental-detect-module", temp.path("a.js")],
    env: { NO_COLOR: "1" },
  }).output();
  equal(new TextDecoder().decode(stdout), "undefined true\n");
  for (
    const start of ["assert(1);", "assert(1)\nassert(2)\n", "if (DEBUG) {}"]
  ) {
    const { code } = strip(
      `${head}function f() { ${start} "use strict"; return !this }`,
      { filename: "a.mjs" },
    );
    equal(new Function(`${code}; return f()`)(), false, code);
  }
});

Deno.test("calls are counted apart from folded constants", () => {
  const { removed, folded } = strip(
    `${HEAD}import { hasTag } from "@falsework/assert/tags"; if (DEBUG || hasTag("a")) go(); assert(1);`,
  );
  deepEqual([removed, folded], [1, 2]);
});
