// Proxies for the callbacks that a check calls.

export type Callable = (...args: unknown[]) => unknown;

const originals = new WeakMap<object, Callable>();

/** Has `Function.prototype.toString` see through our proxies, since a contract's report quotes the source of its condition. */
function patchToString(fn: Callable): void {
  // The function's own realm, which under Jest is not this module's.
  const { prototype } = fn.constructor.constructor, { toString } = prototype;
  if (originals.has(toString)) return;
  const proxy = new Proxy(toString, {
    apply: (target, self) => target.call(originals.get(self) ?? self),
  });
  originals.set(proxy, toString);
  Reflect.set(prototype, "toString", proxy);
}

/** Routes each call of a function through `apply`. With `isGroup`, copies an array or object and does so for each function in it. */
export function intercept(
  value: unknown,
  isGroup: boolean,
  apply: (fn: Callable, receiver: unknown, args: unknown[]) => unknown,
): unknown {
  if (typeof value === "function") {
    const fn = value as Callable, proxy = new Proxy(fn, { apply });
    patchToString(fn);
    originals.set(proxy, originals.get(fn) ?? fn);
    return proxy;
  }
  if (!isGroup || !value || typeof value !== "object") return value;
  const inner = (item: unknown) => intercept(item, Array.isArray(item), apply);
  if (Array.isArray(value)) return value.map(inner);
  const entries = Object.entries(value).map(([key, it]) => [key, inner(it)]);
  const copy = Object.fromEntries(entries);
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(value));
}
