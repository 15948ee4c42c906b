/**
 * Deep equality, the same in every build.
 *
 * @module
 */

import { deepEqual } from "./src/equality/compare.ts";

/**
 * Whether two values are deeply equal, by the rules of `assertEquals`. A value
 * that cannot be read, such as a revoked Proxy, equals only itself.
 *
 * @example
 * ```ts
 * import { equal } from "@falsework/assert/equal";
 *
 * equal(new Set([{ id: 1 }]), new Set([{ id: 1 }])); // true
 * ```
 */
export function equal(a: unknown, b: unknown): boolean {
  try {
    return deepEqual(a, b);
  } catch {
    return false;
  }
}
