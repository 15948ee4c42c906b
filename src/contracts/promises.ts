/** Whether `await` would wait for `value`, which may be a function too. */
export function isPromiseLike(value: unknown): value is PromiseLike<unknown> {
  return (typeof value === "object" || typeof value === "function") &&
    typeof (value as { then?: unknown } | null)?.then === "function";
}

/** Whether listening to a thenable is sure to start nothing. Any other `then` may run a query. */
export function isObservable(thenable: PromiseLike<unknown>): boolean {
  const { then } = thenable;
  if (then === Promise.prototype.then) return true;
  // A promise of another realm, as under Jest.
  return Object.prototype.toString.call(thenable) === "[object Promise]" &&
    String(then) === String(Promise.prototype.then);
}

/**
 * Listens to a promise that the caller gets as it is. What a listener throws
 * is an unhandled rejection, since that promise cannot be made to carry it.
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
