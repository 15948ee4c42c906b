/**
 * Deep equality, the same in every build.
 *
 * @module
 */

import type { EqualityOptions } from "./src/checks/types.ts";
import { deepEqual } from "./src/equality/compare.ts";
import { matches } from "./src/equality/differences.ts";
import { OPTIONS, readOptions } from "./src/equality/leniency.ts";
import { isPlainObject } from "./src/equality/types.ts";

export type { EqualityOptions };

/**
 * Whether two values are deeply equal, by the rules of `assertEquals`. A value
 * that cannot be read, such as a revoked Proxy, equals only itself. With
 * options, it throws where it can give no verdict, and for a bad option.
 *
 * @example
 * ```ts
 * import { equal } from "@falsework/assert/equal";
 *
 * equal(new Set([{ id: 1 }]), new Set([{ id: 1 }])); // true
 * equal([0.1 + 0.2], [0.3], { tolerance: 1e-9 }); // true
 * ```
 */
export function equal(
  a: unknown,
  b: unknown,
  options?: EqualityOptions,
): boolean;
/** The same without options, which lets `equal` be a callback that is given more arguments. */
export function equal(a: unknown, b: unknown): boolean;
export function equal(a: unknown, b: unknown, options?: unknown): boolean {
  if (isPlainObject(options)) {
    const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
    if (unknown !== undefined) {
      throw new TypeError(
        `equal has no option "${unknown}". It has ${OPTIONS.join(", ")}`,
      );
    }
    const how = readOptions(options);
    if (how) return matches(a, b, how);
  }
  try {
    return deepEqual(a, b);
  } catch {
    return false;
  }
}
