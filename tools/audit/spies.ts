// The host's state cannot be read, so the calls that may change it are noted.

/** What the audit knows of the host in one thread. */
export interface HostSpies {
  /** The names of its globals. */
  names: Set<string>;
  /** Gives a function that names a method which may have changed this object since. */
  watch(object: object): () => string | undefined;
}

/** Starts with no spy: each is set when an object that needs it is first watched. */
export function spyOnHost(): HostSpies {
  const changers = `set add append delete clear sort abort enqueue close write
    writeSync read readSync seekSync getReader cancel text json bytes arrayBuffer
    setItem removeItem postMessage dispatchEvent addEventListener send
    log info warn error debug fetch setTimeout setInterval clearTimeout clearInterval`
    .split(/\s+/);
  const spied = new WeakSet<object>(), calls = new WeakMap<object, [string]>();
  // Bound now, since a WeakMap's own methods can come to be spied on.
  const note = calls.set.bind(calls), markSpied = spied.add.bind(spied);
  function spyOn(holder: object | null): void {
    if (!holder || holder === Object.prototype || spied.has(holder)) return;
    markSpied(holder);
    for (const name of changers) {
      const method = Object.getOwnPropertyDescriptor(holder, name)?.value;
      if (typeof method !== "function") continue;
      const value = new Proxy(method, {
        apply(target, self, args) {
          note(Object(self ?? holder), [name]);
          return Reflect.apply(target, self, args);
        },
      });
      Reflect.defineProperty(holder, name, { value });
    }
    spyOn(Object.getPrototypeOf(holder));
  }
  return {
    names: new Set(Object.getOwnPropertyNames(globalThis)),
    watch(object) {
      spyOn(object);
      const before = calls.get(object);
      return () =>
        calls.get(object) === before ? undefined : calls.get(object)![0];
    },
  };
}

/** Whether a name is that of a function, of Deno's or Node's, that changes a file or the process. */
export function actsOutside(word: unknown): boolean {
  return /^((write|writeFile|writeTextFile|appendFile|read|remove|rm|unlink|mkdir|rename|copyFile|truncate|spawn|exec|output)Sync|writeTextFile|writeFile|chdir|stdout|stderr)$/
    .test(String(word));
}
