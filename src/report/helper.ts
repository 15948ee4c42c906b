import { HELPER_FRAME } from "./error.ts";

/**
 * Wraps a function of your own checks, so that a failure inside it points at
 * its caller.
 *
 * @example
 * ```ts
 * import { assertInRange } from "@falsework/assert";
 * import { helper } from "@falsework/assert/report";
 *
 * const assertPort = helper((port: number) => assertInRange(port, 1, 65535));
 * assertPort(8080);
 * ```
 */
export function helper<F extends (...args: never[]) => unknown>(fn: F): F {
  // The reporter finds these frames by name; a computed key survives minifying.
  const settle = { [HELPER_FRAME]: async (result: unknown) => await result };
  const call = {
    [HELPER_FRAME](...args: never[]): unknown {
      const result = fn.apply(this, args);
      return result instanceof Promise ? settle[HELPER_FRAME](result) : result;
    },
  };
  return call[HELPER_FRAME] as F;
}
