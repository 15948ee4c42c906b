// Types in the signatures of checks. No code lives here, so that the release
// build can share them without loading anything.

import type { MessageOptions } from "../report/error.ts";

/** The values that are false in a condition. */
export type Falsy = false | 0 | 0n | "" | null | undefined;

/** A class, abstract or not, whose instances are `T`. */
export type Class<T = unknown> = abstract new (...args: never[]) => T;

/** Any class. `InstanceType` infers only through parameters of type `any`. */
// deno-lint-ignore no-explicit-any
export type AbstractConstructor = abstract new (...args: any[]) => unknown;

/** Any constructor, as in `@std/assert`. */
// deno-lint-ignore no-explicit-any
export type AnyConstructor = new (...args: any[]) => any;

/** The instances of a constructor, as in `@std/assert`. */
export type GetConstructorType<T extends AnyConstructor> = InstanceType<T>;

/** An object with a length and indices, as in `@std/assert`. */
export type ArrayLikeArg<T> = ArrayLike<T> & object;

/** The type behind each result of `typeof`. */
export interface TypeNames {
  /** `"string"` */
  string: string;
  /** `"number"` */
  number: number;
  /** `"bigint"` */
  bigint: bigint;
  /** `"boolean"` */
  boolean: boolean;
  /** `"symbol"` */
  symbol: symbol;
  /** `"undefined"` */
  undefined: undefined;
  /** `"object"`, which includes `null`. */
  object: object | null;
  /** `"function"` */
  function: (...args: unknown[]) => unknown;
}

/** A Temporal value, told by its tag so that no Temporal types are needed. */
export interface TemporalValue<Name extends string = string> {
  /** Names the Temporal class. */
  readonly [Symbol.toStringTag]: `Temporal.${Name}`;
}

/** A value that has an order. */
export type Ordered = number | bigint | string | Date | TemporalValue;

/** A point in time. */
export type Instant = Date | TemporalValue<"Instant" | "ZonedDateTime">;

/** A length of time: milliseconds, or a `Temporal.Duration`. */
export type Duration = number | TemporalValue<"Duration">;

/** A string, array, typed array, Set, Map or record. */
export type Collection = string | object;

/** The items of a collection. Those of a Map or a record are its values. */
export type ItemOf<C> = C extends string ? string
  : C extends ReadonlyMap<unknown, infer Value> ? Value
  : C extends Iterable<infer Item> ? Item
  : C[keyof C];

/** The indices below `Length`, as far as the first 64. */
export type Indices<Length, Found extends number[] = []> =
  Found["length"] extends Length | 64 ? Found[number]
    : Indices<Length, [...Found, Found["length"]]>;

/** What is known of an array that has `Length` items. Its length may still change. */
export type Filled<C, Length extends number> = [C] extends
  [ArrayLike<infer Item>]
  ? [C] extends [object] ? [Indices<Length>] extends [never] ? unknown
    : Record<Indices<Length>, Item>
  : unknown
  : unknown;

/** `Key` if it is one known key, and not a choice of keys or any string. */
export type OneKey<Key, All = Key> = Key extends PropertyKey
  ? [All] extends [Key]
    ? Record<never, never> extends Record<Key, true> ? never : Key
  : never
  : never;

/** The type under `Key`, in those members of `C` that declare it. */
export type ValueAt<C, Key> = C extends ArrayLike<infer Item>
  ? Key extends number ? Item : never
  : Key extends keyof C ? Required<C>[Key]
  : never;

/** What is known of a collection that has `Key`. */
export type WithKey<C, Key extends PropertyKey> = [C] extends
  [ReadonlyMap<unknown, infer Value>] ? { get(key: Key): Value }
  : [
    Extract<
      C,
      string | Exclude<Extract<C, Iterable<unknown>>, ArrayLike<unknown>>
    >,
  ] extends [never] ? Record<
      Key,
      [ValueAt<C, Key>] extends [never] ? unknown : ValueAt<C, Key>
    >
  : unknown;

/** What is known of a collection whose items are all of type `Item`. */
export type Holding<C, Item> = [C] extends [unknown[]] ? Item[]
  : [C] extends [readonly unknown[]] ? readonly Item[]
  : [C] extends [ReadonlyMap<infer Key, unknown>] ? ReadonlyMap<Key, Item>
  : [C] extends [ReadonlySet<unknown>] ? ReadonlySet<Item>
  : [C] extends [Iterable<unknown>] ? unknown
  : [C] extends [Record<string, unknown>] ? { [Key in keyof C]: Item }
  : unknown;

/** A type that no value has. The compiler's error shows `Why`. */
export interface Mistake<Why extends string> {
  /** What is wrong. */
  readonly mistake: Why;
}

/** The results of a condition whose truthiness never depends on the data: nothing, a function or a schema. */
export type Idle = void | ((...args: never[]) => unknown) | StandardSchema;

/**
 * The constraint on a callback's inferred result: the types that may be a mistake. For any
 * other type, or a type parameter, inference falls back to this whole union, which is accepted.
 */
export type Suspect = Idle | PromiseLike<unknown>;

/** Any function of `Args`. The first member of the union is there only to infer `Result`. */
export type Callback<Args extends unknown[], Result> =
  | ((...args: Args) => Result)
  | ((...args: Args) => unknown);

/** A function of `Args` whose result depends on the data. */
export type Predicate<Args extends unknown[], Result> =
  & Callback<Args, Result>
  & Answer<Result>;

/** Refuses the result of a function that a check cannot wait for. */
export type Immediate<Result> = [Suspect] extends [Result] ? unknown
  : [Extract<Result, PromiseLike<unknown>>] extends [never] ? unknown
  : Mistake<"this check cannot wait for a promise">;

/** Refuses the result of a condition that is the same whatever the data. */
export type Answer<Result> = [Suspect] extends [Result] ? unknown
  : [Result] extends [never] ? unknown
  : [Result] extends [void] ? Mistake<"the condition returns nothing">
  : [Result] extends [(...args: never[]) => infer Given]
  // A function that returns nothing is no predicate, so `() => props.onClick` tests that it exists.
    ? void extends Awaited<Given> ? unknown
    : Mistake<"this function is never called">
  : [Result] extends [StandardSchema] ? Mistake<"this rule is never run">
  : Immediate<Result>;

/** Refuses a result that may be `Absent` and so pass, unless it is an optional error such as `Error | null`. */
export type Slot<Result, Absent> = unknown extends Result ? unknown
  : [Result] extends [never] ? unknown
  : [Result] extends [(...args: never[]) => unknown] ? Answer<Result>
  : [Extract<Result, Absent>] extends [never] ? Immediate<Result>
  : [Exclude<Result, null | void>] extends [{ message: string }] ? unknown
  : Mistake<"a missing value would pass: compare it with null or undefined">;

/** A value that is neither absent, a promise nor a function. */
export type Present =
  | boolean
  | number
  | bigint
  | string
  | symbol
  | object & { then?: undefined; [Symbol.hasInstance]?: undefined };

/**
 * The constraint on an entry of `assertAll`: every type but `unknown` and a type parameter.
 * For a group with one of those, inference falls back to this type, which is accepted.
 */
export type Concrete =
  | Present
  | PromiseLike<unknown>
  | null
  | void
  | ((...args: never[]) => Concrete);

/** Refuses an entry of `assertAll` that would pass when it should not. */
export type GroupEntry<Entry> =
  // The compiler cannot resolve `Slot` for a type parameter.
  | Present
  | undefined
  | (() => Present)
  | ([Concrete] extends [Entry] ? unknown
    : [Entry] extends [() => infer Result] ? Slot<Result, null | undefined>
    : Slot<Entry, null>);

/** What a deep comparison lets pass. */
export interface EqualityOptions {
  /** How far apart two numbers may be, at any depth. */
  tolerance?: number | undefined;
  /** The keys to leave out at any depth, by name or by pattern. */
  ignore?: readonly (PropertyKey | RegExp)[] | undefined;
}

/** The options of a check that compares deeply, beside those of its message. */
export interface ComparisonOptions extends EqualityOptions, MessageOptions {}

/**
 * The error to expect: a RegExp for its message, an Error like it, a pattern or a
 * schema, or a function that gives `true` for it. Anything can be thrown, so that
 * function's parameter has no type unless a class comes before it.
 */
// deno-lint-ignore no-explicit-any
export type ExpectedError<E = any> =
  | ((error: E) => unknown)
  | StandardSchema<unknown, unknown>
  // deno-lint-ignore no-explicit-any -- only this index signature takes an instance too
  | object & { readonly [key: string]: any; prototype?: undefined };

/** Something that can be locked: a web stream, a mutex. */
export type Lockable = { readonly locked: boolean } | { isLocked(): boolean };

/** A status code, or 2xx, 3xx, or 400 and above. */
export type HttpStatus = number | "success" | "redirect" | "error";

/** A function that makes a response. */
export type ResponseMaker = () => Response | PromiseLike<Response>;

/** How long and how often a condition is tried, in milliseconds. */
export interface PollOptions {
  /** The whole time. The default is 1000. */
  timeout?: number | undefined;
  /** The pause between tries. The default is 10. */
  interval?: number | undefined;
}

/** One complaint of a {@linkcode StandardSchema}. */
export interface SchemaIssue {
  /** What is wrong. */
  readonly message: string;
  /** Where it is wrong. */
  readonly path?:
    | ReadonlyArray<PropertyKey | { readonly key: PropertyKey }>
    | undefined;
}

/** What a {@linkcode StandardSchema} says of a value. */
export type SchemaResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: ReadonlyArray<SchemaIssue> };

/** A validator by the Standard Schema interface: zod, valibot, a rule. */
export interface StandardSchema<Input = unknown, Output = Input> {
  /** The properties that the standard defines. */
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (
      value: unknown,
    ) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
    readonly types?:
      | { readonly input: Input; readonly output: Output }
      | undefined;
  };
}
