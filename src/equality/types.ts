/** An object read by key. */
export type Keyed = Record<PropertyKey, unknown>;

/** Whether `value` is an object other than a function. */
export function isObject(value: unknown): value is Keyed {
  return typeof value === "object" && value !== null;
}

/** Whether `value` is an object of no class, in any realm. */
export function isPlainObject(value: unknown): value is Keyed {
  return isObject(value) &&
    !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype);
}

/** How instances of one prototype are read. */
export interface Shape {
  /** An `identity` object equals only itself. A `value` is compared by its `content`. */
  kind: "object" | "array" | "bytes" | "map" | "set" | "value" | "identity";
  /** The platform class at the root of the prototype chain, or "". */
  builtin: string;
  /** State that no key shows, as a value that can be compared in turn. */
  content?: ((value: never) => unknown) | undefined;
  /** Like `content`, but never to be printed, as a key's bytes. */
  secret?: ((value: never) => unknown) | undefined;
  /** The getters and views that hold a platform's or a known library's state. */
  getters: PropertyKey[];
  /** The getters and views of a user's class, which count only where they show hidden state. */
  members: PropertyKey[];
  /** The own keys that count. */
  keys: (value: object) => PropertyKey[];
}

/** The part of a Shape that is listed for a platform class or a library. Subclasses add their getters. */
export interface Reading extends Partial<Omit<Shape, "builtin" | "members">> {
  kind: Shape["kind"];
  /** Getters that do not count, wherever they are defined. */
  ignored?: PropertyKey[];
}
