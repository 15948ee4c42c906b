import { deepEqual } from "../equality/compare.ts";
import type { Message } from "../report/error.ts";
import { show } from "../report/show.ts";
import { describeThrown } from "../report/thrown.ts";
import {
  callable,
  CannotEvaluate,
  type Check,
  isThenable,
  Mismatch,
  needs,
  runAsync,
  runCheck,
  synchronous,
  type Verdict,
} from "./check.ts";
import { describeError, errorTest, splitArguments } from "./expected_error.ts";
import type {
  Callback,
  Class,
  ExpectedError,
  Immediate,
  Suspect,
} from "./types.ts";

/** How a call ended, or how a promise settled. */
export interface Outcome {
  failed: boolean;
  value: unknown;
}

function outcomeOf(fn: unknown): Outcome {
  const call = callable(fn);
  let value;
  try {
    value = call();
  } catch (error) {
    return { failed: true, value: error };
  }
  return { failed: false, value: synchronous(value) };
}

/** Waits for a promise, or for the one that a function returns. */
export async function settlementOf(subject: unknown): Promise<Outcome> {
  let promise = subject;
  try {
    if (typeof subject === "function") promise = subject();
  } catch (cause) {
    throw new CannotEvaluate(
      () => describeThrown("Before it returned a promise, it threw", cause),
      { cause },
    );
  }
  if (!isThenable(promise)) throw needs("a promise", promise);
  try {
    return { failed: false, value: await promise };
  } catch (error) {
    return { failed: true, value: error };
  }
}

/** Reports an outcome, as in "It failed with …" or "It gave …". */
export function evidence(
  { failed, value }: Outcome,
  lead = "It",
  more?: Mismatch,
): Mismatch {
  return new Mismatch(
    () => [
      ...describeThrown(`${lead} ${failed ? "failed with" : "gave"}`, value),
      ...more?.lines() ?? [],
    ],
    failed ? { cause: value } : undefined,
  );
}

function failedAs(
  outcome: Outcome,
  fits: (error: unknown) => Verdict,
): Verdict {
  const verdict = outcome.failed && fits(outcome.value);
  return verdict === true || verdict instanceof CannotEvaluate
    ? verdict
    : evidence(outcome, "It", verdict || undefined);
}

function succeeded(outcome: Outcome): Verdict {
  return !outcome.failed || evidence(outcome);
}

/** The check behind `assertThrows` and `throws`. `keep` is called with the thrown value. */
export function throwing(
  keep?: (error: unknown) => void,
): Check<unknown, unknown> {
  return {
    test(fn, first, second) {
      const fits = errorTest(first, second), outcome = outcomeOf(fn);
      if (outcome.failed) keep?.(outcome.value);
      return failedAs(outcome, fits);
    },
    claim: (first, second) => `throw ${describeError(first, second)}`,
    split: splitArguments,
  };
}

/** The check behind `assertRejects` and `rejects`. `keep` is called with the reason. */
export function rejecting(
  keep?: (error: unknown) => void,
): Check<unknown, unknown, Promise<Verdict>> {
  return {
    async test(subject, first, second) {
      // Await first, so that an invalid expectation leaves no unhandled rejection.
      const outcome = await settlementOf(subject);
      if (outcome.failed) keep?.(outcome.value);
      return failedAs(outcome, errorTest(first, second));
    },
    claim: (first, second) => `reject with ${describeError(first, second)}`,
    split: splitArguments,
  };
}

/**
 * Checks that a function throws an error that fits a RegExp, another Error, a
 * pattern or a predicate.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertThrows } from "@falsework/assert";
 *
 * assertThrows(() => JSON.parse("{"), { name: "SyntaxError", message: /JSON/ });
 * ```
 */
export function assertThrows(
  fn: () => unknown,
  expected: ExpectedError,
  message?: Message,
  ...args: unknown[]
): unknown;
/**
 * Checks that a function throws. It returns the error, but only in a debug
 * build: a release build does not call the function.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertThrows } from "@falsework/assert";
 *
 * assertThrows(() => JSON.parse("{"));
 * ```
 */
export function assertThrows(
  fn: () => unknown,
  message?: Message,
  ...args: unknown[]
): unknown;
/**
 * Checks that a function throws an instance of a class, optionally with a
 * message that includes a text, or with whatever else is expected of it.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertThrows } from "@falsework/assert";
 *
 * assertThrows(() => JSON.parse("{"), SyntaxError, "JSON");
 * ```
 */
export function assertThrows<E = Error>(
  fn: () => unknown,
  type: Class<E>,
  expected?: string | ExpectedError<NoInfer<E>>,
  message?: Message,
  ...args: unknown[]
): E | undefined;
export function assertThrows(fn: () => unknown, ...rest: unknown[]): unknown {
  const [first, second, message, args] = splitArguments(rest, true);
  let thrown: unknown;
  const check = throwing((error) => thrown = error);
  runCheck(assertThrows, check, message, args, fn, first, second);
  return thrown;
}

/**
 * Checks that a function rejects with an error that fits a RegExp, another
 * Error, a pattern or a predicate.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertRejects } from "@falsework/assert";
 *
 * await assertRejects(() => Promise.reject(new Error("timeout")), /timeout/);
 * ```
 */
export function assertRejects(
  fn: () => PromiseLike<unknown>,
  expected: ExpectedError,
  message?: Message,
  ...args: unknown[]
): Promise<unknown>;
/**
 * Checks that a function returns a promise that rejects. It gives the reason,
 * but only in a debug build: a release build does not call the function.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertRejects } from "@falsework/assert";
 *
 * await assertRejects(() => Promise.reject(new Error("offline")));
 * ```
 */
export function assertRejects(
  fn: () => PromiseLike<unknown>,
  message?: Message,
  ...args: unknown[]
): Promise<unknown>;
/**
 * Checks that a function rejects with an instance of a class, optionally with a
 * message that includes a text, or with whatever else is expected of it.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertRejects } from "@falsework/assert";
 *
 * await assertRejects(() => new Response("{").json(), SyntaxError);
 * ```
 */
export function assertRejects<E = Error>(
  fn: () => PromiseLike<unknown>,
  type: Class<E>,
  expected?: string | ExpectedError<NoInfer<E>>,
  message?: Message,
  ...args: unknown[]
): Promise<E | undefined>;
export async function assertRejects(
  fn: () => PromiseLike<unknown>,
  ...rest: unknown[]
): Promise<unknown> {
  const [first, second, message, args] = splitArguments(rest, true);
  let reason: unknown;
  const check = rejecting((error) => reason = error);
  await runAsync(assertRejects, check, message, args, fn, first, second);
  return reason;
}

export const returning: Check = {
  test: (fn) => succeeded(outcomeOf(fn)),
  claim: () => "return without throwing",
};

/**
 * Checks that a function does not throw. A release build does not call it.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertDoesNotThrow } from "@falsework/assert";
 *
 * assertDoesNotThrow(() => JSON.parse("{}"));
 * ```
 */
export function assertDoesNotThrow<Result extends Suspect = Suspect>(
  fn: Callback<[], Result> & Immediate<Result>,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertDoesNotThrow, returning, message, args, fn);
}

export const resolving: Check<void, void, Promise<Verdict>> = {
  test: async (subject) => succeeded(await settlementOf(subject)),
  claim: () => "resolve",
};

/**
 * Checks that a function's promise resolves. A release build does not call it.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertDoesNotReject } from "@falsework/assert";
 *
 * await assertDoesNotReject(() => new Response("{}").json());
 * ```
 */
export async function assertDoesNotReject(
  fn: () => PromiseLike<unknown>,
  message?: Message,
  ...args: unknown[]
): Promise<void> {
  await runAsync(assertDoesNotReject, resolving, message, args, fn);
}

export const pending: Check<void, void, Promise<Verdict>> = {
  async test(promise) {
    if (!isThenable(promise)) throw needs("a promise", promise);
    let settled = false;
    const settle = () => settled = true;
    promise.then(settle, settle);
    // If the promise has settled, its callback is already queued, and runs before this await resumes.
    await undefined;
    return !settled;
  },
  claim: () => "be pending",
};

export const resolvingTo: Check<unknown, void, Promise<Verdict>> = {
  async test(subject, expected) {
    const outcome = await settlementOf(subject);
    return !outcome.failed && deepEqual(outcome.value, expected) ||
      evidence(outcome);
  },
  claim: (expected) => `resolve to ${show(expected)}`,
};
