// A seeded generator of programs with checks in every syntactic position. Each
// planted check passes and holds the word PLANTED.

export const HEAD =
  `import { assert, assertDoesNotReject, assertEquals as same, assertRejects, assertThat, assumeExists, classInvariant, contract, DEBUG, debugOnly, invariant, post, pre } from "@falsework/assert"
import * as d from "@falsework/assert"
`;

const GRAMMAR = {
  // What may stand between two tokens.
  _: [
    "",
    "",
    " ",
    "\n",
    "\r\n",
    " /* 😀 */ ",
    " // c\n",
    "/*\n*/",
    "/*! licence */",
  ],
  note: [
    "",
    "",
    "",
    "/* @__PURE__ */ ",
    "/*#__PURE__*/",
    "/* @__PURE__ */ /* c */ ",
  ],
  end: [";", "\n", ";\n", " // c\n", "\r\n"],
  check: [
    `assert(«_»n >= 0,«_»"PLANTED")`,
    "same([n],«_»[n], `PLANTED ${n}`)",
    `d«_».assertExists("PLANTED")`,
    `assert?.(o?.m.length === 0 || [n].sort(), "PLANTED",«_»)`,
    `invariant(() => ++hidden, "PLANTED")`,
    `debugOnly(() => { hidden++; assert("PLANTED") })`,
    `assert([n].every((x) => (assert(x >= 0), true)), "PLANTED")`,
  ],
  fn: [
    "() => {}",
    "function () {}",
    "async () => n",
    "contract(«_»«fn»«_», { message: 'PLANTED' })",
    "assumeExists(«fn», 'PLANTED')",
    "DEBUG && !'PLANTED' ? f : «fn»",
  ],
  method: [
    "o.m",
    "o?.m",
    "o['m']",
    "assumeExists(«_»«method»«_», 'PLANTED')",
    "(DEBUG && !'PLANTED' ? o.m : «method»)",
  ],
  value: [
    "n",
    "++n",
    "[n].length",
    `assumeExists(«_»«value»«_», "PLANTED")`,
    `assumeExists((«check», «value»))`,
    "«value» + «value»",
    "«value» * «value»",
    "«value» && «value»",
    "(«value» || «value»)",
    "(«note»«check», «value»)",
    "(«check» ?? («value»))",
    `contract(«_»() => «value», { message: "PLANTED" }«_»)()`,
    `(DEBUG && !"PLANTED" ? -1 :«_»«value»)`,
    "((a = «check») => «value»)()",
    "`${«check»}`.length",
    "({ [«check»]: «value» }).undefined",
    "[typeof«_»(«check»)].length",
    "new (class { a = «check»«end» b = «value»«end» })().b",
  ],
  simple: [
    "«note»«check»",
    "«note»«check»",
    "void «check»",
    `assertThat(n)«_».not.isNegative("PLANTED")`,
    "print(«value»)",
    "n = («value») % 7",
    "n && «check»",
    "DEBUG && «check»",
    "n % 2 ? «check» : print(n)",
    `assumeExists([«value»], "PLANTED").forEach((x) => print(x))`,
    "Array.of(1).forEach(() => «check»)",
    "print(«method»())",
    "f = «fn»; print(f.name === '')",
  ],
  // A line that would carry on the one before it, if it could.
  joining: [
    "[n].map((x) => print(x))",
    "(print(n))",
    "`${print(n)}`",
    "+print(n)",
    "/x/.test(print(n))",
  ],
  classDecorator: [
    `@classInvariant(«_»() => "PLANTED"«_»)`,
    `@d.classInvariant(() => "PLANTED")«_»@classInvariant(() => 1)`,
  ],
  decorator: [
    `@pre(«_»() => "PLANTED")`,
    `@post(() => "PLANTED"«_»)`,
    `@(pre(() => "PLANTED"))«_»@post(() => 1)`,
  ],
  class: [
    "«classDecorator»«_» class { m() { return «value» } }",
    "«classDecorator»«_» class C { a = 1«end» «decorator»«_» m() { return «value» } }",
    "class { a = n«end» «decorator»«_» *g() {} b = n«end» «decorator» m() { «statements» return n } }",
  ],
  statement: [
    "{ «simple»«end» }",
    "«check»«end»",
    "«note»«check»; print(n)«end»",
    "{ n++\n«simple»\n;«joining»\n}",
    "{ f = n\n«check»;\n«joining»\n}",
    "{ f = DEBUG && !'PLANTED' ? f : () => {}\n«joining»\n}",
    "{ f = DEBUG ? 'PLANTED' : async () => {} // c\n«joining»\n}",
    "{ «simple»«end» «simple»«end» }",
    "if («value») «single»",
    "if (n % 2) «single» else «single»",
    "for (const _ of [1, 2]) «single»",
    "for («check»; print(0); «check») ;",
    "do «single» while («check»);",
    "switch (n % 2) { case 0: «statements» default: print('d') }",
    "try { «statements» } finally { «statements» }",
    "print(function () { «statements» return «value» }());",
    "print([...function* () { yield «check»«end» yield assumeExists(«_»«value»)«end» }()]);",
    "print(function () { «check»«end» 'use strict'; return this === undefined }());",
    "print(function () { 'use strict'\n«check»«end» return this === undefined }());",
    "print(new (function () { return «class» }())().m());",
    "try { throw «class» } catch (C) { print(new C().m()) }",
    "{ class S { static { «statements» } } }",
    "{ if (DEBUG) { var v; «check» } v = 1; «statements» }",
    "{ if (!DEBUG) hidden++\nelse «check»\n}",
    "{ const assert = print; assert('own') }",
  ],
  single: [
    "«check»«end»",
    "«note»«check»;",
    "{ «statements» }",
    "print(«value»)«end»",
  ],
  statements: ["", "«statement» ", "«statement» «statement» "],
  // `gate` prints when it settles, so a wait that is lost shows in the order.
  waiting: [
    "assert(«_»await gate«_», 'PLANTED')",
    "assert((await gate) > 0 && await sound('PLANTED'))",
    "assert(n % 2 || await gate, 'PLANTED')",
    "assert(n % 2 ? await sound('PLANTED') : await gate)",
    "assert(!DEBUG && n < 0 || await gate, 'PLANTED')",
    "same(await sound('PLANTED'),«_»await gate)",
    "assert(await Promise.all([gate,«_»sound('PLANTED')]))",
    "assert(await gate.then(() => 'PLANTED'))",
    "assert(await sound(await gate, 'PLANTED'))",
    "assert(await sound('PLANTED'))",
    "assertThat(await gate)«_».isPositive('PLANTED')",
    "await «note»assertDoesNotReject(«_»gate, 'PLANTED')",
    "await assertDoesNotReject(() => sound('PLANTED'))",
    "await assertThat(gate)«_».resolves('PLANTED')",
    "await assertRejects(broken,«_»'PLANTED')",
    "await Promise.all([assertRejects(broken, 'PLANTED')])",
    "await «check»",
    "print(assumeExists(await gate, 'PLANTED'))",
  ],
  step: [
    "«statement»",
    "«statement»",
    "{ const [gate, broken] = gates()\nsoon()\n«waiting»«end» print('next'); await gate }",
    "{ const [gate, broken] = gates(); soon(); await (async () => (print(n), «waiting»))()«end» print('next'); await gate }",
  ],
  program: ["«step»\n«step»\n«step»"],
};

/** Gives the bodies of `count` async functions. The same seed gives the same ones. */
export function programs(seed, count) {
  let state = seed;
  function below(limit) {
    state = Math.imul(state, 1664525) + 1013904223 >>> 0;
    return Math.floor(state / 2 ** 32 * limit);
  }
  function expand(name, depth) {
    const all = GRAMMAR[name];
    const form = all[
      below(
        depth > 6 && name !== "_" ? Math.min(2, all.length - 1) : all.length,
      )
    ];
    return form.replace(/«(\w+)»/g, (_, inner) => expand(inner, depth + 1));
  }
  return Array.from(
    { length: count },
    () => `let n = 0, hidden = 0, f\n${expand("program", 0)}\n`,
  );
}

/** What a program is run with. */
export function surroundings(printed) {
  const print = (value) => (printed.push(value), value);
  return {
    print,
    o: {
      m() {
        return this?.m !== undefined;
      },
    },
    sound: () => Promise.resolve(1),
    soon: () => queueMicrotask(() => print("another task")),
    gates() {
      const gate = (async () => {
        // Longer than any check takes by itself.
        for (let turn = 0; turn < 60; turn++) await 0;
        return print(1);
      })();
      const broken = gate.then(() => Promise.reject(new Error("broken")));
      broken.catch(() => {});
      return [gate, broken];
    },
  };
}
