/**
 * The checking implementation. Import `@falsework/assert` instead, and let the
 * build choose between this and `./release`.
 *
 * @module
 */

import { shared } from "./src/report/error.ts";

// @ts-types="./src/public.ts"
export * from "./src/debug_tier.ts";

// `./always` shares the checking code, so `falsework verify` knows a debug build by this text.
shared<{ tier: string }>().tier = "falsework:debug-tier";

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
