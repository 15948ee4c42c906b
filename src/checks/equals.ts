import { deepEqual } from "../equality/compare.ts";
import { matches } from "../equality/differences.ts";
import { type Leniency, OPTIONS, readOptions } from "../equality/leniency.ts";
import { isMatcher } from "../equality/matchers.ts";
import { isObject } from "../equality/shape.ts";
import { describeDifferences } from "../report/diff.ts";
import type { Message } from "../report/error.ts";
import { codePointNote } from "../report/invisible_text.ts";
import { show } from "../report/show.ts";
import {
  CannotEvaluate,
  type Check,
  Mismatch,
  misusedChain,
  needs,
  runCheck,
  runNegated,
} from "./check.ts";
import { gate } from "./gate.ts";
import type { ComparisonOptions, EqualityOptions } from "./types.ts";

const passed = gate;

/** The lines of a diff. Two short primitives that print differently need none. */
function differ(actual: unknown, expected: unknown, how?: Leniency): string[] {
  const isPlain = (value: unknown) =>
    !isObject(value) &&
    !(typeof value === "string" && /[\r\n]|.{60}/.test(value));
  const looksAlike = show(actual) === show(expected) ||
    typeof actual === "string" && typeof expected === "string" &&
      codePointNote(actual, expected);
  return isPlain(actual) && isPlain(expected) && !looksAlike
    ? []
    : describeDifferences(actual, expected, how);
}

/** Reads `tolerance` and `ignore` from the message object. Throws `CannotEvaluate` for a bad one. */
function leniencyOf(options: unknown): Leniency | undefined {
  try {
    return isObject(options) ? readOptions(options) : undefined;
  } catch (error) {
    throw new CannotEvaluate(() => [(error as Error).message]);
  }
}

/** Appends the options to a claim, as in "equal 1, within 0.1". */
function qualified(claim: string, options: unknown): string {
  const { tolerance, ignore } = Object(options);
  return claim +
    (tolerance === undefined ? "" : `, within ${show(tolerance)}`) +
    (ignore === undefined ? "" : `, but for the keys ${show(ignore)}`);
}

/** A hint for an `ignore` entry that looks like a path, such as `"a.b"`. It is no error, since a key may have that name. */
function pathNote(options: unknown): string[] {
  const { ignore = [] }: EqualityOptions = Object(options);
  const path = ignore.find((key) =>
    typeof key === "string" && /[.[*]/.test(key)
  );
  return path === undefined ? [] : [
    `\`ignore\` takes the names of keys, not paths such as ${
      show(path)
    }. A name is left out at any depth`,
  ];
}

// The default value keeps `options` out of `test.length`, by which a chain finds the message argument.
export const equalTo: Check<unknown, unknown> = {
  options: OPTIONS,
  test(actual, expected, options = undefined) {
    const how = leniencyOf(options);
    return how ? matches(actual, expected, how) : deepEqual(actual, expected);
  },
  claim: (expected, options) => qualified(`equal ${show(expected)}`, options),
  details: (actual, expected, options) => [
    ...differ(actual, expected, leniencyOf(options)),
    ...pathNote(options),
  ],
};

/**
 * Checks that two values are deeply equal. A failure names the path to each
 * difference. The options `tolerance` and `ignore` go in the message's place.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@falsework/assert";
 *
 * assertEquals({ ids: new Set([1, 2]) }, { ids: new Set([2, 1]) });
 * assertEquals([[0.1 + 0.2]], [[0.3]], { tolerance: 1e-9 });
 * ```
 */
export function assertEquals<T>(
  actual: T,
  expected: T,
  message?: Message | ComparisonOptions,
  ...args: unknown[]
): void {
  if (
    typeof message === "object" ||
    (typeof actual === "object"
      ? actual !== expected
      : !passed(actual === expected))
  ) {
    runCheck(assertEquals, equalTo, message, args, actual, expected);
  }
}

/**
 * Checks that two values are not deeply equal.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNotEquals } from "@falsework/assert";
 *
 * assertNotEquals([1, 2], [2, 1]);
 * ```
 */
export function assertNotEquals<T>(
  actual: T,
  expected: T,
  message?: Message | ComparisonOptions,
  ...args: unknown[]
): void {
  runNegated(assertNotEquals, equalTo, message, args, actual, expected);
}

export const sameAs: Check<unknown> = {
  test: (actual, expected) => Object.is(actual, expected),
  claim: (expected) => `be the very same as ${show(expected)}`,
  details: (actual, expected) =>
    isObject(actual) && deepEqual(actual, expected)
      ? ["They are equal, but two different objects"]
      : differ(actual, expected),
};

/**
 * Checks that two values are the same by `Object.is`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertStrictEquals } from "@falsework/assert";
 *
 * const list = [1];
 * assertStrictEquals(list.sort(), list);
 * ```
 */
export function assertStrictEquals<T>(
  actual: unknown,
  expected: T,
  message?: Message,
  ...args: unknown[]
): asserts actual is T {
  if (typeof message === "object" || !passed(Object.is(actual, expected))) {
    runCheck(assertStrictEquals, sameAs, message, args, actual, expected);
  }
}

/**
 * Checks that two values are not the same by `Object.is`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNotStrictEquals } from "@falsework/assert";
 *
 * const list = [1];
 * assertNotStrictEquals(list.toSorted(), list);
 * ```
 */
export function assertNotStrictEquals<T>(
  actual: T,
  expected: T,
  message?: Message,
  ...args: unknown[]
): void {
  const isChain = typeof actual === "object" && misusedChain(actual);
  if (
    typeof message === "object" ||
    !passed(!isChain && !Object.is(actual, expected))
  ) {
    runNegated(assertNotStrictEquals, sameAs, message, args, actual, expected);
  }
}

/** How a value is compared with a pattern. */
export const AS_PATTERN: Leniency = { partial: true, matchers: true };

function patternLeniency(options: unknown): Leniency {
  return isObject(options)
    ? { ...leniencyOf(options), ...AS_PATTERN }
    : AS_PATTERN;
}

export const objectMatch: Check<unknown, unknown> = {
  options: OPTIONS,
  test: (actual, pattern, options = undefined) =>
    !isObject(actual)
      ? needs("an object", actual)
      : !isObject(pattern) && !isMatcher(pattern)
      ? needs("an object as the pattern", pattern)
      : matches(actual, pattern, patternLeniency(options)),
  claim: (pattern, options) => qualified(`match ${show(pattern)}`, options),
  details: (actual, pattern, options) => [
    ...describeDifferences(actual, pattern, patternLeniency(options)),
    ...pathNote(options),
  ],
};

/**
 * Checks that an object has everything that a pattern mentions, at any depth. A
 * pattern may give the start of an array, and some entries of a Map or Set. A
 * rule, a Standard Schema or an asymmetric matcher in it accepts any value that fits.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertObjectMatch } from "@falsework/assert";
 *
 * assertObjectMatch({ id: 1, tags: ["a", "b"] }, { tags: ["a"] });
 * ```
 */
export function assertObjectMatch(
  actual: object,
  expected: object,
  message?: Message | ComparisonOptions,
  ...args: unknown[]
): void {
  runCheck(assertObjectMatch, objectMatch, message, args, actual, expected);
}

function parseJson(text: unknown, side: string): unknown {
  if (typeof text !== "string") throw needs("JSON text", text);
  try {
    return JSON.parse(text);
  } catch {
    throw new CannotEvaluate(() => [`The ${side} text is not JSON`]);
  }
}

export const jsonEqualTo: Check<unknown> = {
  test(text, other) {
    const actual = parseJson(text, "actual");
    const expected = parseJson(other, "expected");
    return deepEqual(actual, expected) ||
      new Mismatch(() => differ(actual, expected), { actual, expected });
  },
  claim: (expected) => `equal the JSON ${show(expected)}`,
};

/**
 * Checks that two JSON texts hold equal data, whatever their layout.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertJsonEquals } from "@falsework/assert";
 *
 * assertJsonEquals('{"a":1,"b":2}', '{ "b": 2, "a": 1 }');
 * ```
 */
export function assertJsonEquals(
  actual: string,
  expected: string,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertJsonEquals, jsonEqualTo, message, args, actual, expected);
}
