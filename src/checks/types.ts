// Types in the signatures of checks. No code lives here, so that the release
// build can share them without loading anything.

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

/** Something that can be locked: a web stream, a mutex. */
export type Lockable = { readonly locked: boolean } | { isLocked(): boolean };

/** A status code, or 2xx, 3xx, or 400 and above. */
export type HttpStatus = number | "success" | "redirect" | "error";

/** A function that makes a response. */
export type ResponseMaker = () => Response | PromiseLike<Response>;

/** How long and how often a condition is tried, in milliseconds. */
export interface PollOptions {
  /** The whole time. The default is 1000. */
  timeout?: number;
  /** The pause between tries. The default is 10. */
  interval?: number;
}

/** One complaint of a {@linkcode StandardSchema}. */
export interface SchemaIssue {
  /** What is wrong. */
  readonly message: string;
  /** Where it is wrong. */
  readonly path?: ReadonlyArray<PropertyKey | { readonly key: PropertyKey }>;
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
    readonly types?: { readonly input: Input; readonly output: Output };
  };
}
