import type { Message } from "../report/error.ts";
import { show } from "../report/show.ts";
import { type Check, needs, runCheck, runNegated } from "./check.ts";
import { sizeOf } from "./items.ts";
import type { Collection, Filled } from "./types.ts";

export const empty: Check = {
  test: (actual) => sizeOf(actual) === 0,
  claim: () => "be empty",
};

/**
 * Checks that a string, array, typed array, Set, Map or record is empty.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertEmpty } from "@falsework/assert";
 *
 * assertEmpty(new Map());
 * ```
 */
export function assertEmpty(
  actual: Collection,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertEmpty, empty, message, args, actual);
}

/**
 * Checks that a collection is not empty.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNotEmpty } from "@falsework/assert";
 *
 * assertNotEmpty({ id: 1 });
 * ```
 */
export function assertNotEmpty<C extends Collection>(
  actual: C,
  message?: Message,
  ...args: unknown[]
): asserts actual is C & Filled<C, 1> {
  runNegated(assertNotEmpty, empty, message, args, actual);
}

function bound(value: unknown): number {
  if (typeof value !== "number" || value !== value) {
    throw needs("a number", value);
  }
  return value;
}

/** The four checks on something that is counted. */
export interface CountChecks {
  exactly: Check<number>;
  atLeast: Check<number>;
  atMost: Check<number>;
  between: Check<number, number>;
}

/** Makes the checks on what `measure` counts, which reports call `noun`. */
export function counting(
  measure: (value: unknown) => number,
  noun: string,
): CountChecks {
  const details = (actual: unknown) => [`Its ${noun} is ${measure(actual)}`];
  return {
    exactly: {
      test: (actual, n) => measure(actual) === bound(n),
      claim: (n) => `have a ${noun} of ${show(n)}`,
      details,
    },
    atLeast: {
      test: (actual, n) => measure(actual) >= bound(n),
      claim: (n) => `have a ${noun} of at least ${show(n)}`,
      details,
    },
    atMost: {
      test: (actual, n) => measure(actual) <= bound(n),
      claim: (n) => `have a ${noun} of at most ${show(n)}`,
      details,
    },
    between: {
      test(actual, min, max) {
        const n = measure(actual);
        return n >= bound(min) && n <= bound(max);
      },
      expects: (min, max) => [min, max],
      claim: (min, max) => `have a ${noun} from ${show(min)} to ${show(max)}`,
      details,
    },
  };
}

export const length: CountChecks = /* @__PURE__ */ counting(sizeOf, "length");

/**
 * Checks the length, size or number of keys of a collection.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertLength } from "@falsework/assert";
 *
 * assertLength(new Set([1, 2]), 2);
 * ```
 */
export function assertLength<C extends Collection, Length extends number>(
  actual: C,
  expected: Length,
  message?: Message,
  ...args: unknown[]
): asserts actual is C & Filled<C, Length> {
  runCheck(assertLength, length.exactly, message, args, actual, expected);
}
