import {
  deepEqual,
  equal,
  match,
  ok,
  rejects,
  throws,
} from "../support/assert.ts";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { type } from "npm:arktype@^2";
import * as v from "npm:valibot@^1.6.0";
import { z } from "npm:zod@^4.6.7";
import * as a from "../../always.ts";
import { rule } from "../../rule.ts";
import { failure, words } from "../support/failure.ts";

const { assertThat, check } = a;
const off = [].length > 0;
const said = (run) => check(run)?.message ?? `passed: ${run}`;

const PARTS = [
  (steps) => assertThat([1, 2]).each(steps),
  (steps) => assertThat({ n: 1 }).has("n", steps),
  (steps) => assertThat({ n: 1 }).has((o) => o.n, steps),
  (steps) => assertThat([[1]]).each((list) => list.isNotEmpty().each(steps)),
];

test("a function given to each or has fails when it misuses its chain", () => {
  const slips = [
    [(n) => n > 0, /took no step/],
    [(n) => `${n}` !== "", /took no step/],
    [(n) => n.id !== 0, /took no step/],
    [({ id }) => !id, /took no step/],
    [(n) => a.assert(n.length !== 0), /took no step/],
    [(n) => n.isPositive() && Number.isNaN(n), /gave false/],
    [(n) => n.isPositive, /without calling/],
    [(n) => n.isPositive().isNaN, /without calling/],
    [(n) => () => n.isNaN(), /without calling/],
    [(n) => n.isPositive().not, /ends in `not`/],
    [() => rule.number().isNaN(), /never run/],
    [(n) => Promise.resolve(n.isPositive()), /promise/],
    [function* (n) {
      yield n.isNaN();
    }, /generator/],
  ];
  for (const part of PARTS) {
    for (const [steps, why] of slips) match(said(() => part(steps)), why);
  }
});

test("steps in a block, in a helper or behind a condition still pass", () => {
  const positive = (n) => void n.isPositive();
  for (const part of PARTS) {
    for (
      const steps of [
        (n) => {
          n.because("it ships").not.isNaN();
        },
        (n) => positive(n),
        (n) => n.satisfies(rule.number()),
        (n) => off && n.isNaN(),
        (n) => !off || positive(n),
        (n) => [].forEach((step) => step(n)),
        ((n) => off && n.isNaN()).bind(null),
        function (n) {
          if (off) n.not.isPositive();
        },
      ]
    ) equal(check(() => part(steps)), undefined);
  }
});

class Door {
  locked() {
    return false;
  }
  isOpen = () => false;
}

test("a predicate that gives no answer fails, negated or not", () => {
  const doors = [new Door()];
  const uses = [
    (p) => a.assertEvery(doors, p),
    (p) => assertThat(doors[0]).satisfies(p),
    (p) => assertThat(doors[0]).not.satisfies(p),
    (p) => assertThat(doors).containsMatching(p),
    (p) => assertThat(doors).not.containsMatching(p),
    (p) => assertThat(doors).not.containsOnlyMatching(p),
    (p) => assertThat(doors).containsExactlyMatching([p]),
    (p) => rule.of().not.satisfies(p).must(doors[0]),
    (p) => assertThat(doors[0]).not.satisfies(rule.of().satisfies(p)),
  ];
  const slips = [
    [(door) => door.locked, /never called/],
    [(door) => door.hasOwnProperty, /never called/],
    [() => rule.string(), /never run/],
    [() => Promise.resolve(false), /promise/],
    [function* () {
      yield false;
    }, /generator/],
    [() => (function* () {})(), /generator/],
    [true, /Needs a function/],
  ];
  for (const use of uses) {
    for (const [slip, why] of slips) match(said(() => use(slip)), why);
  }
  match(said(() => assertThat([]).not.containsMatching(true)), /a function/);
  match(said(() => assertThat({}).matchesObject(() => false)), /pattern/);
  match(said(() => a.assertDoesNotThrow(function* () {})), /generator/);
});

test("a predicate may look a value up, and a callable schema is run as one", () => {
  a.assertEvery([{ onClick() {} }], (button) => button.onClick);
  assertThat({}).not.satisfies((user) => user.deletedAt);
  assertThat("a").satisfies(type("string"));
  match(said(() => assertThat(1).satisfies(type("string"))), /to satisfy/);
  match(said(() => a.assertEvery([1], type("string"))), /\[0\] does not/);
});

test("a condition with no result fails, and says so", () => {
  for (const use of [a.requires, (p) => assertThat(1).satisfies(p)]) {
    match(said(() => use(() => {})), /gave undefined.*no `return`/);
  }
  match(said(() => a.assertEvery([1], () => {})), /does not/);
});

test("only a method of the subject's class counts as uncalled", () => {
  const aliased = Symbol();
  class Base {
    static {
      this.prototype[aliased] = function () {};
    }
  }
  class Button extends Base {
    onClick = () => {};
    isOpen = () => false;
    get lazy() {
      throw new Error("a getter ran");
    }
    press() {}
  }
  const uses = [
    (p) => a.assertEvery([new Button()], p),
    (p) => assertThat(new Button()).satisfies(p),
    (p) => a.contract(() => {}, { requires: p })(new Button()),
    (p) =>
      a.contract(() => new Button(), { ensures: ({ result }) => p(result) })(),
    (p) => {
      const Guarded = class extends Button {};
      new (a.classInvariant(p)(Guarded) ?? Guarded)();
    },
  ];
  for (const use of uses) {
    for (const key of ["onClick", "isOpen", "constructor"]) use((b) => b[key]);
    for (const key of ["press", aliased]) {
      match(said(() => use((b) => b[key])), /never called/);
    }
  }
  const o = { handler() {}, hasItems() {} };
  a.requires(() => o.handler);
  a.invariant(() => o.hasItems);
  a.assertAll("g", { handler: () => o.handler });
});

test("assertAll names every entry that fails", () => {
  const group = {
    a: true,
    b: false,
    c: () => JSON.parse("x"),
    d: new TypeError("t"),
  };
  match(
    words(failure(() => a.assertAll("inputs", group))),
    /^inputs: 3 of 4 conditions failed \(b, c, d\)\n +b: is false\n +c: threw SyntaxError.*\n +d: is TypeError\("t"\)$/,
  );
});

test("assertAll passes an entry that returns nothing, whatever its text", () => {
  const n = 8, got = {};
  a.assertAll("g", {
    shift: () => {
      got.half = n >> 1;
    },
    compare: () => {
      got.isBig = n > 1;
    },
    quote: () => {
      got.tag = "<b>";
    },
  });
  deepEqual(got, { half: 4, isBig: true, tag: "<b>" });
});

test("assertAll shows the whole report of a check inside it, indented", () => {
  const text = (last) => `${"line\n".repeat(3)}${"x".repeat(70)}\n${last}`;
  const equals = () => a.assertEquals({ text: text(1) }, { text: text(2) });
  const nested = () => a.assertAll("inner", { equals });
  for (const entry of [equals, nested]) {
    const { message } = check(entry);
    ok(message.split("\n").length > 3, message);
    const indented = `    entry: threw AssertionError: ${
      message.replaceAll("\n", "\n    ")
    }`;
    const report = said(() => a.assertAll("g", { entry }));
    ok(report.endsWith(indented), report);
  }
  const leaks = () => a.assertEquals(["tok", 4242].join("_"), "");
  const hidden = said(() => a.assertAll("g", { leaks }, { secret: true }));
  ok(!hidden.includes("tok_4242"), hidden);
});

test("a class is told from a lazy message without its name", () => {
  function e() {}
  function Explain() {
    return "it must throw";
  }
  const raise = (error) => () => {
    throw error;
  };
  a.assertThrows(raise(new e()), e);
  match(said(() => a.assertThrows(raise(new Error()), e)), /instance of e/);
  a.assertThrows(raise(new Error()), Explain);
  match(said(() => a.assertThrows(() => {}, Explain)), /^it must throw/);
});

test("a check says so when reading an iterable used it up", () => {
  class Queue {
    #items = [1, 2];
    *[Symbol.iterator]() {
      while (this.#items.length) yield this.#items.shift();
    }
  }
  const shared = (items = [1, 2].values()) => ({
    [Symbol.iterator]: () => items,
  });
  for (const make of [() => new Queue(), shared]) {
    match(said(() => a.assertNotEmpty(make())), /used it up/);
    match(said(() => a.assertNotContains(make(), 3)), /used it up/);
    match(said(() => assertThat(make()).each(rule.number())), /used it up/);
  }
  a.assertLength(new URLSearchParams("a=1&b=2"), 2);
});

test("a check leaves a cache's order and a pattern's lastIndex alone", () => {
  class Cache extends Map {
    get(key) {
      const value = super.get(key);
      if (this.delete(key)) this.set(key, value);
      return value;
    }
  }
  const cache = new Cache([["a", 1], ["b", 2]]);
  a.assertHasKey(cache, "a");
  assertThat(cache).hasEntry("a", 1);
  deepEqual([...cache.keys()], ["a", "b"]);
  const pattern = Object.assign(/a/g, { lastIndex: 1 });
  a.assertMatch("a", pattern);
  a.assertIsError(new Error("a"), Error, pattern);
  equal(pattern.lastIndex, 1);
});

test("polling refuses a condition that is always truthy", async () => {
  for (const poll of [a.assertEventually, a.assertConsistently]) {
    await rejects(poll(() => Promise.resolve(rule.string())), /never run/);
    await rejects(poll(function* () {}), /generator/);
  }
});

test("check waits for a promise of another realm", async () => {
  const later = runInNewContext("(run) => Promise.resolve().then(run)");
  ok(
    await check(() => later(() => a.assert(false))) instanceof a.AssertionError,
  );
});

test("a rule cannot be built from steps that are lost", () => {
  for (
    const steps of [
      (n) => n.not,
      (n) => n.isPositive,
      (n) => Number.isNaN(n),
      (n) => {
        n.isPositive();
        return n;
      },
    ]
  ) {
    throws(() => rule.array().each(steps), /Cannot add each/);
    throws(() => rule.of().has("n", steps), /Cannot add has/);
  }
  throws(() => rule.array(false), /Cannot add each/);
  equal(rule.array().each((n) => off ? n.isNaN() : n).check([1]), undefined);
  match(rule.number().not.check(1).message, /ends in `not`/);
});

test("assertAll passes an empty error slot, but no entry that cannot fail", () => {
  a.assertAll("g", { slot: null, checks: () => a.assert(true) });
  const entries = [
    [() => rule.string(), /never run/],
    [() => Promise.resolve(true), /promise/],
    [function* () {}, /generator/],
  ];
  for (const [entry, why] of entries) {
    match(said(() => a.assertAll("g", { entry })), why);
  }
});

const issuesOf = (schema, value) => schema["~standard"].validate(value).issues;

test("the path of a rule's issue holds property keys only", () => {
  const value = { a: { "b c": [0, 0] } }, key = "b c";
  const picks = [
    [({ a }) => a, ["a"]],
    [({ a: { "b c": [, second] } }) => second, ["a", "b c", 1]],
    [(o) => o?.a["b c"][0], ["a", "b c", 0]],
    [function (o) {
      return o.a[key];
    }, ["a", "b c"]],
    [(o) => o, []],
    [(o) => Object.keys(o), []],
    [(o) => o.z ?? o.a, []],
  ];
  for (const [pick, path] of picks) {
    const [issue] = issuesOf(rule.of().has(pick, rule.string()), value);
    deepEqual(issue.path, path, String(pick));
  }
  let calls = 0;
  const computed = rule.of().has(
    "a",
    (part) =>
      part.has((o) => (calls++, o[key].slice(1)), rule.array(rule.string())),
  );
  const { path, message } = computed.check(value);
  deepEqual([path, calls], [["a"], 1]);
  match(message, /In \(.*slice\(1\).*\)\[0\]/);
});

test("each issue of a schema is an issue of the rule, with its path", () => {
  const schemas = [
    z.object({ a: z.string(), b: z.array(z.string()) }),
    v.object({ a: v.string(), b: v.array(v.string()) }),
    type({ a: "string", b: "string[]" }),
    rule.of().has("a", rule.string()).has("b", rule.array(rule.string())),
  ];
  const bad = { a: 1, b: ["", 2] };
  for (const schema of schemas) {
    const form = rule.of().has("in", rule.of().fitsSchema(schema));
    const issues = issuesOf(form, { in: bad });
    deepEqual(issues.map(({ path }) => path), [["in", "a"], ["in", "b", 1]]);
    deepEqual(
      issues.map(({ message }) => message),
      Array.from(issuesOf(schema, bad), ({ message }) => message),
    );
  }
  deepEqual(issuesOf(rule.of().fitsSchema(type("string")), 1)[0].path, []);
  match(said(() => a.assertSchema(1, type("string"))), /\n +must be a string/);
  const set = rule.of().fitsSchema(v.set(v.string()));
  deepEqual(issuesOf(set, new Set([1]))[0].path, []);
});

test("a secret hides the keys in a path, and what a schema quotes", () => {
  const secret = { secret: true };
  const positive = rule.of().each(rule.number().isPositive(secret));
  for (const key of ["tok_4242", 42424242, Symbol("tok_4242"), 42424242n]) {
    const map = new Map([[key, -1]]);
    for (
      const run of [
        () => assertThat(map, secret).each((n) => n.isPositive()),
        () => assertThat(map).each((n) => n.isPositive(secret)),
        () => assertThat({ map }, secret).has((o) => new Map(o.map), positive),
        () => positive.mustAll(map),
        () => rule.of().fitsSchema(v.number(), secret).must(String(key)),
      ]
    ) {
      const { message, stack, path } = check(run);
      const shown = [message, stack, ...path?.map(String) ?? []].join();
      ok(!shown.includes("4242"), shown);
    }
  }
  deepEqual(positive.check([1, -1]).path, [1]);
  deepEqual(rule.of().each(rule.string()).check(new Map([[7, 1]])).path, [7]);
});

test("a method of every object is no step, and a skipped step or helper is no slip", () => {
  const positive = (n) => n.isPositive();
  for (const part of PARTS) {
    for (
      const slip of [
        (n) => n.toString() === "2",
        (n) => n.valueOf() > 2,
      ]
    ) match(said(() => part(slip)), /took no step/);
    for (
      const steps of [
        (n) => off ? positive(n) : n,
        (n) => off && n?.isInteger(),
        (é) => off && é.isInteger(),
        (n) => {
          if (off) positive(n);
        },
      ]
    ) equal(check(() => part(steps)), undefined);
  }
});

test("a condition may hand back the function or generator that it was given", () => {
  const ensures = ({ result }) => result;
  function* items() {}
  const needs = a.contract(() => 1, { requires: (_, given) => given });
  equal(needs(0, function isOk() {}), 1);
  equal(needs(0, items()), 1);
  match(said(() => needs(0)), /Broken precondition/);
  equal(a.contract(() => items, { ensures })(), items);
  ok(a.contract(items, { ensures })().next().done);
  equal(check(() => a.assertEvery([items()], (item) => item)), undefined);
});

test("assertAll refuses a group whose conditions it cannot list", () => {
  for (const group of [new Map([["a", false]]), () => false, false]) {
    throws(() => a.assertAll("g", group), /properties of an object/);
  }
  a.assertAll("g", {});
});

test("the error's class keeps its name when a bundler has changed it", () => {
  const { constructor } = check(() => a.assert(off));
  Object.defineProperty(constructor, "name", { value: "AssertionError2" });
  equal(check(() => a.assert(off)).constructor.name, "AssertionError");
});
