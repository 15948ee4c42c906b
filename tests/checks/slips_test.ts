// Calls that could not fail, though their author believes that they can. No type protects these.

import { deepEqual, equal, match, ok } from "../support/assert.ts";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { type } from "npm:arktype@^2";
import { z } from "npm:zod@^4.6.7";
import * as a from "../../always.ts";
import { rule } from "../../rule.ts";
import { failure, rejection } from "../support/failure.ts";

const { assertThat, assertThrows } = a;
const said = (run) => failure(run).message;
const throwing = (error) => () => {
  throw error;
};

function warningsOf(run) {
  const { warn } = console, lines = [];
  console.warn = (_, line) => lines.push(line);
  try {
    run();
  } finally {
    console.warn = warn;
  }
  return lines;
}

test("a check that is given the chain of each or has says so", () => {
  const checks = [
    ...[a.assert, a.assertExists, a.assumeExists, a.assertNotZero, a.must],
    ...[a.requires, a.invariant, a.assertEmpty, a.mustNotBeZero, assertThat],
    (x) => assertThat(x).exists(),
    (x) => a.assertNotEquals(x, null),
    (x) => a.assertNotEquals(null, x),
    (x) => a.assertNotStrictEquals(x, null),
    (x) => a.assertTypeOf(x, "object"),
    (x) => a.assertNotInstanceOf(x, Error),
  ];
  for (const check of checks) {
    const slip = (x) => void check(x);
    match(said(() => assertThat([null]).each(slip)), /is a chain, not the/);
    match(said(() => assertThat({ n: 0 }).has("n", slip)), /is a chain/);
  }
  // What a step gives is not the chain that was handed over.
  assertThat([1]).each((n) => a.assert(n.isPositive()));
  a.assertExists(assertThat(1));
});

test("a function that takes no step on any part is warned of, once for each site", () => {
  const strict = false;
  for (let round = 0; round < 2; round++) {
    const lines = warningsOf(() => {
      assertThat([1, 2]).each((x) => typeof x === "string");
      assertThat([0]).each(Boolean);
      assertThat([0]).each(Boolean);
      assertThat({ role: "guest" }).has("role", (r) => r === "admin");
      assertThat([1.5]).each((n) => strict && n.isInteger());
    });
    // Bun gives no place here, so it tells the sites apart by their functions.
    const isBun = "Bun" in globalThis;
    equal(lines.length, round ? 0 : isBun ? 4 : 5);
    for (const line of lines) {
      match(line, isBun ? /took no step/ : /:\d+:\d+: .* took no step/);
    }
  }
  let index = 0;
  deepEqual(
    warningsOf(() => {
      assertThat([]).each(Boolean);
      assertThat([0, 1]).each((n) => index++ && n.isPositive());
    }),
    [],
  );
});

test("a chain has no field that data could have", () => {
  const mails = [{ subject: "", scope: "", negated: 1, hasSteps: 0 }];
  for (const key of Object.keys(mails[0])) {
    equal(key in assertThat(mails), false);
    match(
      said(() => assertThat(mails).each((mail) => mail[key].length > 0)),
      /it gets a chain, not the value/,
    );
  }
});

test("each and has run a schema", () => {
  for (const schema of [type("string"), z.string()]) {
    assertThat(["a"]).each(schema);
    deepEqual(failure(() => assertThat(["a", 1]).each(schema)).path, [1]);
    deepEqual(failure(() => assertThat({ n: 1 }).has("n", schema)).path, ["n"]);
    equal(rule.array().each(schema).check(["a"]), undefined);
    deepEqual(rule.array().each(schema).check([1]).path, [0]);
  }
});

test("a rule's failure is no answer, unless it is asked for", async () => {
  const positive = rule.number().isPositive();
  for (
    const slip of [
      () => a.requires(positive.check(-1)),
      () => a.ensures(() => positive.check(-1)),
      () => a.invariant(positive.checkAll(-1)),
      () => assertThat(-1).satisfies((x) => positive.check(x)),
      () => a.assertEvery([-1], (x) => positive.check(x)),
      () => a.contract(() => {}, { requires: (x) => positive.check(x) })(-1),
    ]
  ) match(said(slip), /a rule's failure/);
  await rejection(() => a.assertEventually(() => positive.check(-1)));
  a.assert(positive.check(-1));
  a.requires(!positive.check(1));
  a.requires(a.check(() => a.assert(false)));
  a.assertEvery([positive.check(-1)], (error) => error);
});

test("a RegExp or a matcher under cause makes a pattern", () => {
  const caused = (cause) => throwing(new Error("outer", { cause }));
  for (
    const [cause, fits, other] of [
      [/b/, "b", "c"],
      [/b/, new Error("b"), new Error("c")],
      [rule.number(), 1, "1"],
      [{ code: /^B/ }, { code: "B1" }, { code: "C" }],
      [{ code: z.string() }, { code: "B" }, {}],
    ]
  ) {
    assertThrows(caused(fits), { cause });
    failure(() => assertThrows(caused(other), { cause }));
    failure(() => assertThrows(throwing(new Error("b")), { cause }));
  }
  const why = new Error("why");
  equal(failure(() => assertThrows(() => {}, { cause: why })).cause, why);
});

test("an expected Error asks for its class and its cause", () => {
  class Denied extends Error {}
  class Banned extends Denied {}
  class NotFound extends Error {}
  const because = (cause) => new Denied("no", { cause });
  for (
    const [thrown, expected, fits] of [
      [new Banned("no"), new Denied("no"), true],
      [new NotFound("no"), new Denied("no"), false],
      [new Denied("no"), new Banned("no"), false],
      [{ name: "Error", message: "no" }, new Error("no"), false],
      [because("a"), new Denied("no"), true],
      [because("a"), because("a"), true],
      [because("a"), because("b"), false],
      [new Denied("no"), because("b"), false],
      [because(new Banned("x")), because(new Denied("x")), true],
      [because(new NotFound("x")), because(new Denied("x")), false],
      [because(new Denied("y")), because(new Denied("x")), false],
      [new AggregateError([1], "m"), new AggregateError([2], "m"), false],
    ]
  ) {
    const error = a.check(() => assertThrows(throwing(thrown), expected));
    equal(!error, fits, error?.message);
  }
});

test("a built-in error class of another realm is this realm's", () => {
  const foreign = runInNewContext(`new (class extends RangeError {})("far")`);
  assertThrows(throwing(foreign), Error, "far");
  assertThrows(throwing(foreign), new RangeError("far"));
  a.assertErrorAs(new Error("near", { cause: foreign }), RangeError);
  a.assertInstanceOf(foreign, RangeError);
  failure(() => assertThrows(throwing(foreign), TypeError));
  failure(() => a.assertInstanceOf(runInNewContext("[]"), Array));
});

test("an argument that would be dropped, or read as letters, is refused", () => {
  const f = throwing(new TypeError("text"));
  for (
    const rest of [
      ["text", RangeError],
      ["text", /other/],
      [/text/, RangeError],
      [TypeError, "text", /other/],
    ]
  ) match(said(() => assertThrows(f, ...rest)), /place of the check's message/);
  assertThrows(f, "no %s was thrown", RangeError);

  const roles = assertThat(["admin"]);
  for (
    const slip of [
      () => roles.containsNone("admin", "root"),
      () => roles.not.containsAny("admin"),
      () => roles.containsAll(""),
      () => a.assertDisjoint(["admin"], "admin"),
      () => assertThat({ id: 1 }).not.hasKeys("id"),
      () => assertThat("admin").not.isOneOf("admin", "root"),
    ]
  ) match(said(slip), /Needs a list of items/);
  assertThat("abc").containsAll("cb");
  a.assertDisjoint(["a"], "xyz");
});

test("an instance that hides its items is not taken for empty", () => {
  class Queue {
    #items = [1];
    get size() {
      return this.#items.length;
    }
  }
  class Stack {
    #items = [];
    length = this.#items.length;
  }
  class Pool {
    #count = 1;
    get count() {
      return this.#count;
    }
  }
  for (const hidden of [new Queue(), new Stack(), new Pool()]) {
    for (
      const run of [
        () => a.assertEmpty(hidden),
        () => a.assertNotEmpty(hidden),
        () => a.assertEvery(hidden, () => false),
        () => a.assertNotContains(hidden, 1),
        () => assertThat(hidden).each((n) => n.isZero()),
      ]
    ) match(said(run), /has no iterator/);
  }
  a.assertEmpty(new class {}());
  a.assertLength({ size: 5 }, 1);
  ok(
    !a.check(() =>
      a.assertNotEmpty(
        new class {
          name = "";
          size = 1;
        }(),
      )
    ),
  );
});
