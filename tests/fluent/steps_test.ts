import { deepEqual, equal, match, ok } from "../support/assert.ts";
import { assertThat } from "../../debug.ts";
import * as release from "../../release.ts";
import { rule } from "../../rule.ts";
import { failure, rejection } from "../support/failure.ts";

const error = new RangeError("r");
const wrapped = new Error("w", { cause: error });
const zoned = (zone) => Temporal.ZonedDateTime.from(`2026-01-01[${zone}]`);
const minutes = (n) => Temporal.Duration.from({ minutes: n });
const thrower = () => {
  throw error;
};
const file = import.meta.filename, dir = import.meta.dirname;
const isOdd = (n) => n % 2 === 1;

// A subject that passes, one that fails, and the step's parameters.
const STEPS = {
  isEqualTo: [[1], [2], [1]],
  isNotEqualTo: [[2], [1], [1]],
  isSameAs: [error, wrapped, error],
  matchesObject: [{ a: 1, b: 2 }, { a: 2 }, { a: 1 }],
  isJsonEqualTo: ["[ 1 ]", "[2]", "[1]"],
  fitsSchema: ["", 1, rule.string()],
  exists: [0, null],
  isNullish: [null, 0],
  isTruthy: [1, 0],
  isFalsy: [0, 1],
  isTrue: [true, 1],
  isFalse: [false, 0],
  isZero: [minutes(0), minutes(1)],
  isNotZero: [1, 0],
  isOneOf: [1, 3, [1, 2]],
  isTypeOf: ["", 1, "string"],
  isInstanceOf: [error, {}, Error],
  hasMethods: [[], {}, ["push"]],
  printsAs: [12, 13, "12"],
  isGreaterThan: [2, 1, 1],
  isGreaterThanOrEqualTo: [1, 0, 1],
  isLessThan: [0, 1, 1],
  isLessThanOrEqualTo: [1, 2, 1],
  isInRange: [2, 3, 1, 2],
  isNotInRange: [3, 2, 1, 2],
  isIncreasing: [[1, 2], [1, 1]],
  isDecreasing: [[2, 1], [1, 1]],
  isNonIncreasing: [[1, 1], [1, 2]],
  isNonDecreasing: [[1, 1], [2, 1]],
  isPositive: [1, 0],
  isNegative: [-1, 0],
  isInteger: [1, 0.5],
  isFinite: [1, NaN],
  isInfinite: [-Infinity, NaN],
  isNaN: [NaN, 1],
  isCloseTo: [1.1, 2, 1, 0.2],
  isInEpsilon: [11, 12, 10, 0.1],
  isIndexOf: [0, 1, [0]],
  isAllCloseTo: [[1.1], [2], [1], 0.2],
  isWithinDuration: [minutes(2), minutes(3), minutes(1), minutes(1)],
  isInTimeZone: [zoned("Europe/Oslo"), zoned("UTC"), "Europe/Oslo"],
  isBlank: [" ", "a"],
  isNotBlank: ["a", " "],
  startsWith: ["ab", "ba", "a"],
  endsWith: ["ba", "ab", "a"],
  startsWithAny: ["b", "c", ["a", "b"]],
  endsWithAny: ["b", "c", ["a", "b"]],
  matches: ["a", "b", /a/],
  doesNotMatch: ["b", "a", /a/],
  isEqualToIgnoringCase: ["STRASSE", "strase", "straße"],
  isLowerCase: ["é1", "É"],
  isUpperCase: ["É1", "é"],
  isWord: ["Jean-Noël", "a--b"],
  isAlphabetic: ["é", "a1"],
  isAlphanumeric: ["a1", "a "],
  isNumeric: ["-1.5", "1."],
  isAscii: ["a", "é"],
  hasCharCount: ["👨‍👩‍👧e\u0301🇳🇴".repeat(300), "a", 900],
  hasMinCharCount: ["ab", "😀", 2],
  hasMaxCharCount: ["😀", "ab", 1],
  hasCharCountInRange: ["😀", "", 1, 1],
  isEmpty: [[], [1]],
  isNotEmpty: [[1], []],
  hasLength: ["😀", "a", 2],
  hasMinLength: [[1], [], 1],
  hasMaxLength: [[1], [1, 2], 1],
  hasLengthInRange: ["ab", "abc", 1, 2],
  hasDistinctCountInRange: [[[], []], [1, 2], 1, 1],
  contains: [[1], [2], 1],
  doesNotContain: ["b", "a", "a"],
  containsAll: ["abc", "ab", ["ab", "c"]],
  containsAny: [[1], [3], [1, 2]],
  containsNone: [[3], [1], [1, 2]],
  containsExactly: [new Set([1, 2]), new Set([2, 1]), [1, 2]],
  containsExactlyInAnyOrder: [[2, 1], [1], [1, 2]],
  containsExactlyMatching: [[1, 2], [2, 2], [() => true, isOdd]],
  containsMatching: [[2, 1], [2], isOdd],
  containsOnlyMatching: [[1], [1, 2], isOdd],
  isSubsetOf: [[1], [3], [1, 2]],
  isSupersetOf: [[1, 2], [2], [1]],
  isDisjointFrom: [[1], [2], [2]],
  isUnique: ["ab", "aa"],
  hasKey: [{ a: 1 }, {}, "a"],
  hasKeys: [new Map([[1, 0], [2, 0]]), new Map([[1, 0]]), [1, 2]],
  hasValue: [{ a: 1 }, { 1: 0 }, 1],
  hasEntry: [new Map([["a", [1]]]), new Map([["a", [2]]]), "a", [1]],
  isError: [error, wrapped, RangeError, "r"],
  hasMessage: [error, new Error("rr"), "r"],
  isCausedBy: [wrapped, new Error(), error],
  isCausedByInstanceOf: [wrapped, new Error(), RangeError],
  throws: [thrower, () => {}, RangeError, "r"],
  doesNotThrow: [() => {}, thrower],
  isAbsolutePath: ["C:\\a", "a/b"],
  isRelativePath: ["a", "/a"],
  hasFileName: [new URL("file:///a/é.ts"), "é.ts/a", "é.ts"],
  hasStem: ["a/b.c.d", "b.c", "b.c"],
  hasExtension: ["a.ts", "a/.ts", ".ts"],
  startsWithPath: ["/srv/a/b", "/srv/a/../ab", "/srv/a"],
  endsWithPath: ["a/b/c", "a/bb/c", "b/c"],
  existsOnDisk: [dir, `${dir}/absent`],
  isFile: [file, dir],
  isDirectory: [dir, file],
  isLocked: [{ locked: true }, { locked: false }],
  isUnlocked: [{ locked: false }, { locked: true }],
  hasStatus: [new Response(), new Response(null, { status: 404 }), "success"],
  hasHeader: [
    new Response("", { headers: { a: "1" } }),
    new Headers({ a: "2" }),
    "A",
    /1/,
  ],
  satisfies: [1, 2, isOdd],
};

for (const [name, [good, bad, ...params]] of Object.entries(STEPS)) {
  Deno.test(`${name} in a chain, a rule, negated, and in release`, () => {
    assertThat(good)[name](...params);
    assertThat(bad).not[name](...params);
    const { check, message, location } = failure(() =>
      assertThat(bad)[name](...params)
    );
    deepEqual([check, location.file.endsWith("steps_test.ts")], [name, true]);
    match(message, /^Expected /);
    failure(() => assertThat(good).not[name](...params));

    const step = rule.of()[name](...params, "own %s", "words");
    equal(step.check(good), undefined);
    equal(step.check(bad).message, "own words");
    equal(
      release.assertThat(bad).not[name](...params),
      release.assertThat(good),
    );
  });
}

Deno.test("every step has a case", () => {
  const offered = Object.getOwnPropertyNames(
    Object.getPrototypeOf(release.assertThat(0)),
  );
  deepEqual(offered.filter((name) => !Object.hasOwn(STEPS, name)).sort(), [
    "because",
    "constructor",
    "each",
    "has",
    "hasBodyIncluding",
    "isPending",
    "isSettled",
    "isSymlink",
    "not",
    "rejects",
    "resolves",
    "resolvesTo",
  ]);
  failure(() => assertThat(file).isSymlink());
});

Deno.test("steps that wait", async () => {
  const rejected = () => Promise.reject(error), pending = new Promise(() => {});
  const rows = {
    resolves: [Promise.resolve(), rejected],
    resolvesTo: [Promise.resolve([1]), Promise.resolve([2]), [1]],
    rejects: [rejected, Promise.resolve(), RangeError, "r"],
    isPending: [pending, Promise.resolve()],
    isSettled: [Promise.resolve(), pending],
    hasBodyIncluding: [new Response("ab"), new Response("c"), "b"],
  };
  for (const [name, [good, bad, ...params]] of Object.entries(rows)) {
    await assertThat(good)[name](...params);
    equal(
      (await rejection(() => assertThat(bad)[name](...params))).check,
      name,
    );
    ok(release.assertThat(bad)[name](...params) instanceof Promise);
  }
});

Deno.test("not covers one step, and never passes a subject of the wrong type", () => {
  assertThat(1).not.isNegative().isPositive();
  failure(() => assertThat(null).not.isLessThan(1));
  failure(() => assertThat(NaN).not.isPositive());
  failure(() => assertThat(5).not.startsWith("a"));
  failure(() => assertThat([]).not.each(() => {}));
});
