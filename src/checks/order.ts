import { builtinOf } from "../equality/shape.ts";
import type { Message } from "../report/error.ts";
import { show, typeName } from "../report/show.ts";
import {
  CannotEvaluate,
  type Check,
  Mismatch,
  needs,
  runCheck,
  runNegated,
  type Verdict,
} from "./check.ts";
import { gate } from "./gate.ts";
import { itemsOf } from "./items.ts";
import type { Ordered } from "./types.ts";

const passed = gate;

/** Negative, zero or positive; NaN for a pair with no order. It never throws. */
function order(a: unknown, b: unknown): number {
  return typeof a === "number" && typeof b === "number"
    ? a === b ? 0 : a - b
    : orderOfOthers(a, b);
}

function isBelow(a: unknown, b: unknown): boolean {
  return typeof a === "number" && typeof b === "number"
    ? a < b
    : orderOfOthers(a, b) < 0;
}

function isAtMost(a: unknown, b: unknown): boolean {
  return typeof a === "number" && typeof b === "number"
    ? a <= b
    : orderOfOthers(a, b) <= 0;
}

function orderOfOthers(a: unknown, b: unknown): number {
  const isNumeric = (v: unknown) =>
    typeof v === "number" || typeof v === "bigint";
  if (
    isNumeric(a) && isNumeric(b) ||
    typeof a === "string" && typeof b === "string"
  ) {
    return a! < b! ? -1 : a! > b! ? 1 : a! <= b! ? 0 : NaN;
  }
  try {
    const builtin = builtinOf(a);
    if (builtin !== builtinOf(b)) return NaN;
    if (builtin === "Date") return Number(a) - Number(b);
    const type = a?.constructor as unknown as {
      compare(a: unknown, b: unknown): number;
    };
    return builtin.startsWith("Temporal.") ? type.compare(a, b) : NaN;
  } catch {
    return NaN;
  }
}

function unordered(a: unknown, b: unknown): CannotEvaluate {
  return new CannotEvaluate(() => [
    `There is no order between ${show(a)} (${typeName(a)}) and ${show(b)} (${
      typeName(b)
    })`,
  ]);
}

/** The failing verdict: `false`, or `CannotEvaluate` if `sign` is NaN because the pair has no order. */
function failed(sign: number, a: unknown, b: unknown): Verdict {
  return sign !== sign && unordered(a, b);
}

export const greaterThan: Check<unknown> = {
  test: (a, b) => isBelow(b, a) || failed(order(a, b), a, b),
  claim: (bound) => `be greater than ${show(bound)}`,
};

/**
 * Checks that `actual > expected`. Like every ordering check it takes numbers,
 * bigints, strings, Dates and Temporal values, and fails on anything else.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertGreater } from "@falsework/assert";
 *
 * assertGreater(2, 1);
 * ```
 */
export function assertGreater<T>(
  actual: T,
  expected: T,
  message?: Message,
  ...args: unknown[]
): void {
  if (!passed(isBelow(expected, actual))) {
    runCheck(assertGreater, greaterThan, message, args, actual, expected);
  }
}

export const atLeast: Check<unknown> = {
  test: (a, b) => isAtMost(b, a) || failed(order(a, b), a, b),
  claim: (bound) => `be at least ${show(bound)}`,
};

/**
 * Checks that `actual >= expected`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertGreaterOrEqual } from "@falsework/assert";
 *
 * assertGreaterOrEqual(2n, 2n);
 * ```
 */
export function assertGreaterOrEqual<T>(
  actual: T,
  expected: T,
  message?: Message,
  ...args: unknown[]
): void {
  if (!passed(isAtMost(expected, actual))) {
    runCheck(assertGreaterOrEqual, atLeast, message, args, actual, expected);
  }
}

export const lessThan: Check<unknown> = {
  test: (a, b) => isBelow(a, b) || failed(order(a, b), a, b),
  claim: (bound) => `be less than ${show(bound)}`,
};

/**
 * Checks that `actual < expected`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertLess } from "@falsework/assert";
 *
 * assertLess(7, 8, "ring is full");
 * ```
 */
export function assertLess<T>(
  actual: T,
  expected: T,
  message?: Message,
  ...args: unknown[]
): void {
  if (!passed(isBelow(actual, expected))) {
    runCheck(assertLess, lessThan, message, args, actual, expected);
  }
}

export const atMost: Check<unknown> = {
  test: (a, b) => isAtMost(a, b) || failed(order(a, b), a, b),
  claim: (bound) => `be at most ${show(bound)}`,
};

/**
 * Checks that `actual <= expected`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertLessOrEqual } from "@falsework/assert";
 *
 * assertLessOrEqual(new Date(0), new Date());
 * ```
 */
export function assertLessOrEqual<T>(
  actual: T,
  expected: T,
  message?: Message,
  ...args: unknown[]
): void {
  if (!passed(isAtMost(actual, expected))) {
    runCheck(assertLessOrEqual, atMost, message, args, actual, expected);
  }
}

export const inRange: Check<unknown, unknown> = {
  test(actual, min, max) {
    const low = order(actual, min), high = order(actual, max);
    return low >= 0 && high <= 0 || failed(low, actual, min) ||
      failed(high, actual, max) ||
      order(min, max) > 0 &&
        new CannotEvaluate("The range ends before it starts");
  },
  expects: (min, max) => [min, max],
  claim: (min, max) => `be from ${show(min)} to ${show(max)}`,
};

/**
 * Checks that `min <= actual <= max`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertInRange } from "@falsework/assert";
 *
 * assertInRange(404, 100, 599);
 * ```
 */
export function assertInRange<T extends Ordered>(
  actual: T,
  min: T,
  max: T,
  message?: Message,
  ...args: unknown[]
): void {
  if (inRange.test(actual, min, max) !== true) {
    runCheck(assertInRange, inRange, message, args, actual, min, max);
  }
}

/**
 * Checks that a value is below `min` or above `max`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNotInRange } from "@falsework/assert";
 *
 * assertNotInRange(8080, 0, 1023);
 * ```
 */
export function assertNotInRange<T extends Ordered>(
  actual: T,
  min: T,
  max: T,
  message?: Message,
  ...args: unknown[]
): void {
  runNegated(assertNotInRange, inRange, message, args, actual, min, max);
}

function sorted(actual: unknown, allows: (sign: number) => boolean): Verdict {
  const items = itemsOf(actual);
  if (items.length === 1 && order(items[0], items[0]) !== 0) {
    return needs("items that have an order", items[0]);
  }
  for (let i = 1; i < items.length; i++) {
    const before = items[i - 1], item = items[i];
    const sign = order(before, item);
    if (allows(sign)) continue;
    return failed(sign, before, item) ||
      new Mismatch(
        () => [`[${i - 1}] is ${show(before)} and [${i}] is ${show(item)}`],
      );
  }
  return true;
}

export const increasing: Check = {
  test: (actual) => sorted(actual, (sign) => sign < 0),
  claim: () => "be increasing",
};

/**
 * Checks that each item is greater than the one before.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertIncreasing } from "@falsework/assert";
 *
 * assertIncreasing([1, 2, 5]);
 * ```
 */
export function assertIncreasing(
  actual: Iterable<Ordered>,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertIncreasing, increasing, message, args, actual);
}

export const decreasing: Check = {
  test: (actual) => sorted(actual, (sign) => sign > 0),
  claim: () => "be decreasing",
};

/**
 * Checks that each item is less than the one before.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertDecreasing } from "@falsework/assert";
 *
 * assertDecreasing(["c", "b", "a"]);
 * ```
 */
export function assertDecreasing(
  actual: Iterable<Ordered>,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertDecreasing, decreasing, message, args, actual);
}

export const nonIncreasing: Check = {
  test: (actual) => sorted(actual, (sign) => sign >= 0),
  claim: () => "be non-increasing",
};

/**
 * Checks that no item is greater than the one before.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNonIncreasing } from "@falsework/assert";
 *
 * assertNonIncreasing([3, 3, 1]);
 * ```
 */
export function assertNonIncreasing(
  actual: Iterable<Ordered>,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertNonIncreasing, nonIncreasing, message, args, actual);
}

export const nonDecreasing: Check = {
  test: (actual) => sorted(actual, (sign) => sign <= 0),
  claim: () => "be non-decreasing",
};

/**
 * Checks that no item is less than the one before: the list is sorted.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNonDecreasing } from "@falsework/assert";
 *
 * assertNonDecreasing([1, 1, 3]);
 * ```
 */
export function assertNonDecreasing(
  actual: Iterable<Ordered>,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertNonDecreasing, nonDecreasing, message, args, actual);
}
