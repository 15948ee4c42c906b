import { builtinOf, type Keyed } from "../equality/shape.ts";
import type { Message } from "../report/error.ts";
import { show, showStep } from "../report/show.ts";
import {
  type Check,
  Mismatch,
  needs,
  runCheck,
  type Verdict,
} from "./check.ts";
import { entriesOf, kindOf } from "./items.ts";
import type { Collection, TemporalValue } from "./types.ts";

/** The sign of a number, bigint or duration; NaN for anything else. */
export function signOf(value: unknown): number {
  if (typeof value === "number") return value;
  if (typeof value === "bigint") return Number(value);
  try {
    return builtinOf(value) === "Temporal.Duration"
      ? (value as Keyed)["sign"] as number
      : NaN;
  } catch {
    return NaN;
  }
}

function wrongSign(value: unknown): Verdict {
  return Number.isNaN(signOf(value)) && needs("a value that has a sign", value);
}

export const positive: Check = {
  test: (actual) => signOf(actual) > 0 || wrongSign(actual),
  claim: () => "be positive",
};

/**
 * Checks that a number, bigint or duration is above zero.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertPositive } from "@falsework/assert";
 *
 * assertPositive(0.5);
 * ```
 */
export function assertPositive(
  actual: number | bigint | TemporalValue<"Duration">,
  message?: Message,
  ...args: unknown[]
): void {
  if (positive.test(actual) !== true) {
    runCheck(assertPositive, positive, message, args, actual);
  }
}

export const negative: Check = {
  test: (actual) => signOf(actual) < 0 || wrongSign(actual),
  claim: () => "be negative",
};

/**
 * Checks that a number, bigint or duration is below zero.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNegative } from "@falsework/assert";
 *
 * assertNegative(-1n);
 * ```
 */
export function assertNegative(
  actual: number | bigint | TemporalValue<"Duration">,
  message?: Message,
  ...args: unknown[]
): void {
  if (negative.test(actual) !== true) {
    runCheck(assertNegative, negative, message, args, actual);
  }
}

/** The failing verdict: `false` for a number, and `CannotEvaluate` for any other type. */
function notANumber(value: unknown): Verdict {
  return typeof value !== "number" && needs("a number", value);
}

export const integer: Check = {
  test: (actual) =>
    Number.isInteger(actual) || typeof actual === "bigint" ||
    notANumber(actual),
  claim: () => "be an integer",
};

/**
 * Checks that a value is a whole number or a bigint.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertInteger } from "@falsework/assert";
 *
 * assertInteger(12 / 4);
 * ```
 */
export function assertInteger(
  actual: unknown,
  message?: Message,
  ...args: unknown[]
): asserts actual is number | bigint {
  if (integer.test(actual) !== true) {
    runCheck(assertInteger, integer, message, args, actual);
  }
}

export const finite: Check = {
  test: (actual) =>
    Number.isFinite(actual) || typeof actual === "bigint" || notANumber(actual),
  claim: () => "be finite",
};

/**
 * Checks that a value is a bigint, or a number other than NaN and the
 * infinities.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertFinite } from "@falsework/assert";
 *
 * assertFinite(1 / 3);
 * ```
 */
export function assertFinite(
  actual: unknown,
  message?: Message,
  ...args: unknown[]
): asserts actual is number | bigint {
  if (finite.test(actual) !== true) {
    runCheck(assertFinite, finite, message, args, actual);
  }
}

export const infinite: Check = {
  test: (actual) =>
    actual === Infinity || actual === -Infinity || notANumber(actual),
  claim: () => "be infinite",
};

export const nan: Check = {
  test: (actual) => actual !== actual || notANumber(actual),
  claim: () => "be NaN",
};

export const indexOf: Check<ArrayLike<unknown>> = {
  test(index, list) {
    try {
      return typeof list?.length !== "number"
        ? needs("a list", list)
        : Number.isInteger(index)
        ? (index as number) >= 0 && (index as number) < list.length
        : notANumber(index);
    } catch {
      return needs("a list", list);
    }
  },
  claim: (list) => `be an index into a list of length ${show(list?.length)}`,
};

/**
 * Checks that `index` is an integer with `0 <= index < list.length`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertIndex } from "@falsework/assert";
 *
 * assertIndex(2, ["a", "b", "c"]);
 * ```
 */
export function assertIndex(
  index: number,
  list: ArrayLike<unknown>,
  message?: Message,
  ...args: unknown[]
): void {
  if (indexOf.test(index, list) !== true) {
    runCheck(assertIndex, indexOf, message, args, index, list);
  }
}

function number(value: unknown): number {
  if (typeof value !== "number") throw needs("a number", value);
  return value;
}

/** `value` as an allowed difference. */
export function margin(value: unknown): number {
  if (!(number(value) >= 0)) throw needs("a tolerance of zero or more", value);
  return value as number;
}

function isClose(
  actual: unknown,
  expected: unknown,
  tolerance: unknown,
): boolean {
  const a = number(actual), b = number(expected);
  return Object.is(a, b) ||
    Math.abs(a - b) <=
      margin(tolerance ?? (isFinite(b) ? Math.abs(b * 1e-7) : 1e-7));
}

function showTolerance(tolerance: unknown): string {
  return tolerance === undefined ? "one part in 10⁷" : show(tolerance);
}

export const closeTo: Check<unknown, unknown> = {
  test: isClose,
  claim: (expected, tolerance) =>
    `be within ${showTolerance(tolerance)} of ${show(expected)}`,
  details: (
    actual: number,
    expected,
  ) => [`They are ${show(Math.abs(actual - number(expected)))} apart`],
};

/**
 * Checks that two numbers differ by at most `tolerance`, which by default is
 * one ten-millionth of `expected`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@falsework/assert";
 *
 * assertAlmostEquals(0.1 + 0.2, 0.3);
 * ```
 */
export function assertAlmostEquals(
  actual: number,
  expected: number,
  tolerance?: number,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(
    assertAlmostEquals,
    closeTo,
    message,
    args,
    actual,
    expected,
    tolerance,
  );
}

function relativeError(actual: unknown, expected: unknown): number {
  const a = number(actual), b = number(expected);
  return a === b ? 0 : Math.abs((a - b) / b);
}

export const inEpsilon: Check<unknown, unknown> = {
  test: (actual, expected, epsilon) =>
    relativeError(actual, expected) <= margin(epsilon),
  claim: (expected, epsilon) =>
    `be within a relative error of ${show(epsilon)} of ${show(expected)}`,
  details: (
    actual,
    expected,
  ) => [`The relative error is ${show(relativeError(actual, expected))}`],
};

/**
 * Checks that `|actual - expected| / |expected|` is at most `epsilon`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertInEpsilon } from "@falsework/assert";
 *
 * assertInEpsilon(101, 100, 0.02);
 * ```
 */
export function assertInEpsilon(
  actual: number,
  expected: number,
  epsilon: number,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(
    assertInEpsilon,
    inEpsilon,
    message,
    args,
    actual,
    expected,
    epsilon,
  );
}

export const allCloseTo: Check<unknown, unknown> = {
  test(actual, expected, tolerance) {
    const isKeyed = (value: unknown) => /map|record/.test(kindOf(value));
    if (isKeyed(actual) !== isKeyed(expected)) {
      return needs("two collections of one kind", expected);
    }
    const entries = entriesOf(actual), wanted = new Map(entriesOf(expected));
    if (entries.length !== wanted.size) {
      return new Mismatch(
        () => [`Their sizes are ${entries.length} and ${wanted.size}`],
      );
    }
    for (const [key, item] of entries) {
      const other = wanted.get(key);
      if (wanted.has(key) && isClose(item, other, tolerance)) continue;
      return new Mismatch(
        () => [
          `${showStep(key)}: ${show(item, key)}, expected ${show(other, key)}`,
        ],
      );
    }
    return true;
  },
  claim: (expected, tolerance) =>
    `be within ${showTolerance(tolerance)} of ${show(expected)}, item by item`,
};

/**
 * `assertAlmostEquals` for each pair of two lists, or each key of two Maps or
 * records.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertAllAlmostEqual } from "@falsework/assert";
 *
 * assertAllAlmostEqual([0.1 + 0.2, 1.001], [0.3, 1], 0.01);
 * ```
 */
export function assertAllAlmostEqual(
  actual: Collection,
  expected: Collection,
  tolerance?: number,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(
    assertAllAlmostEqual,
    allCloseTo,
    message,
    args,
    actual,
    expected,
    tolerance,
  );
}
