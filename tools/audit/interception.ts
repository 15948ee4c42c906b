// Stand-ins for the functions that a check calls.

export type Callable = (...args: unknown[]) => unknown;

const originals = new WeakMap<object, Callable>();

/** A contract reads its condition's text for a report, and a Proxy has none. */
function keepText(fn: Callable): void {
  // The function's own realm, which under Jest is not this module's.
  const { prototype } = fn.constructor.constructor, { toString } = prototype;
  if (originals.has(toString)) return;
  const standIn = new Proxy(toString, {
    apply: (target, self) => target.call(originals.get(self) ?? self),
  });
  originals.set(standIn, toString);
  Reflect.set(prototype, "toString", standIn);
}

/** Has `apply` make each call of a function. In a group, which is copied, that goes for every function. */
export function intercept(
  value: unknown,
  isGroup: boolean,
  apply: (fn: Callable, receiver: unknown, args: unknown[]) => unknown,
): unknown {
  if (typeof value === "function") {
    const fn = value as Callable, standIn = new Proxy(fn, { apply });
    keepText(fn);
    originals.set(standIn, originals.get(fn) ?? fn);
    return standIn;
  }
  if (!isGroup || !value || typeof value !== "object") return value;
  const inner = (item: unknown) => intercept(item, Array.isArray(item), apply);
  if (Array.isArray(value)) return value.map(inner);
  return Object.setPrototypeOf(
    Object.fromEntries(
      Object.entries(value).map(([name, item]) => [name, inner(item)]),
    ),
    Object.getPrototypeOf(value),
  );
}
