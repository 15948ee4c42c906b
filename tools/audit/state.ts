// V8 says only that a change is possible, and says so even of reading an import.
// So the state that an argument can reach is read before and after it.

import { types } from "node:util";
import { actsOutside, type HostSpies } from "./spies.ts";
import type { Inspector } from "./inspector.ts";

type Slots = Map<unknown, unknown>;

/** The names in a function's text. */
function wordsIn(fn: object): string[] {
  return Function.prototype.toString.call(fn).match(
    /#?[\p{L}_$][\p{L}\d_$]*/gu,
  ) ??
    [];
}

/** What an object holds in plain sight, without running any code of the program's. */
function openSlots(object: object): Slots {
  const most = 10_000;
  if (types.isMap(object) || types.isSet(object)) {
    const { entries } = (types.isMap(object) ? Map : Set).prototype;
    const slots: Slots = new Map();
    for (
      const [key, value] of (entries as () => Iterable<unknown[]>).call(object)
    ) {
      const i = slots.size / 2;
      if (i === most) break;
      slots.set(`entry ${i}'s key`, key).set(`entry ${i}`, value);
    }
    return slots;
  }
  if (types.isDate(object)) {
    return new Map([["time", Date.prototype.getTime.call(object)]]);
  }
  if (ArrayBuffer.isView(object)) {
    const { buffer, byteOffset, byteLength } = object;
    const bytes = byteLength
      ? new Uint8Array(buffer, byteOffset, Math.min(byteLength, most))
      : [];
    return new Map([["bytes", bytes.join()]]);
  }
  // A binding can be read only once its module has run.
  if (types.isModuleNamespaceObject(object)) {
    return new Map(
      Reflect.ownKeys(object).map((key) => {
        try {
          return [key, Reflect.get(object, key)];
        } catch {
          return [key, undefined];
        }
      }),
    );
  }
  const keys = Array.isArray(object) && object.length > most
    ? ["length"]
    : Reflect.ownKeys(object);
  return new Map(keys.map((key) => {
    const { value, get } = Reflect.getOwnPropertyDescriptor(object, key)!;
    return [key, get ?? value];
  }));
}

/** The variables around a function that its text names. */
function closedOver(fn: object, hidden: Slots): Slots {
  const scopes = Array.from(
    (hidden.get("[[Scopes]]") ?? []) as ArrayLike<{ object: object }>,
    ({ object }) => object,
  ).filter((scope) => scope !== globalThis);
  const slots: Slots = new Map();
  for (const word of new Set(wordsIn(fn))) {
    const scope = scopes.find((scope) => Object.hasOwn(scope, word));
    if (scope) {
      slots.set(word, Object.getOwnPropertyDescriptor(scope, word)!.value);
    }
  }
  return slots;
}

/** An object's private fields, and a function's variables or what it is bound to. */
function hiddenSlots(object: object, inspector: Inspector): Slots {
  const hidden = inspector.hiddenIn(object);
  const slots = typeof object === "function"
    ? closedOver(object, hidden)
    : new Map();
  for (const [name, value] of hidden) {
    if (/^#|BoundThis|TargetFunction/.test(name)) {
      slots.set(name, value);
    }
  }
  return slots;
}

/** How an object's state can be known: as plain data, with the inspector too, by the calls to it, or not at all. */
function kindOf(
  object: object,
  host: HostSpies,
): "data" | "program" | "host" | "iterator" {
  const isFunction = typeof object === "function",
    parent = Object.getPrototypeOf(object);
  if (!parent) return "data";
  const own = (from: object, key: PropertyKey) =>
    Object.getOwnPropertyDescriptor(from, key)?.value;
  const tag = own(parent, Symbol.toStringTag) ??
    own(Object.getPrototypeOf(parent) ?? parent, Symbol.toStringTag);
  if (!isFunction && /Generator$| Iterator$|^Iterator Helper/.test(tag)) {
    return "iterator";
  }
  const maker = isFunction ? object : own(parent, "constructor");
  const name = maker && own(maker, "name");
  if (object === globalThis || object === console || object === process) {
    return "host";
  }
  if (!host.names.has(name) || Reflect.get(globalThis, name) !== maker) {
    return "program";
  }
  return !isFunction &&
      /^(Object|Map|Set|Date|RegExp|Buffer|DataView|\w*Array)$/.test(name)
    ? "data"
    : "host";
}

/** What became of the state that was watched. */
interface StateChange {
  /** A slot that has another value. */
  changed?: string;
  /** Why state that cannot be read may have changed. */
  doubt?: string | undefined;
}

/** Reads the state near some roots, the nearest first, and gives a function that compares it with what is there later. It adds the promises that it meets to `promises`. */
export function watchState(
  roots: unknown[],
  inspector: Inspector,
  host: HostSpies,
  promises: WeakSet<object>,
): () => StateChange {
  const readings: [() => Slots, Slots][] = [], queue = new Set(roots);
  const spies = [console, globalThis].map(host.watch);
  // A function is entered only once some text names it.
  const words = new Set<unknown>(), unnamed = new Map<unknown, unknown[]>();
  let objectsLeft = 2000, questionsLeft = 60, doubt: string | undefined;
  function read(slotsOf: () => Slots): void {
    const slots = slotsOf();
    readings.push([slotsOf, slots]);
    for (const [key, value] of slots) {
      if (Object(value) !== value || key === "constructor") continue;
      const isNamed = typeof key === "symbol" || words.has(key) ||
        /^(\[\[|\d|entry )/.test(`${key}`);
      if (typeof value !== "function" || isNamed) queue.add(value);
      else unnamed.set(key, [...unnamed.get(key) ?? [], value]);
    }
  }
  function learn(word: string): void {
    if (words.has(word)) return;
    words.add(word);
    unnamed.get(word)?.forEach((fn) => queue.add(fn));
    if (actsOutside(word)) doubt ??= `names ${word}`;
    if (host.names.has(word) || !Object.hasOwn(globalThis, word)) return;
    read(() =>
      new Map([[
        word,
        Object.getOwnPropertyDescriptor(globalThis, word)?.value,
      ]])
    );
  }
  for (const object of queue as Set<object>) {
    if (Object(object) !== object || types.isProxy(object)) continue;
    if (!objectsLeft--) break;
    if (types.isPromise(object)) promises.add(object);
    const kind = kindOf(object, host),
      isFunction = typeof object === "function";
    if (kind === "iterator") doubt ??= "reaches an iterator";
    else if (kind === "host") {
      if (!isFunction) spies.push(host.watch(object));
    } else {
      if (isFunction) wordsIn(object).forEach(learn);
      if (kind === "program" && questionsLeft-- > 0) {
        read(() => hiddenSlots(object, inspector));
      }
      read(() => openSlots(object));
      if (kind === "program" && !isFunction) {
        queue.add(Object.getPrototypeOf(object));
      }
    }
  }
  return () => {
    for (const [slotsOf, before] of readings) {
      const after = slotsOf();
      for (const key of [...before.keys(), ...after.keys()]) {
        if (
          !Object.is(before.get(key), after.get(key)) ||
          before.has(key) !== after.has(key)
        ) {
          return { changed: String(key) };
        }
      }
    }
    const called = spies.map((spy) => spy()).find(Boolean);
    return { doubt: called ? `calls ${called}` : doubt };
  };
}
