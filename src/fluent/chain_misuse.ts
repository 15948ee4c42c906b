// How the function given to `has` or `each` used its chain.
// To take no step is no failure, as `(n) => strict && n.isInteger()` shows, but it earns a warning.

import { RUN_RULE } from "../checks/callbacks.ts";
import { openChain } from "../checks/open_chain.ts";
import { isObject } from "../equality/shape.ts";
import { host } from "../platform.ts";
import { type Callee, trace } from "../report/error.ts";
import { showPlace } from "../report/source.ts";

const ADVICE =
  "it gets a chain, not the value. For a predicate, use `satisfies`";
/** Finding the call site takes a stack trace, so callbacks with the same source get at most this many. */
const MOST_TRACES = 100;

/** The key under which a chain keeps whether it ends in `not`. */
export const NEGATED: unique symbol = /* @__PURE__ */ Symbol("negated");

const traces = /* @__PURE__ */ new Map<string, number>();
const warned = /* @__PURE__ */ new Set<string>();

/** Detects a callback that reads its chain as if it were the value, as in `(user) => user.name`. */
class ChainWatcher implements ProxyHandler<object> {
  wasMisread = false;

  get(link: object, key: string | symbol): unknown {
    if (key === Symbol.toStringTag) return "Chain";
    const value: unknown = Reflect.get(link, key);
    if (value === undefined || key in Object.prototype) this.wasMisread = true;
    // A proxy as `this` would slow the steps of every other chain too.
    return typeof value === "function" ? value.bind(link) : value;
  }
}

/** What a function did with its chain. */
export interface Watched {
  result?: unknown;
  /** What it threw after it read the chain as a value, as `(mail) => mail.subject.length` does. */
  cause?: unknown;
  wasMisread?: boolean;
}

/** Calls `steps` with a watched Proxy of the chain, which is `openChain` meanwhile so that flat checks refuse it. */
export function callWatching(
  steps: (chain: object) => unknown,
  chain: object,
): Watched {
  const watcher = new ChainWatcher(), outer = openChain.chain;
  openChain.advice =
    "This is a chain, not the value: the function given to `each` or `has` gets one. Take a step on it, such as `exists()`";
  try {
    const result = steps(openChain.chain = new Proxy(chain, watcher));
    return { result, wasMisread: watcher.wasMisread };
  } catch (cause) {
    if (!watcher.wasMisread || !(cause instanceof TypeError)) throw cause;
    return { cause, wasMisread: true };
  } finally {
    openChain.chain = outer;
  }
}

/** How a function misused its chain, if it did. */
export function misuseOf(
  { result, cause, wasMisread }: Watched,
  stepped: boolean,
): string | undefined {
  if (cause) return `threw a TypeError: ${ADVICE}`;
  if (typeof result === "function") return "gave a step without calling it";
  if (isObject(result) && RUN_RULE in result) {
    return "gave a rule, which was never run: pass the rule itself";
  }
  if (isObject(result) && result[NEGATED] === true) return "ends in `not`";
  if (stepped) return result === false ? `gave false: ${ADVICE}` : undefined;
  return wasMisread ? `took no step: ${ADVICE}` : undefined;
}

/** Says, once for each call of `entry` in the source, that `steps` checked none of the parts. */
export function warnOfNoStep(entry: Callee, steps: unknown): void {
  const text = String(steps), count = traces.get(text) ?? 0;
  if (count === MOST_TRACES) return;
  traces.set(text, count + 1);
  const { location } = trace(entry);
  const place = location ? `${showPlace(location)}: ` : "";
  // Bun and Safari keep no frame for a call in tail position, and so may give no place.
  if (warned.has(place || text)) return;
  warned.add(place || text);
  host().console?.warn(
    "%s",
    `falsework: ${place}the function given to \`${entry.name}\` took no step, so nothing was checked: ${ADVICE}`,
  );
}
