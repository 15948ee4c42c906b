// `./always` always calls the function, so these types return the error without `| undefined`.
// A constant named `assertThrows` would make a bundler rename the check to `assertThrows2`, which reports would show.

import * as checks from "./checks/throws.ts";
import type { Class, ExpectedError } from "./checks/types.ts";
import type { Message } from "./report/error.ts";

/** The type of `assertThrows` in `./always`. */
export interface AssertThrows {
  /** Gives the error, if it fits a RegExp, another Error, a pattern or a predicate. */
  (
    fn: () => unknown,
    expected: ExpectedError,
    message?: Message,
    ...args: unknown[]
  ): unknown;
  /** Gives the error, whatever it is. */
  (fn: () => unknown, message?: Message, ...args: unknown[]): unknown;
  /** Gives the error, if it is an instance of a class. */
  <E = Error>(
    fn: () => unknown,
    type: Class<E>,
    expected?: string | ExpectedError<NoInfer<E>>,
    message?: Message,
    ...args: unknown[]
  ): E;
}

/** The type of `assertRejects` in `./always`. */
export interface AssertRejects {
  /** Gives the error, if it fits a RegExp, another Error, a pattern or a predicate. */
  (
    fn: () => PromiseLike<unknown>,
    expected: ExpectedError,
    message?: Message,
    ...args: unknown[]
  ): Promise<unknown>;
  /** Gives the error, whatever it is. */
  (
    fn: () => PromiseLike<unknown>,
    message?: Message,
    ...args: unknown[]
  ): Promise<unknown>;
  /** Gives the error, if it is an instance of a class. */
  <E = Error>(
    fn: () => PromiseLike<unknown>,
    type: Class<E>,
    expected?: string | ExpectedError<NoInfer<E>>,
    message?: Message,
    ...args: unknown[]
  ): Promise<E>;
}

/**
 * Checks that a function throws, and returns the error, in every build.
 *
 * @example
 * ```ts
 * import { assertThrows } from "@falsework/assert/always";
 *
 * console.log(assertThrows(() => JSON.parse("{"), SyntaxError).message);
 * ```
 */
export const alwaysThrows: AssertThrows = checks.assertThrows as AssertThrows;

/**
 * Checks that a function's promise rejects, and gives the reason, in every build.
 *
 * @example
 * ```ts
 * import { assertRejects } from "@falsework/assert/always";
 *
 * const error = await assertRejects(() => new Response("{").json(), SyntaxError);
 * console.log(error.message);
 * ```
 */
export const alwaysRejects: AssertRejects = checks
  .assertRejects as AssertRejects;
