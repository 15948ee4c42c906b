// Comparing and reporting only observe an instance, wherever its class keeps the state.

import { deepEqual, equal as is, match, ok } from "../support/assert.ts";
import { inspect } from "node:util";
import { stop, transform } from "npm:esbuild@^0.28.2";
import ts from "npm:typescript@5";
import {
  assertContains,
  assertEquals,
  assertNotEquals,
  assertNullish,
  assertObjectMatch,
} from "../../debug.ts";
import { equal } from "../../equal.ts";
import { failure } from "../support/failure.ts";
import { withProcesses } from "../support/needs.ts";
import { fc, samples } from "../support/random.ts";
import { dissenters, faultsOf } from "./verdicts.ts";

/** Where the state is: a declaration, how it is stored and how it is read. */
const STORES = [
  ["", "this.n = n", "this.n"],
  ["", "this.held = new Map([[0, { n }]])", "this.held.get(0).n"],
  ["#n;", "this.#n = n", "this.#n"],
  ["#n; #read() { return this.#n }", "this.#n = n", "this.#read()"],
  ["", "state.set(this, { n })", "state.get(this).n"],
  ["", "state.set(this, n)", "state.get(this)"],
  ["", "state.set(this, n)", "((me) => state.get(me) ?? 0)(this)"],
];
/** The one member that shows it. `$` is the state. */
const WINDOWS = [
  "get value() { @; return $ }",
  "get value() { @; return this.label ? { label: this.label, n: $ } : null }",
  "get value() { return this._value ??= $ }",
  "get value() { return this.memo.value ??= $ }",
  "*[Symbol.iterator]() { @; yield this.label; yield $ }",
  "valueOf() { @; return $ }",
  "toJSON() { @; return { label: this.label, n: $ } }",
  "toString() { @; return `${this.label} ${$}` }",
  "[Symbol.for('nodejs.util.inspect.custom')](_, options, inspect) { @; return `<${inspect($, options)}>` }",
];
/** What a member does beside showing. It takes the place of `@`. */
const EFFECTS = [
  "",
  "",
  "this.reads++",
  "this.log.push(1)",
  "this.seen.add(this.seen.size)",
];
/** Members that show nothing new. */
const EXTRAS = [
  "get area() { return this._area ??= this.label.length ** 2 }",
  "get ticket() { return this.reads++ }",
  "get first() { return this.log.shift() }",
  "get twin() { return Object.assign(Object.create(Object.getPrototypeOf(this)), this) }",
  "get now() { return Math.random() }",
  "get lazy() { return Object.defineProperty(this, 'lazy', { value: 1, configurable: false }).lazy }",
  "get cached() { if (!this.cache.has(1)) this.cache.set(1, [this.label]); return this.cache.get(1)[0] }",
  "get later() { return Promise.reject(this.label) }",
];

function sourceOf([[declaration, store, read], window, effect, extras]) {
  return `const state = new WeakMap();
class Sample {
  ${declaration}
  constructor(n) {
    Object.assign(this, { label: "a", reads: 0, log: [0], memo: {}, seen: new Set(), cache: new Map() });
    ${store};
  }
  ${window.replace("@", effect).replace(/\$(?!\{)/g, read)}
  ${extras.join("\n  ")}
}`;
}

const COMPILERS = {
  native: (source) => source,
  tsc: (source) => ts.transpile(source, { target: ts.ScriptTarget.ES2015 }),
  esbuild: async (source) =>
    (await transform(source, { target: "es2015" })).code,
};

for (const [compiler, compile] of Object.entries(COMPILERS)) {
  const { test } = compiler === "esbuild" ? withProcesses : Deno;
  test(`generated classes are judged rightly and left alone: ${compiler}`, async () => {
    const classes = fc.sample(
      fc.tuple(
        ...[STORES, WINDOWS, EFFECTS].map((list) => fc.constantFrom(...list)),
        fc.subarray(EXTRAS, { maxLength: 3 }),
      ),
      { seed: 2026, numRuns: samples(150) },
    );
    const faults = [];
    for (const source of classes.map(sourceOf)) {
      const Sample = new Function(`${await compile(source)}; return Sample`)();
      faults.push(...faultsOf(source, (n) => new Sample(n)));
    }
    await stop();
    is(faults[0], undefined);
  });
}

Deno.test("a getter's cache is not filled, however deep it would go", () => {
  class Node {
    constructor(child) {
      this.child = child;
    }
    get size() {
      return this._size ??= 1 + (this.child?.size ?? 0);
    }
  }
  const chain = () =>
    Array(500).fill().reduce((child) => new Node(child), null);
  const [a, b] = [chain(), chain()];
  const before = JSON.stringify(a);
  ok(equal(a, b) && equal(a, b));
  failure(() => assertEquals([a, 1], [b, 2]));
  is(JSON.stringify(a), before);
  const leaf = new Node();
  assertObjectMatch(leaf, { size: 1 });
  deepEqual(Object.keys(leaf), ["child"]);
});

Deno.test("a reading that changes hidden state fails every check, and says so", () => {
  const state = new WeakMap();
  class Queue {
    #items = [1, 2];
    *[Symbol.iterator]() {
      while (this.#items.length) yield this.#items.shift();
    }
  }
  class Tickets {
    #next = 0;
    get next() {
      return this.#next++;
    }
  }
  class Lazy {
    #value = 1;
    get value() {
      return Object.defineProperty(this, "value", { value: this.#value }).value;
    }
  }
  class Inbox {
    constructor() {
      state.set(this, [1]);
    }
    [Symbol.iterator]() {
      return (state.get(this) ?? []).splice(0).values();
    }
  }
  for (const Class of [Queue, Tickets, Inbox, Lazy]) {
    const [a, b] = [new Class(), new Class()];
    for (const check of [assertEquals, assertEquals, assertNotEquals]) {
      match(
        failure(() => check(a, b)).message,
        new RegExp(`reading the \\w+ of this ${Class.name} changed it`),
      );
    }
  }
  const queue = new Queue();
  failure(() => assertNullish(queue));
  deepEqual([...queue], [1, 2]);
});

Deno.test("an iterator over visible items leaves them in place", () => {
  class Stack {
    items = [1, 2];
    *[Symbol.iterator]() {
      while (this.items.length) yield this.items.pop();
    }
  }
  deepEqual(dissenters(new Stack(), new Stack(), true), []);
  const stack = new Stack();
  assertContains(stack, 1);
  deepEqual(stack.items, [1, 2]);
});

Deno.test("hidden state is reported as the class shows it, once", () => {
  class Money {
    #cents;
    constructor(cents) {
      this.#cents = cents;
    }
    toJSON() {
      return { cents: this.#cents };
    }
  }
  class Vector {
    #x;
    constructor(x) {
      this.#x = x;
    }
    get negated() {
      return new Vector(-this.#x);
    }
    get x() {
      return this.#x;
    }
    toJSON() {
      return [this.#x];
    }
  }
  class Point {
    constructor(x) {
      this.x = x;
    }
    get negated() {
      return new Point(-this.x);
    }
  }
  for (
    const [Class, path] of [[Money, ".toJSON().cents"], [Vector, ".x"], [
      Point,
      ".x",
    ]]
  ) {
    const { message } = failure(() => assertEquals(new Class(1), new Class(2)));
    ok(message.includes(`1 difference:\n    ${path}: 1, expected 2`), message);
  }
});

Deno.test("a borrowed prototype does not make a value of that class", () => {
  const as = (value, type) => Object.setPrototypeOf(value, type.prototype);
  const arrayLike = Object.defineProperty({ 0: 1, 1: 2, 2: 3 }, "length", {
    value: 3,
  });
  class List {}
  for (
    const [a, b] of [
      [[1, 2, 3], as(arrayLike, Array)],
      [new Uint8Array(2), as(new Int8Array(2), Uint8Array)],
      [new Error(), as({}, Error)],
      [new List(), as(new Date(), List)],
      [as([], List), new List()],
    ]
  ) deepEqual(dissenters(a, b, false), [], inspect(b));
});

Deno.test("a member that hands visible parts to built-in code shows nothing new", () => {
  class Tags {
    constructor(...names) {
      this.names = new Set(names);
      this.home = new URL("http://localhost/");
    }
    toString() {
      return `${this.home.host} ${[...this.names]}`;
    }
    [inspect.custom]() {
      return inspect(this.names);
    }
  }
  deepEqual(dissenters(new Tags("a", "b"), new Tags("b", "a"), true), []);
});

Deno.test("a getter that follows the clock never decides by chance", () => {
  const ends = new WeakMap();
  class Lease {
    #end;
    constructor(end) {
      this.#end = end;
    }
    get ttl() {
      return this.#end - Date.now();
    }
  }
  class Mapped {
    constructor(end) {
      ends.set(this, end);
    }
    get ttl() {
      return (ends.get(this) ?? 0) - Date.now();
    }
  }
  const { now } = Date;
  try {
    // The clock ticks once, at each of its readings in turn.
    for (let tick = 0; tick < 150; tick++) {
      for (const Type of [Lease, Mapped]) {
        const set = (...all) => new Set(all.map((end) => new Type(end)));
        let readings = 0;
        Date.now = () => Number(readings++ >= tick);
        ok(equal(set(5, 9), set(9, 5)), `${Type.name} ${tick}`);
        readings = 0;
        ok(!equal(new Type(5), new Type(6)), `${Type.name} ${tick}`);
      }
    }
  } finally {
    Date.now = now;
  }
});
