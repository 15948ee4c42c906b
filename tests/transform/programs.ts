// A seeded generator of TypeScript programs with checks in every syntactic position.
// Each planted check holds the word PLANTED, and passes unless it is inside `fails`.

export const HEAD =
  `import { assert, assertDoesNotReject, assertEquals as same, assertLess, assertRejects, assertThat, assumeExists, classInvariant, contract, DEBUG, debugOnly, invariant, post, pre, requires } from "@falsework/assert"
import * as d from "@falsework/assert"
import type { Imported } from "./types.ts"
import type * as Types from "./types.ts"
import { print, o, sound, soon, gates, fails, steps } from "surroundings"
let n = 0, hidden = 0, f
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
    `assertLess(«typed», 1e9, "PLANTED")`,
    `requires(«typed» >= 0, "PLANTED %d", n)`,
    `assert(typeof «absent» === "undefined", "PLANTED")`,
    `assert!((«typed» >= 0) satisfies boolean, "PLANTED" as const)`,
    `assert(o!.m!<number>() as boolean, "PLANTED")`,
    `d.assertExists<number>(«typed», "PLANTED")`,
  ],
  failing: [
    `assert(«_»«typed» < 0,«_»"PLANTED")`,
    `assertLess(«typed», -1, "PLANTED")`,
    `requires(«typed» < 0, "PLANTED %d", n)`,
    `invariant((): boolean => [«typed»].includes(-1), "PLANTED")`,
    `same([n], [], "PLANTED")`,
    `assert(typeof «absent» !== "undefined", "PLANTED")`,
    `assert(Math.abs.nope(«typed»), "PLANTED")`,
  ],
  failure: [
    "«failing»«end»",
    "«erased»«end» «failing»«end»",
    "«erased»«end» «failing»«end» «erased»«end»",
    "«check»«end» «failing»«end»",
    "«erased»«end» n < 0 || «failing»«end»",
    "«erased»«end» return «failing»«end»",
    "const z: void = «failing»«end»",
    "if (n >= 0) «failing»«end» else «check»«end»",
    "for (const _ of [1]) label: «failing»«end»",
    "[1].forEach(<T,>(_: T): void => «failing»)«end»",
  ],
  typed: [
    "n",
    "n!",
    "(n as number)",
    "(<number>n)",
    "(n satisfies number)",
    "Array.of<number>(n)[0]!",
    "(Math.abs<never>)(n as Types.N)",
  ],
  absent: ["nowhere", "Imported", "Types", "(Imported as any)"],
  // Statements that leave no code. Each § becomes a number of its own.
  erased: [
    "type T§ = number",
    "declare function g§(): void",
    "declare function g§<T>(a: T)",
    "type T§ = { a: 1 }",
    "type T§<A> = A extends 1 ? () => void : typeof n",
    "interface I§ { m(): void«end» a: 1 }",
    "declare const c§: number",
    "declare let c§",
    "declare class C§ { m(): void }",
    "declare enum E§ { A }",
    "let u§: Array<number>",
    "let u§!: () => void",
  ],
  moduleLevel: [
    "«erased»",
    "«erased»",
    'declare module "m§"',
    'declare module "m§" { export function m(): void }',
    "declare global { var g§: number }",
    "declare namespace N§ { const a: 1 }",
    "namespace N§ { export type T = 1 }",
    "namespace N§.M { «erased»«end» «check»«end» export const a = print(«value»)«end» «statements» }",
    "export declare function g§(): void",
    "export type T§ = 1",
    "export type { Imported as T§ }",
    'export type * as T§ from "./types.ts"',
    'import type T§ from "./types.ts"',
    'import { type T§ } from "./types.ts"',
    'import type T§ = require("./types.ts")',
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
    "«typed»",
    `(assumeExists<number>(«value», "PLANTED")! satisfies number)`,
    "((«check») as unknown as number ?? («value»))",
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
    "{ «erased»«end» «simple»«end» }",
    "{ «erased»\n«check»«end» { print(n) } }",
    "{ «erased»\n«check»;\n«joining»\n}",
    "{ «erased»\nif (DEBUG) { «check» } else { hidden++ } }",
    "{ «erased»\nassumeExists<any>(print, 'PLANTED')(n)«end» }",
    "{ function h(a: 1): 1«end» function h(a: 2)«end» function h(this: void, a?: any) { «statements» return a } «check»«end» print(h(1)) }",
    "{ abstract class A<T> { abstract a: T«end» abstract m(): void«end» «decorator» *g() {} declare b: 1«end» k(): 1«end» k() { «statements» return n } } print(new A().k()) }",
    "{ class B extends Object implements Types.I { [key: string]: any«end» constructor(private a = «value») { super(«check»)«end» «check»«end» print(this.a) } } new B() }",
    "{ enum E { A = («check», 1) } «check»«end» print(E.A) }",
    "fails(() => { «failure» });",
    "fails(function (): void { «failure» });",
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
  top: ["«simple»«end»", "«check»«end» «statement»"],
  program: [
    "«moduleLevel»«end» «top»\nsteps.push(async function () { let n = 0, hidden = 0, f\n«step»\n«step»\n«step»\n});\n",
  ],
};

/** Gives `count` pieces of a module, to follow `HEAD`. The same seed gives the same ones. */
export function programs(seed, count) {
  let state = seed, names = 0;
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
    return form.replace(/§/g, () => names++).replace(
      /«(\w+)»/g,
      (_, inner) => expand(inner, depth + 1),
    );
  }
  return Array.from({ length: count }, () => expand("program", 0));
}

/** What a program is run with. */
export function surroundings(printed) {
  const print = (value) => (printed.push(value), value);
  const failures = [];
  return {
    print,
    steps: [],
    /** The errors that `fails` saw, or nothing where there was none. */
    failures,
    fails(run) {
      try {
        run();
        failures.push(undefined);
      } catch (error) {
        failures.push(`${error.name}: ${error.message.split("\n")[0]}`);
      }
    },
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
