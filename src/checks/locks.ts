import type { Keyed } from "../equality/shape.ts";
import type { Message } from "../report/error.ts";
import { type Check, needs, runCheck, runNegated } from "./check.ts";
import type { Lockable } from "./types.ts";

export const locked: Check = {
  test(actual) {
    const lock: Keyed = Object(actual);
    const state = typeof lock["isLocked"] === "function"
      ? lock["isLocked"]()
      : lock["locked"];
    return typeof state === "boolean"
      ? state
      : needs("something with `locked` or `isLocked()`", actual);
  },
  claim: () => "be locked",
};

/**
 * Checks that a web stream, a mutex or anything else with `locked` or
 * `isLocked()` is locked.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertLocked } from "@falsework/assert";
 *
 * const stream = new ReadableStream();
 * stream.getReader();
 * assertLocked(stream);
 * ```
 */
export function assertLocked(
  lock: Lockable,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertLocked, locked, message, args, lock);
}

/**
 * The opposite of `assertLocked`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertUnlocked } from "@falsework/assert";
 *
 * assertUnlocked(new ReadableStream());
 * ```
 */
export function assertUnlocked(
  lock: Lockable,
  message?: Message,
  ...args: unknown[]
): void {
  runNegated(assertUnlocked, locked, message, args, lock);
}
