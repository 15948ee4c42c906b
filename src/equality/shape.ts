// A Shape says which keys, getters and contents make up an object's state. Comparing,
// hashing and diffing all read objects through it, so they cannot disagree.

import { isDraft, libraryReading, withoutBookkeeping } from "./libraries.ts";
import { platformName, platformReading } from "./platform.ts";
import { isObject, type Keyed, type Reading, type Shape } from "./types.ts";
import { isInspection, ITEMS, viewsOf } from "./views.ts";

export { isObject, type Keyed, type Shape };

/** Whether `key` is an own, enumerable key of `value`. */
function isEnumerable(value: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(value, key);
}

/** The own, enumerable string and symbol keys. */
export function enumerableKeys(value: object): PropertyKey[] {
  const keys: PropertyKey[] = Object.keys(value);
  const symbols = Object.getOwnPropertySymbols(value);
  return symbols.length
    ? keys.concat(symbols.filter((symbol) => isEnumerable(value, symbol)))
    : keys;
}

/** The `keys` of an instance, without a library's bookkeeping and without own non-enumerable methods. */
export function stateKeys(value: object, keys: PropertyKey[]): PropertyKey[] {
  const kept = withoutBookkeeping(value, keys);
  if (kept === keys && keys.length === Object.keys(value).length) return kept;
  return kept.filter((key) => {
    const own = Object.getOwnPropertyDescriptor(value, key)!;
    return own.enumerable || typeof own.value !== "function";
  });
}

function gettersOf(prototype: object): PropertyKey[] {
  return Reflect.ownKeys(prototype).filter((key) =>
    Object.getOwnPropertyDescriptor(prototype, key)?.get
  );
}

function isPublic(key: PropertyKey): boolean {
  return typeof key === "string";
}

/** A prototype chain, split into user and platform classes, up to the first class that has a `Reading`. */
interface Lineage {
  users: object[];
  /** Platform classes that we have no reading for. */
  unknown: object[];
  builtin: string;
  reading?: Reading | undefined;
}

function lineageOf(prototype: object): Lineage {
  const users: object[] = [], unknown: object[] = [];
  let builtin = "";
  for (let p: object | null = prototype; p; p = Object.getPrototypeOf(p)) {
    const name = platformName(p);
    if (name === "Object") break;
    const reading = platformReading(name);
    if (reading) return { users, unknown, builtin: name, reading };
    // A user's subclass of EventTarget is compared by its fields, not by identity.
    if (name === "EventTarget" && users.length && !unknown.length) {
      return { users, unknown, builtin, reading: EVENT_TARGET };
    }
    builtin ||= name;
    (builtin ? unknown : users).push(p);
  }
  return { users, unknown, builtin };
}

const EVENT_TARGET: Reading = { kind: "object", keys: Object.keys };
const NO_STATE = { builtin: "", getters: [], members: [], keys: () => [] };

function inspect(prototype: object): Shape {
  const library = libraryReading(prototype);
  if (library) return { ...NO_STATE, ...library };
  const { users, unknown, builtin, reading } = lineageOf(prototype);
  if (builtin && !reading) return { ...NO_STATE, kind: "identity", builtin };
  const { kind = "object", content, secret, ignored = [] } = reading ?? {};
  const getters = new Set([
    ...reading?.getters ?? [],
    // What a platform's subclass adds, such as a CustomEvent's `detail`.
    ...content || secret ? [] : unknown.flatMap(gettersOf).filter(isPublic),
  ]);
  const members = new Set([
    ...users.flatMap(gettersOf),
    ...kind === "bytes" ? [] : viewsOf(users),
  ]);
  if (kind !== "object") members.delete(ITEMS);
  // The inspection of an error shows its stack, which does not count.
  for (const key of members) {
    if (builtin === "Error" && isInspection(key)) members.delete(key);
  }
  for (const key of members) getters.delete(key);
  for (const key of ignored) getters.delete(key), members.delete(key);
  const list = reading?.keys ??
    (users.length && !reading ? Reflect.ownKeys : enumerableKeys);
  let keys = list;
  if (unknown.length) keys = (value) => list(value).filter(isPublic);
  else if (users.length || kind === "map" || kind === "set") {
    keys = (value) => stateKeys(value, list(value));
  }
  return {
    kind,
    builtin,
    content,
    secret,
    getters: [...getters],
    members: [...members],
    keys,
  };
}

const shapes = /* @__PURE__ */ new WeakMap<object, Shape>();

/** The shape of every object that has this prototype. */
export function shapeFor(prototype: object | null): Shape {
  prototype ??= Object.prototype;
  let shape = shapes.get(prototype);
  if (!shape) shapes.set(prototype, shape = inspect(prototype));
  return shape;
}

/** The shape of one object. */
export function shapeOf(value: object): Shape {
  return shapeFor(Object.getPrototypeOf(value));
}

/** The platform class that `value` belongs to, in any realm, or "". */
export function builtinOf(value: unknown): string {
  return isObject(value) ? shapeOf(value).builtin : "";
}

/** Whether `value` is an Error, of any realm. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || builtinOf(value) === "Error";
}

/** Whether `value` is a RegExp, of any realm. */
export function isRegExp(value: unknown): value is RegExp {
  return builtinOf(value) === "RegExp";
}

/** This realm's version of a built-in prototype. Under Jest, what Node's own modules return is of another realm. */
export function inThisRealm(prototype: object): object {
  const type = Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  if (
    typeof type !== "function" || type instanceof Function ||
    type.prototype !== prototype
  ) return prototype;
  const local = Object.getOwnPropertyDescriptor(globalThis, type.name)?.value;
  const text = (type: unknown) => Function.prototype.toString.call(type);
  const isSame = typeof local === "function" &&
    text(type).includes("[native code]") && text(local) === text(type);
  return isSame ? local.prototype : prototype;
}

/** `instanceof`, for which another realm's built-in error class is this realm's. */
export function isInstance(
  value: unknown,
  type: abstract new (...args: never[]) => unknown,
): boolean {
  if (value instanceof type) return true;
  const wanted: object | undefined = type.prototype;
  const isErrorClass = wanted === Error.prototype || wanted instanceof Error;
  let prototype = isErrorClass && isObject(value) &&
    Object.getPrototypeOf(value);
  while (prototype && inThisRealm(prototype) !== wanted) {
    prototype = Object.getPrototypeOf(prototype);
  }
  return !!prototype;
}

function classOf(value: object): object {
  const prototype = Object.getPrototypeOf(value) ?? Object.prototype;
  return inThisRealm(
    isDraft(value) ? Object.getPrototypeOf(prototype) : prototype,
  );
}

function tagOf(value: object): string {
  const tag = Object.prototype.toString.call(value);
  return tag === "[object Module]" ? "[object Object]" : tag;
}

/**
 * Whether two objects with `Object.prototype` have the same tag, which tells `arguments` and `Math` from
 * records. Those have no first key, or `"0"`, so any other `firstKey` skips the slow test.
 */
export function sameTag(a: object, b: object, firstKey?: string): boolean {
  return firstKey !== undefined && firstKey !== "0" || tagOf(a) === tagOf(b);
}

/** Whether two objects are of one class. No prototype counts as plain. */
export function sameClass(a: object, b: object): boolean {
  const prototype = classOf(a);
  return prototype === classOf(b) &&
    (prototype === Object.prototype
      ? sameTag(a, b, Object.keys(a)[0])
      : sameBuiltin(a, b, shapeFor(prototype)));
}

/** Whether two objects with one prototype were made as the same built-in, since any object can be given that prototype. */
export function sameBuiltin(a: object, b: object, shape: Shape): boolean {
  return Array.isArray(a) === Array.isArray(b) &&
    (!shape.builtin && Symbol.toStringTag in a || tagOf(a) === tagOf(b));
}
