// How the function given to `has` or `each` used its chain.
// To take no step is no misuse, as `(n) => strict && n.isInteger()` shows.

import { RUN_RULE } from "../checks/callbacks.ts";
import { isObject } from "../equality/shape.ts";

const ADVICE =
  "it gets a chain, not the value. For a predicate, use `satisfies`";

/** Notes whether a function reads from a chain what only its subject could have. */
export class ChainWatcher implements ProxyHandler<object> {
  wasMisread = false;

  get(link: object, key: string | symbol): unknown {
    const value: unknown = Reflect.get(link, key);
    if (value === undefined || key in Object.prototype) this.wasMisread = true;
    // A proxy as `this` would slow the steps of every other chain too.
    return typeof value === "function" ? value.bind(link) : value;
  }
}

/** How the function that gave `result` misused its chain, if it did. */
export function misuseOf(
  result: unknown,
  stepped: boolean,
  wasMisread: boolean,
): string | undefined {
  if (typeof result === "function") return "gave a step without calling it";
  if (isObject(result) && RUN_RULE in result) {
    return "gave a rule, which was never run: pass the rule itself";
  }
  if (isObject(result) && result["negated"] === true) return "ends in `not`";
  if (stepped) return result === false ? `gave false: ${ADVICE}` : undefined;
  return wasMisread ? `took no step: ${ADVICE}` : undefined;
}
