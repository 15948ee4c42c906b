import { deepEqual } from "../equality/compare.ts";
import type { Message } from "../report/error.ts";
import { show } from "../report/show.ts";
import { siteIndex } from "../report/site.ts";
import {
  callable,
  type Check,
  Finding,
  isThenable,
  needs,
  Refusal,
  synchronous,
  type Verdict,
  verify,
  verifyLater,
} from "./check.ts";
import { describeError, errorFits } from "./errors.ts";
import type { Callback, Class, Immediate, Suspect } from "./types.ts";

/** How a call ended, or how a promise settled. */
export interface Outcome {
  failed: boolean;
  value: unknown;
}

type Wanted = string | RegExp | undefined;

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
    throw new Refusal(
      () => [`It threw ${show(cause)} before it returned a promise`],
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

function evidence({ failed, value }: Outcome): Finding {
  return new Finding(
    () => [`It ${failed ? "failed with" : "gave"} ${show(value)}`],
    failed ? { cause: value } : undefined,
  );
}

function failedAs(
  outcome: Outcome,
  type: Class | undefined,
  wanted: Wanted,
): Verdict {
  return outcome.failed && errorFits(outcome.value, type, wanted) ||
    evidence(outcome);
}

function succeeded(outcome: Outcome): Verdict {
  return !outcome.failed || evidence(outcome);
}

/** The definition of throwing. `keep` is told what was thrown. */
export function throwing(
  keep?: (error: unknown) => void,
): Check<Class | undefined, Wanted> {
  return {
    test(fn, type, wanted) {
      const outcome = outcomeOf(fn);
      if (outcome.failed) keep?.(outcome.value);
      return failedAs(outcome, type, wanted);
    },
    claim: (type, wanted) => `throw ${describeError(type, wanted)}`,
  };
}

/** The definition of rejecting. `keep` is told the reason. */
export function rejecting(
  keep?: (error: unknown) => void,
): Check<Class | undefined, Wanted, Promise<Verdict>> {
  return {
    async test(subject, type, wanted) {
      const outcome = await settlementOf(subject);
      if (outcome.failed) keep?.(outcome.value);
      return failedAs(outcome, type, wanted);
    },
    claim: (type, wanted) => `reject with ${describeError(type, wanted)}`,
  };
}

/** Tells a class from a lazy message, which is a function too. */
function isConstructor(given: unknown): boolean {
  const prototype = typeof given === "function" && given.prototype;
  if (!prototype) return false;
  if (
    given.length > 0 ||
    !Object.getOwnPropertyDescriptor(given, "prototype")?.writable ||
    Object.getPrototypeOf(prototype) !== Object.prototype ||
    Reflect.ownKeys(prototype).length > 1
  ) return true;
  // A bare `function () {}` can be either, and only its result tells which.
  try {
    return typeof given.call(Object.create(prototype)) !== "string";
  } catch {
    return false;
  }
}

/** Parts `(message, ...args)` from `(class, text, message, ...args)`. */
function readArguments(
  all: unknown[],
): [Message | undefined, unknown[], unknown?, unknown?] {
  const rest = all.slice(0, siteIndex(all));
  const [first] = rest;
  const isClass = first === undefined || isConstructor(first);
  const [message, ...args] = rest.slice(isClass ? 2 : 0);
  return [
    message as Message,
    [...args, ...all.slice(rest.length)],
    ...(isClass ? [first, rest[1]] : []) as [unknown?, unknown?],
  ];
}

/**
 * Checks that a function throws. It returns the error, but only in a debug
 * build: a release build does not call the function.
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
 * message that includes a text or matches a pattern.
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
  messageIncludes?: string | RegExp,
  message?: Message,
  ...args: unknown[]
): E | undefined;
export function assertThrows(fn: () => unknown, ...rest: unknown[]): unknown {
  const [message, args, type, wanted] = readArguments(rest);
  let thrown: unknown;
  verify(
    assertThrows,
    throwing((error) => thrown = error),
    message,
    args,
    fn,
    type,
    wanted,
  );
  return thrown;
}

/**
 * Checks that a function returns a promise that rejects. It gives the reason,
 * but only in a debug build: a release build does not call the function.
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
 * message that includes a text or matches a pattern.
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
  messageIncludes?: string | RegExp,
  message?: Message,
  ...args: unknown[]
): Promise<E | undefined>;
export async function assertRejects(
  fn: () => PromiseLike<unknown>,
  ...rest: unknown[]
): Promise<unknown> {
  const [message, args, type, wanted] = readArguments(rest);
  let reason: unknown;
  await verifyLater(
    assertRejects,
    rejecting((error) => reason = error),
    message,
    args,
    fn,
    type,
    wanted,
  );
  return reason;
}

export const returning: Check = {
  test: (fn) => succeeded(outcomeOf(fn)),
  claim: () => "return without throwing",
};

/**
 * Checks that a function does not throw. A release build does not call it.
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
  verify(assertDoesNotThrow, returning, message, args, fn);
}

export const resolving: Check<void, void, Promise<Verdict>> = {
  test: async (subject) => succeeded(await settlementOf(subject)),
  claim: () => "resolve",
};

/**
 * Checks that a function's promise resolves. A release build does not call it.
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
  await verifyLater(assertDoesNotReject, resolving, message, args, fn);
}

async function isPending(promise: unknown): Promise<boolean> {
  if (!isThenable(promise)) throw needs("a promise", promise);
  let settled = false;
  const settle = () => settled = true;
  promise.then(settle, settle);
  // A promise that has settled queued its callback ahead of this turn.
  await undefined;
  return !settled;
}

export const pending: Check<void, void, Promise<Verdict>> = {
  test: isPending,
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
