// A stand-in is a copy-on-write Proxy of an instance, on which a getter or method runs without
// effects. It has the instance's properties, but no `#private` fields and no entry in a WeakMap.
// So a member that throws or gives another result on it must read hidden state.

import { isObject, type Keyed } from "./types.ts";

/** How many objects away from the instance the code may go, so that a recursive method stays cheap. */
const MAX_DISTANCE = 8;
/** The methods by which the classes in `BUILT_INS` change an instance. */
const MUTATOR = /^(set|add|delete|clear|getOrInsert)/;
const BUILT_INS = [Map, Set, WeakMap, WeakSet, Date];

type Method = (...args: unknown[]) => unknown;

function copyOf(source: object): object {
  const type = BUILT_INS.find((type) => source instanceof type);
  const copy: object = type
    ? Reflect.construct(type, /^Weak/.test(type.name) ? [] : [source])
    : Array.isArray(source)
    ? []
    : {};
  for (const key of Reflect.ownKeys(source)) {
    Reflect.defineProperty(copy, key, descriptorOf(source, key)!);
  }
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(source));
}

function hasGetter(object: object | null, key: PropertyKey): boolean {
  const found = object && Reflect.getOwnPropertyDescriptor(object, key);
  return found
    ? !!found.get
    : !!object && hasGetter(Object.getPrototypeOf(object), key);
}

/** A property's descriptor, made configurable: a Proxy may not report a non-configurable one that its target lacks. */
function descriptorOf(
  source: object,
  key: PropertyKey,
): PropertyDescriptor | undefined {
  const found = Reflect.getOwnPropertyDescriptor(source, key);
  return found && key === "length" && Array.isArray(source)
    ? { ...found, writable: true }
    : found && { ...found, configurable: true };
}

/** The stand-ins of one run of a class's code. */
export class StandIns {
  /** The objects that the code has tried to change. */
  written: Set<object> = new Set();
  /** Whether the code defined a non-configurable property, or deleted one, which loses the order of keys. */
  isIrreversible = false;
  /** Whether the code was stopped, for going too far from the instance. */
  wentTooDeep = false;
  /** Whether the code has read or written any state through a stand-in. */
  didRead = false;
  #standIns = new Map<unknown, unknown>();
  #originals = new Map<unknown, unknown>();

  /** What `value` stands in for, or else `value`. */
  original(value: unknown): unknown {
    return this.#originals.get(value) ?? value;
  }

  /** The stand-in for `value`. Bytes and RegExps have none, since built-in functions refuse a Proxy of them. */
  for<T>(value: T, distance = 0): T {
    if (!isObject(value) || this.#originals.has(value)) return value;
    if (
      ArrayBuffer.isView(value) || value instanceof ArrayBuffer ||
      value instanceof RegExp
    ) return value;
    let standIn = this.#standIns.get(value);
    if (!standIn) {
      if (distance > MAX_DISTANCE) {
        this.wentTooDeep = true;
        throw new RangeError("too far");
      }
      this.#standIns.set(value, standIn = this.#proxy(value, distance + 1));
      this.#originals.set(standIn, value);
    }
    return standIn as T;
  }

  /** Exempts an object that the code stores, and so has made itself, from getting a stand-in. */
  #adopt(value: unknown): void {
    if (isObject(value) && !this.#originals.has(value)) {
      this.#standIns.set(value, value);
    }
  }

  #proxy(original: Keyed, distance: number): object {
    let source: object = original;
    const wrap = <T>(part: T): T => this.for(part, distance);
    const readable = () => (this.didRead = true, source);
    const writable = () => {
      this.didRead = true;
      this.written.add(original);
      return source === original ? source = copyOf(original) : source;
    };
    const builtIn = BUILT_INS.find((type) => original instanceof type)
      ?.prototype as Keyed | undefined;

    // A built-in method needs a real Map or Date as its `this`.
    const forward = (method: Method, writes: boolean): Method => (...args) => {
      this.didRead = true;
      if (writes) args.forEach((arg) => this.#adopt(arg));
      const result = method.apply(
        writes ? writable() : source,
        args.map((arg) =>
          method.name === "forEach" && typeof arg === "function"
            ? (...parts: unknown[]) => arg.apply(args[1], parts.map(wrap))
            : this.original(arg)
        ),
      );
      if (result === source) return wrap(original);
      return /^(keys|values|entries)$/.test(method.name)
        ? Array.from(result as Iterable<unknown>, wrap).values()
        : wrap(result);
    };

    return new Proxy(Array.isArray(original) ? [] : {}, {
      get: (_, key, receiver) => {
        // An own getter is visible state: a comparison reads it anyway.
        const isOwn = Object.hasOwn(source, key);
        // An inherited property is the same for every instance, so reading it reads no state.
        if (isOwn || !(key in source)) this.didRead = true;
        if (!isOwn && hasGetter(source, key)) {
          return Reflect.get(
            source,
            key,
            builtIn && key === "size" ? readable() : receiver,
          );
        }
        const part: unknown = Reflect.get(source, key);
        return typeof part === "function" && key !== "constructor" &&
            part === builtIn?.[key]
          ? forward(part as Method, MUTATOR.test(part.name))
          : wrap(part);
      },
      has: (_, key) => key in readable(),
      ownKeys: () => Reflect.ownKeys(readable()),
      getPrototypeOf: () => Object.getPrototypeOf(readable()),
      getOwnPropertyDescriptor(_, key) {
        const found = descriptorOf(readable(), key);
        if (found?.value) found.value = wrap(found.value);
        return found;
      },
      set: (_, key, value, receiver) =>
        Reflect.set(writable(), key, value, receiver),
      defineProperty: (target, key, given) => {
        this.#adopt(given.value);
        this.isIrreversible ||=
          !(given.configurable ?? Object.hasOwn(source, key));
        // A Proxy may define a non-configurable property only if its target has it too.
        if (given.configurable === false) {
          Reflect.defineProperty(target, key, given);
        }
        return Reflect.defineProperty(writable(), key, given);
      },
      deleteProperty: (_, key) => {
        this.isIrreversible ||= !Array.isArray(source);
        return Reflect.deleteProperty(writable(), key);
      },
    });
  }
}
