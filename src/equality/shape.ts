// What there is to see of an object. Comparing, hashing, diffing and printing
// all read objects through a Shape, so they cannot disagree about it.

/** An object read by key. */
export type Keyed = Record<PropertyKey, unknown>;

/** How instances of one prototype are read. */
export interface Shape {
  /** `identity` objects hide their state; a `value` has it in `content`. */
  kind: "object" | "array" | "bytes" | "map" | "set" | "value" | "identity";
  /** The platform class at the root of the prototype chain, or "". */
  builtin: string;
  /** State that no key shows, as a value that can be compared in turn. */
  content?: (value: never) => unknown;
  /** Inherited keys that count: the class's getters. */
  getters: PropertyKey[];
  /** The own keys that count. */
  keys: (value: object) => PropertyKey[];
}

/** Whether `value` is an object other than a function. */
export function isObject(value: unknown): value is Keyed {
  return typeof value === "object" && value !== null;
}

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

const ERROR_PARTS = ["name", "message", "cause", "errors"];
// Where an error was made, under each engine's names for it.
const ERROR_PLACE =
  /^(stack|(original)?(line|column)(Number)?|sourceURL|fileName)$/i;

function errorKeys(error: object): PropertyKey[] {
  return Reflect.ownKeys(error).filter((key) =>
    typeof key === "symbol" || !ERROR_PARTS.includes(key) && key !== "stack" &&
      (isEnumerable(error, key) || !ERROR_PLACE.test(key))
  );
}

function builtinShape(builtin: string): Shape | undefined {
  const shape = (
    kind: Shape["kind"],
    content?: Shape["content"],
    keys: Shape["keys"] = enumerableKeys,
  ): Shape => ({ kind, builtin, content, getters: [], keys });
  // Web classes keep their internals under symbols, so only strings count.
  const web = (content: Shape["content"]) =>
    shape("value", content, Object.keys);

  switch (builtin) {
    case "Array":
      return shape("array");
    case "TypedArray":
      return shape("bytes", undefined, () => []);
    case "Map":
      return shape("map");
    case "Set":
      return shape("set");
    case "Error":
      return {
        ...shape("object", undefined, errorKeys),
        getters: [...ERROR_PARTS],
      };
    case "Date":
    case "Number":
    case "String":
    case "Boolean":
    case "BigInt":
    case "Symbol":
      return shape("value", (value: object) => value.valueOf());
    case "RegExp":
      return shape("value", (re: RegExp) => `/${re.source}/${re.flags}`);
    case "WeakRef":
      return shape("value", (ref: WeakRef<object>) => ref.deref());
    case "ArrayBuffer":
    case "SharedArrayBuffer":
      return shape("value", (buffer: ArrayBuffer) => new Uint8Array(buffer));
    case "DataView":
      return shape(
        "value",
        (view: DataView) =>
          new Uint8Array(view.buffer, view.byteOffset, view.byteLength),
      );
    case "Headers":
    case "FormData":
      return web((entries: Iterable<unknown>) => [...entries]);
  }
  if (/^(URL(SearchParams)?$|Temporal\.|Intl\.Locale)/.test(builtin)) {
    return web(String);
  }
  if (builtin.startsWith("Intl.")) {
    return web((format: Intl.Collator) => format.resolvedOptions());
  }
  if (
    /^(Promise|Weak(Map|Set)|FinalizationRegistry|Blob|CryptoKey|(Read|Writ)ableStream|(Async)?Generator|(.+ )?Iterator( Helper)?)$/
      .test(builtin)
  ) return shape("identity");
}

// By name and not by `instanceof`, which is blind to other realms.
function builtinName(prototype: object): string {
  const own = (key: PropertyKey): unknown =>
    Object.getOwnPropertyDescriptor(prototype, key)?.value;
  const tag = own(Symbol.toStringTag);
  if (typeof tag === "string") return tag;
  const type = own("constructor");
  return typeof type === "function" &&
      /\[native code\]\s*}$/.test(Function.prototype.toString.call(type)) &&
      type.prototype === prototype && Object.hasOwn(type, "prototype")
    ? type.name
    : "";
}

function inspect(prototype: object): Shape {
  const getters = new Set<PropertyKey>();
  let isClass = false;
  let shape: Shape | undefined;
  for (let p: object | null = prototype; p; p = Object.getPrototypeOf(p)) {
    const name = builtinName(p);
    if (name === "Object" || (shape = builtinShape(name))) break;
    isClass = true;
    for (const key of Reflect.ownKeys(p)) {
      if (Object.getOwnPropertyDescriptor(p, key)?.get) getters.add(key);
    }
  }
  shape ??= {
    kind: "object",
    builtin: "",
    getters: [],
    keys: isClass ? Reflect.ownKeys : enumerableKeys,
  };
  shape.getters = [...new Set([...shape.getters, ...getters])];
  return shape;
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

/** Whether two objects are of one class. No prototype counts as plain. */
export function sameClass(a: object, b: object): boolean {
  return (Object.getPrototypeOf(a) ?? Object.prototype) ===
    (Object.getPrototypeOf(b) ?? Object.prototype);
}
