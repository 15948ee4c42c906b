// These throw in every build. `deno task generate` copies them into ../stripped.ts,
// where they call the smaller `halt` of report/error.ts.

import type { Message } from "../report/error.ts";
import { halt } from "../report/failure.ts";

/**
 * Fails, in every build.
 *
 * @example
 * ```ts
 * import { fail } from "@falsework/assert";
 *
 * function half(n: number): number {
 *   return n % 2 === 0 ? n / 2 : fail("%d is odd", n);
 * }
 * half(4);
 * ```
 */
export function fail(message?: Message, ...args: unknown[]): never {
  halt(fail, "Failed assertion", message, args);
}

/**
 * Marks code that cannot be reached. It throws in every build.
 *
 * @example
 * ```ts
 * import { unreachable } from "@falsework/assert";
 *
 * function firstEven(numbers: number[]): number {
 *   for (const n of numbers) if (n % 2 === 0) return n;
 *   unreachable("the caller gives an even number");
 * }
 * firstEven([1, 2]);
 * ```
 */
export function unreachable(message?: Message, ...args: unknown[]): never {
  halt(unreachable, "Unreachable code was reached", message, args);
}

/**
 * Marks code that is not written yet. It throws in every build.
 *
 * @example
 * ```ts
 * import { unimplemented } from "@falsework/assert";
 *
 * const formats = { json: JSON.stringify, yaml: () => unimplemented("YAML") };
 * formats.json(1);
 * ```
 */
export function unimplemented(message?: Message, ...args: unknown[]): never {
  halt(unimplemented, "Unimplemented code was reached", message, args);
}

/**
 * Ends an exhaustive `switch`: it compiles only if no case is left, and throws
 * in every build.
 *
 * @example
 * ```ts
 * import { assertNever } from "@falsework/assert";
 *
 * function step(direction: "up" | "down"): number {
 *   switch (direction) {
 *     case "up":
 *       return 1;
 *     case "down":
 *       return -1;
 *     default:
 *       assertNever(direction);
 *   }
 * }
 * step("up");
 * ```
 */
export function assertNever(
  value: never,
  message?: Message,
  ...args: unknown[]
): never {
  halt(assertNever, "No case handles %o", message, args, [value]);
}
