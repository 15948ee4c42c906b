// A view is state that a method exposes, such as `toJSON()` or the iterator. Each view has a symbol
// as its key and is read like a getter, so comparing, hashing and diffing all see it.

import type { Keyed } from "./types.ts";

type Reader = (holder: never) => unknown;
type Method = (...args: unknown[]) => unknown;

/** What an object yields when it is iterated. */
export const ITEMS: unique symbol = /* @__PURE__ */ Symbol("items");

const INSPECTION = "inspect()";
const MOST_ITEMS = 1_000_000;
const readers = /* @__PURE__ */ new Map<PropertyKey, Reader>();
const tokens = /* @__PURE__ */ new WeakMap<object, symbol>();

/** A key under which `read` gives a part of an object's state. */
export function view(name: string, read: Reader): symbol {
  const key = Symbol(name);
  readers.set(key, read);
  return key;
}

/** How to read `key`, if it is a view's. */
export function readerOf(key: unknown): Reader | undefined {
  if (typeof key !== "symbol") return undefined;
  return key === ITEMS ? itemsOf : readers.get(key);
}

/** What a getter threw. Two getters that throw equal errors agree. */
export class Thrown {
  error: unknown;
  constructor(error: unknown) {
    this.error = error;
  }
}

/** Reads a getter or a view, taking an exception as its value. */
export function readGetter(
  holder: Keyed,
  key: PropertyKey,
  read: Reader | undefined = readerOf(key),
): unknown {
  try {
    return read ? read(holder as never) : holder[key];
  } catch (error) {
    return new Thrown(error);
  }
}

/** Stands for state that cannot be read, and makes its holder equal only to itself. */
function unreadable(holder: object): symbol {
  let token = tokens.get(holder);
  if (!token) tokens.set(holder, token = Symbol("unreadable"));
  return token;
}

/** The first items, and at most `most`. */
export function take(items: Iterable<unknown>, most: number): unknown[] {
  const taken: unknown[] = [];
  for (const item of items) if (taken.push(item) >= most) break;
  return taken;
}

/** The items, unless they have no end or reading is sure to use them up. */
export function itemsOf(
  holder:
    & Iterable<unknown>
    & Partial<Record<"size" | "length" | "next", unknown>>,
): unknown[] | symbol {
  if (typeof holder.next === "function") return unreadable(holder);
  const iterator = holder[Symbol.iterator]();
  if (iterator === holder[Symbol.iterator]()) return unreadable(holder);
  const size = holder.size ?? holder.length;
  if (size === Infinity) return unreadable(holder);
  const most = Math.max(MOST_ITEMS, typeof size === "number" && size || 0);
  const items = take({ [Symbol.iterator]: () => iterator }, most + 1);
  return items.length > most ? unreadable(holder) : items;
}

function call(
  name: string,
  key: PropertyKey,
  ...args: unknown[]
): [PropertyKey, symbol] {
  return [key, view(name, (holder: Keyed) => (holder[key] as Method)(...args))];
}

/** Custom inspection, as its text followed by the values that it asked to have printed. */
function inspection(
  name: string,
  argumentsFor: (inspect: Method, options: object) => unknown[],
): [PropertyKey, symbol] {
  const key = Symbol.for(name);
  return [
    key,
    view(INSPECTION, (holder: Keyed) => {
      const parts: unknown[] = [];
      const options = { depth: null, stylize: String };
      const shown = (holder[key] as Method)(
        ...argumentsFor((part) => (parts.push(part), "…"), options),
      );
      return parts.length ? [shown, ...parts] : shown;
    }),
  ];
}

/** Whether `key` is the view of a custom inspection. */
export function isInspection(key: PropertyKey): boolean {
  return typeof key === "symbol" && key.description === INSPECTION;
}

/** The methods that expose a class's state, the most informative first, each with the key of its view. */
const METHODS = /* @__PURE__ */ (() => [
  [Symbol.iterator, ITEMS] as [PropertyKey, symbol],
  call("toJSON()", "toJSON", ""),
  call("valueOf()", "valueOf"),
  call("toPrimitive()", Symbol.toPrimitive, "default"),
  call("toString()", "toString"),
  inspection("nodejs.util.inspect.custom", (inspect, options) => [
    Infinity,
    options,
    inspect,
  ]),
  inspection("Deno.customInspect", (inspect, options) => [inspect, options]),
])();

/** The views that a user's classes offer. */
export function viewsOf(classes: object[]): symbol[] {
  return METHODS.filter(([method]) =>
    classes.some((prototype) => Object.hasOwn(prototype, method))
  ).map(([, key]) => key);
}
