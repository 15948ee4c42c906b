// The state inside the runtime's objects, such as a stream or a URL, cannot be read. So calls of their methods are recorded.

type Listener = (self: unknown, name: string, first: unknown) => void;

const METHODS =
  `get has set add append delete clear sort abort enqueue close write
  writeSync read readSync seekSync getReader cancel text json bytes arrayBuffer
  setItem removeItem postMessage dispatchEvent addEventListener send next
  log info warn error debug fetch setTimeout setInterval clearTimeout clearInterval`
    .split(/\s+/);

/** The original method of each spy. jsdom's globals are both spied on and compared, and installing a spy must not count as a change. */
export const spiedMethods: WeakMap<object, object> = new WeakMap();

// Arrays, because the methods of a Map or a Set may be spied on, and a spy must not call a spy.
let listeners: Listener[] = [], spied: object[] = [], undo: (() => void)[] = [];

function spyOn(holder: object | null): void {
  if (!holder || holder === Object.prototype || spied.includes(holder)) return;
  spied.push(holder);
  METHODS.forEach((name) => {
    const current = () => Object.getOwnPropertyDescriptor(holder, name)?.value;
    const method = current();
    if (typeof method !== "function") return;
    const value = new Proxy(method, {
      apply(target, self, args) {
        const notify = () =>
          listeners.forEach((listen) => listen(self ?? holder, name, args[0]));
        if (name !== "next") notify();
        const result = Reflect.apply(target, self, args) as { done?: boolean };
        // An iterator that has ended does not advance.
        if (name === "next" && !result?.done) notify();
        return result;
      },
    });
    spiedMethods.set(value, method);
    Reflect.defineProperty(holder, name, { value });
    undo.push(() => {
      if (current() !== value) return;
      Reflect.defineProperty(holder, name, { value: method });
    });
  });
  spyOn(Object.getPrototypeOf(holder));
}

/** Passes the name and first argument of each call of an object's methods to `onCall`, until the returned function is called. */
export function watchCalls(
  object: object,
  onCall: (name: string, first: unknown) => void,
): () => void {
  const listener: Listener = (self, name, first) => {
    if (self === object) onCall(name, first);
  };
  spyOn(object);
  // The listener of an argument that throws is never removed, so only the newest 500 are kept.
  listeners = listeners.slice(-500).concat(listener);
  return () => {
    listeners = listeners.filter((other) => other !== listener);
    // Spies slow the program down, so they go with the last listener.
    if (listeners.length) return;
    undo.forEach((restore) => restore());
    spied = [], undo = [];
  };
}
