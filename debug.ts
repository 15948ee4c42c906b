/**
 * The checking implementation. Import `@falsework/assert` instead, and let the
 * build choose between this and `./release`.
 *
 * @module
 */

export * from "./src/public.ts";

/**
 * Whether this is a debug build.
 *
 * @example
 * ```ts
 * import { DEBUG } from "@falsework/assert";
 *
 * if (DEBUG) console.log("checks are on");
 * ```
 */
export const DEBUG: boolean = true;

/**
 * Runs a block in debug builds only: for checks that need set-up of their own.
 *
 * @example
 * ```ts
 * import { assertEquals, debugOnly } from "@falsework/assert";
 *
 * const ids = [1, 2];
 * debugOnly(() => {
 *   const sorted = ids.toSorted();
 *   assertEquals(ids, sorted);
 * });
 * ```
 */
export function debugOnly(block: () => void): void {
  block();
}
