import { isError, isInstance, isObject } from "../equality/shape.ts";
import type { Message } from "../report/error.ts";
import { show } from "../report/show.ts";
import { type Check, Mismatch, needs, runCheck, runNegated } from "./check.ts";
import {
  describeError,
  errorTest,
  messageFits,
  splitArguments,
} from "./expected_error.ts";
import type { Class, ExpectedError } from "./types.ts";
import { className, nullish } from "./values.ts";

export const anError: Check<unknown, unknown> = {
  test(actual, first, second) {
    const fits = errorTest(first, second);
    return isError(actual) && fits(actual);
  },
  claim: (first, second) => `be ${describeError(first, second)}`,
  split: splitArguments,
};

/**
 * Checks that a value is an Error that fits a RegExp, another Error, a pattern
 * or a predicate.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertIsError } from "@falsework/assert";
 *
 * const caught: unknown = Object.assign(new Error("gone"), { code: "ENOENT" });
 * assertIsError(caught, { code: "ENOENT" });
 * ```
 */
export function assertIsError(
  error: unknown,
  expected: ExpectedError,
  message?: Message,
  ...args: unknown[]
): asserts error is Error;
/**
 * Checks that a value is an Error, optionally of a class and with a message
 * that includes a text, or with whatever else is expected of it.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertIsError } from "@falsework/assert";
 *
 * const caught: unknown = new RangeError("index 9 is out of range");
 * assertIsError(caught, RangeError, "out of range");
 * ```
 */
export function assertIsError<E extends Error = Error>(
  error: unknown,
  type?: Class<E>,
  expected?: string | ExpectedError<NoInfer<E>>,
  message?: Message,
  ...args: unknown[]
): asserts error is E;
export function assertIsError(error: unknown, ...rest: unknown[]): void {
  const [first, second, message, args] = splitArguments(rest);
  runCheck(assertIsError, anError, message, args, error, first, second);
}

export const withMessage: Check<string | RegExp> = {
  test: (actual, wanted) =>
    !isError(actual)
      ? needs("an Error", actual)
      : typeof wanted === "string"
      ? actual.message === wanted
      : messageFits(actual, wanted),
  claim: (wanted) => `have the message ${show(wanted)}`,
};

const noError: Check = {
  test: (actual) =>
    nullish.test(actual) || new Mismatch(() => [], { cause: actual }),
  claim: () => "be no error",
};

/**
 * Checks that an error slot is `null` or `undefined`. What it holds otherwise
 * becomes the failure's `cause`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNoError } from "@falsework/assert";
 *
 * const { error } = { error: null };
 * assertNoError(error);
 * ```
 */
export function assertNoError(
  error: unknown,
  message?: Message,
  ...args: unknown[]
): asserts error is null | undefined {
  runCheck(assertNoError, noError, message, args, error);
}

const LONGEST_CHAIN = 1_000_000;

/** An error, its causes and the members of its aggregates, each once. */
function chainOf(error: unknown): unknown[] {
  const chain = new Set([error]);
  for (const link of chain) {
    if (!isObject(link)) continue;
    if (chain.size > LONGEST_CHAIN) {
      throw needs("a chain of causes that ends", error);
    }
    if ("cause" in link) chain.add(link["cause"]);
    if (isError(link) && Array.isArray(link["errors"])) {
      link["errors"].forEach((e) => chain.add(e));
    }
  }
  return [...chain];
}

function showChain(error: unknown): string[] {
  const chain = chainOf(error);
  return chain.length > 1 ? [`Its chain is ${show(chain)}`] : [];
}

export const wrapping: Check<unknown> = {
  test: (actual, target) => chainOf(actual).includes(target),
  claim: (target) => `be or wrap ${show(target)}`,
  details: showChain,
};

/**
 * Checks that an error is `target` itself, or wraps it through `cause` or an
 * `AggregateError`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertErrorIs } from "@falsework/assert";
 *
 * const full = new Error("disk is full");
 * assertErrorIs(new Error("cannot save", { cause: full }), full);
 * ```
 */
export function assertErrorIs(
  error: unknown,
  target: unknown,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertErrorIs, wrapping, message, args, error, target);
}

/**
 * The opposite of `assertErrorIs`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNotErrorIs } from "@falsework/assert";
 *
 * assertNotErrorIs(new Error("a"), new Error("a"));
 * ```
 */
export function assertNotErrorIs(
  error: unknown,
  target: unknown,
  message?: Message,
  ...args: unknown[]
): void {
  runNegated(assertNotErrorIs, wrapping, message, args, error, target);
}

export const wrappingInstance: Check<Class> = {
  test: (actual, type) =>
    typeof type === "function"
      ? chainOf(actual).some((link) => isInstance(link, type))
      : needs("a class", type),
  claim: (type) => `be or wrap an instance of ${className(type)}`,
  details: showChain,
};

/**
 * Checks that an error is of a class, or wraps one that is through `cause` or
 * an `AggregateError`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertErrorAs } from "@falsework/assert";
 *
 * assertErrorAs(new AggregateError([new TypeError()]), TypeError);
 * ```
 */
export function assertErrorAs(
  error: unknown,
  type: Class,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertErrorAs, wrappingInstance, message, args, error, type);
}

/**
 * The opposite of `assertErrorAs`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNotErrorAs } from "@falsework/assert";
 *
 * assertNotErrorAs(new RangeError(), TypeError);
 * ```
 */
export function assertNotErrorAs(
  error: unknown,
  type: Class,
  message?: Message,
  ...args: unknown[]
): void {
  runNegated(assertNotErrorAs, wrappingInstance, message, args, error, type);
}
