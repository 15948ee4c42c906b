/** Whether `await` would wait for `value`, which may be a function too. */
export function isPromiseLike(value: unknown): value is PromiseLike<unknown> {
  return (typeof value === "object" || typeof value === "function") &&
    typeof (value as { then?: unknown } | null)?.then === "function";
}

/** Whether `then` is the native one, which has no effects. A query builder's `then` would run the query. */
export function isObservable(thenable: PromiseLike<unknown>): boolean {
  const { then } = thenable;
  if (then === Promise.prototype.then) return true;
  // A promise of another realm, as under Jest.
  return Object.prototype.toString.call(thenable) === "[object Promise]" &&
    String(then) === String(Promise.prototype.then);
}

/**
 * Adds listeners to a promise that is returned to the caller unchanged. An error
 * from a listener cannot reject that promise, so it is an unhandled rejection.
 */
export function observe(
  promise: PromiseLike<unknown>,
  resolved: (value: unknown) => void,
  rejected: () => void,
): void {
  // `then` would construct a subclass, which may need other arguments or have effects.
  const isMasked = promise.constructor !== Promise &&
    !Object.hasOwn(promise, "constructor") &&
    Reflect.defineProperty(promise, "constructor", { configurable: true });
  try {
    promise.then(resolved, rejected);
  } finally {
    if (isMasked) Reflect.deleteProperty(promise, "constructor");
  }
}
