// The host's state cannot be read, so the calls that may change it are noted.

/** What the audit knows of the host in one thread. */
export interface HostSpies {
  /** The names of its globals. */
  names: Set<string>;
  /** Gives a function that ends the watch, and names a method which may have changed the object. With `onCall`, that hears of each call instead. */
  watch(
    object: object,
    onCall?: (name: string, first: unknown) => void,
  ): () => string | undefined;
}

type Listener = (self: unknown, name: string, first: unknown) => void;

/** The method behind each spy. A global of jsdom's is both spied on and read, and its spy is no change. */
export const spiedMethods: WeakMap<object, object> = new WeakMap();

/** Spies slow the program down, so they are in place only while something is watched. */
export function spyOnHost(): HostSpies {
  const methods =
    `get has set add append delete clear sort abort enqueue close write
    writeSync read readSync seekSync getReader cancel text json bytes arrayBuffer
    setItem removeItem postMessage dispatchEvent addEventListener send next
    log info warn error debug fetch setTimeout setInterval clearTimeout clearInterval`
      .split(/\s+/);
  // Plain arrays and loops: a spy must not call what can come to be spied on.
  let listeners: Listener[] = [],
    spied: object[] = [],
    undo: (() => void)[] = [];
  function spyOn(holder: object | null): void {
    if (!holder || holder === Object.prototype || spied.includes(holder)) {
      return;
    }
    spied.push(holder);
    methods.forEach((name) => {
      const current = () =>
        Object.getOwnPropertyDescriptor(holder, name)?.value;
      const method = current();
      if (typeof method !== "function") return;
      const value = new Proxy(method, {
        apply(target, self, args) {
          const tell = () =>
            listeners.forEach((hear) => hear(self ?? holder, name, args[0]));
          if (name !== "next") tell();
          const result: { done?: boolean } | undefined = Reflect.apply(
            target,
            self,
            args,
          );
          // An iterator that has ended does not advance.
          if (name === "next" && !result?.done) tell();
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
  return {
    names: new Set(Object.getOwnPropertyNames(globalThis)),
    watch(object, onCall) {
      let called: string | undefined;
      const listener: Listener = (self, name, first) => {
        if (self !== object) return;
        if (onCall) onCall(name, first);
        else if (name !== "get" && name !== "has") called ??= name;
      };
      spyOn(object);
      // The watch of an argument that throws is never ended, so the oldest give way.
      listeners = listeners.slice(-500).concat(listener);
      return () => {
        listeners = listeners.filter((other) => other !== listener);
        if (!listeners.length) {
          undo.forEach((restore) => restore());
          spied = [], undo = [];
        }
        return called;
      };
    },
  };
}

/** Whether a name is that of a function, of Deno's or Node's, that changes a file or the process. */
export function actsOutside(word: unknown): boolean {
  return /^((write|writeFile|writeTextFile|appendFile|read|remove|rm|unlink|mkdir|rename|copyFile|truncate|spawn|exec|output)Sync|writeTextFile|writeFile|chdir)$/
    .test(String(word));
}
