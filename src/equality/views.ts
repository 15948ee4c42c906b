// State that an object shows through a method. Each view has a key, and is read
// like a getter, so comparing, hashing, diffing and printing all see it.

type Reader = (holder: never) => unknown;

/** What an object yields when it is iterated. */
export const ITEMS: unique symbol = /* @__PURE__ */ Symbol("items");
/** The primitive that an object converts to. */
export const VALUE: unique symbol = /* @__PURE__ */ Symbol("value");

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
  return key === ITEMS ? itemsOf : key === VALUE ? valueOf : readers.get(key);
}

/** Stands for state that cannot be read, and makes its holder equal only to itself. */
function unreadable(holder: object): symbol {
  let token = tokens.get(holder);
  if (!token) tokens.set(holder, token = Symbol("unreadable"));
  return token;
}

/** The items, unless they have no end or reading would use them up. */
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
  const items: unknown[] = [];
  for (const item of { [Symbol.iterator]: () => iterator }) {
    if (items.push(item) > most) return unreadable(holder);
  }
  return items;
}

function valueOf(
  holder: { [Symbol.toPrimitive]?: (hint: string) => unknown },
): unknown {
  const convert = holder[Symbol.toPrimitive];
  const value = convert ? convert.call(holder, "default") : holder.valueOf();
  return value === holder ? undefined : value;
}

// Without `#private` names or a helper that takes `this`, as a WeakMap and
// compiled private fields do, a method can show only what the keys hold.
const REACHES_HIDDEN_STATE = /\.\s*#|\(\s*this\s*[,)]|\[native code\]/;

function hidesState(prototype: object): boolean {
  return Reflect.ownKeys(prototype).some((key) => {
    const { value, get } = Object.getOwnPropertyDescriptor(prototype, key)!;
    const method: unknown = get ?? value;
    return typeof method === "function" &&
      REACHES_HIDDEN_STATE.test(Function.prototype.toString.call(method));
  });
}

/** The views through which a user's classes, nearest first, show hidden state. */
export function viewsOf(classes: object[]): symbol[] {
  const has = (key: PropertyKey) =>
    classes.some((prototype) => Object.hasOwn(prototype, key));
  const views: symbol[] = [];
  if (has(Symbol.iterator)) views.push(ITEMS);
  if (has("valueOf") || has(Symbol.toPrimitive)) views.push(VALUE);
  return views.length && classes.some(hidesState) ? views : [];
}
