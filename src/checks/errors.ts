import { builtinOf, isObject } from "../equality/shape.ts";
import type { Message } from "../report/error.ts";
import { show } from "../report/show.ts";
import { type Check, Finding, needs, verify, verifyNot } from "./check.ts";
import type { Class } from "./types.ts";
import { className, nullish } from "./values.ts";

/** Whether `value` is an Error, of any realm. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || builtinOf(value) === "Error";
}

// deno-lint-ignore no-control-regex
const TERMINAL_STYLE = /\x1b\[[\d;]*[A-Za-z]/g;

/** Whether an error's message includes the text, or matches the pattern. */
function messageFits(error: unknown, wanted: string | RegExp): boolean {
  if (!isError(error)) return false;
  const message = String(error.message).replace(TERMINAL_STYLE, "");
  if (typeof wanted === "string") {
    return message.includes(wanted.replace(TERMINAL_STYLE, ""));
  }
  if (builtinOf(wanted) !== "RegExp") throw needs("a string or RegExp", wanted);
  return message.search(wanted) >= 0;
}

/** Whether a thrown value is of the class and has the message, where given. */
export function errorFits(
  error: unknown,
  type?: Class,
  wanted?: string | RegExp,
): boolean {
  if (type !== undefined && typeof type !== "function") {
    throw needs("a class", type);
  }
  return (!type || error instanceof type) &&
    (!wanted || messageFits(error, wanted));
}

/** Names the error that `errorFits` looks for. */
export function describeError(type?: Class, wanted?: string | RegExp): string {
  return (type ? `an instance of ${className(type)}` : "an error") +
    (wanted
      ? ` whose message ${
        typeof wanted === "string" ? "includes" : "matches"
      } ${show(wanted)}`
      : "");
}

export const anError: Check<Class | undefined, string | RegExp | undefined> = {
  test: (actual, type, wanted) =>
    isError(actual) && errorFits(actual, type, wanted),
  claim: (type, wanted) => `be ${describeError(type, wanted)}`,
};

/**
 * Checks that a value is an Error, optionally of a class and with a message
 * that includes a text or matches a pattern.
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
  messageMatches?: string | RegExp,
  message?: Message,
  ...args: unknown[]
): asserts error is E {
  verify(assertIsError, anError, message, args, error, type, messageMatches);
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
    nullish.test(actual) || new Finding(() => [], { cause: actual }),
  claim: () => "be no error",
};

/**
 * Checks that an error slot is `null` or `undefined`. What it holds otherwise
 * becomes the failure's `cause`.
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
  verify(assertNoError, noError, message, args, error);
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
  verify(assertErrorIs, wrapping, message, args, error, target);
}

/**
 * The opposite of `assertErrorIs`.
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
  verifyNot(assertNotErrorIs, wrapping, message, args, error, target);
}

export const wrappingInstance: Check<Class> = {
  test: (actual, type) =>
    typeof type === "function"
      ? chainOf(actual).some((link) => link instanceof type)
      : needs("a class", type),
  claim: (type) => `be or wrap an instance of ${className(type)}`,
  details: showChain,
};

/**
 * Checks that an error is of a class, or wraps one that is through `cause` or
 * an `AggregateError`.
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
  verify(assertErrorAs, wrappingInstance, message, args, error, type);
}

/**
 * The opposite of `assertErrorAs`.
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
  verifyNot(assertNotErrorAs, wrappingInstance, message, args, error, type);
}
