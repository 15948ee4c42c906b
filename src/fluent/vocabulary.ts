// The steps that chains and rules share, by subject. Types only: steps.ts says
// which check each one runs, and fails to compile if the two disagree.

import type {
  Answer,
  Class,
  ComparisonOptions,
  Duration,
  ExpectedError,
  HttpStatus,
  Instant,
  ItemOf,
  Lockable,
  Predicate,
  StandardSchema,
  Suspect,
  TemporalValue,
} from "../checks/types.ts";
import type { Message } from "../report/error.ts";

/** The end of every step's parameters: a message that replaces its default. */
export type Said = [message?: Message, ...args: unknown[]];

/** Likewise for a step that compares deeply, which takes its options there. */
export type Compared = [
  message?: Message | ComparisonOptions,
  ...args: unknown[],
];

/** Steps for any subject. */
export interface AnySteps<T> {
  /** Deeply equal. */
  isEqualTo(expected: T, ...said: Compared): this;
  /** Not deeply equal. */
  isNotEqualTo(other: T, ...said: Compared): this;
  /** The same by `Object.is`. */
  isSameAs(expected: T, ...said: Said): this;
  /** Deeply equal to one of the options. */
  isOneOf(options: readonly T[] | ReadonlySet<T>, ...said: Said): this;
  /** True in a condition. */
  isTruthy(...said: Said): this;
  /** False in a condition. */
  isFalsy(...said: Said): this;
  /** `null` or `undefined`. */
  isNullish(...said: Said): this;
  /** `0`, `0n`, `""`, `false`, `null`, `undefined` or an empty duration. */
  isZero(...said: Said): this;
  /** Not a zero value. */
  isNotZero(...said: Said): this;
  /** Has a method of each name. */
  hasMethods(names: readonly PropertyKey[], ...said: Said): this;
  /** Fits a synchronous Standard Schema. */
  fitsSchema(schema: StandardSchema<unknown, unknown>, ...said: Said): this;
  /** `String(subject)` is this text. */
  printsAs(text: string, ...said: Said): this;
}

/** Steps for a boolean. */
export interface BooleanSteps {
  /** `true` itself. */
  isTrue(...said: Said): this;
  /** `false` itself. */
  isFalse(...said: Said): this;
}

/** Steps for a value that has an order. */
export interface OrderSteps<T> {
  /** Above, or later than. */
  isGreaterThan(bound: T, ...said: Said): this;
  /** Not below. */
  isGreaterThanOrEqualTo(bound: T, ...said: Said): this;
  /** Below, or earlier than. */
  isLessThan(bound: T, ...said: Said): this;
  /** Not above. */
  isLessThanOrEqualTo(bound: T, ...said: Said): this;
  /** From `min` to `max`, both included. */
  isInRange(min: T, max: T, ...said: Said): this;
  /** Below `min` or above `max`. */
  isNotInRange(min: T, max: T, ...said: Said): this;
}

/** Steps for a number, bigint or duration. */
export interface SignSteps {
  /** Above zero. */
  isPositive(...said: Said): this;
  /** Below zero. */
  isNegative(...said: Said): this;
}

/** Steps for a number. */
export interface NumberSteps {
  /** A whole number. */
  isInteger(...said: Said): this;
  /** Neither NaN nor infinite. */
  isFinite(...said: Said): this;
  /** `Infinity` or `-Infinity`. */
  isInfinite(...said: Said): this;
  /** NaN. */
  isNaN(...said: Said): this;
  /** At most `tolerance` away; by default one ten-millionth of `expected`. */
  isCloseTo(expected: number, tolerance?: number, ...said: Said): this;
  /** With a relative error of at most `epsilon`. */
  isInEpsilon(expected: number, epsilon: number, ...said: Said): this;
  /** A valid index into `list`. */
  isIndexOf(list: ArrayLike<unknown>, ...said: Said): this;
}

/** Steps for a point in time or a duration. */
export interface TimeSteps<T> {
  /** At most `duration` away from `expected`. */
  isWithinDuration(expected: T, duration: Duration, ...said: Said): this;
}

/** Steps for a `Temporal.ZonedDateTime`. */
export interface ZoneSteps {
  /** In the time zone of this name. */
  isInTimeZone(zone: string, ...said: Said): this;
}

/** Steps for a string or a collection. */
export interface ContentSteps<Item> {
  /** Holds nothing. */
  isEmpty(...said: Said): this;
  /** Holds something. */
  isNotEmpty(...said: Said): this;
  /** Of this length or size. A string's is in UTF-16 code units. */
  hasLength(length: number, ...said: Said): this;
  /** At least this long. */
  hasMinLength(min: number, ...said: Said): this;
  /** At most this long. */
  hasMaxLength(max: number, ...said: Said): this;
  /** From `min` to `max` long. */
  hasLengthInRange(min: number, max: number, ...said: Said): this;
  /** Holds this item or substring. */
  contains(item: Item, ...said: Said): this;
  /** Does not hold this item or substring. */
  doesNotContain(item: Item, ...said: Said): this;
  /** Holds each of them. */
  containsAll(items: Iterable<Item>, ...said: Said): this;
  /** Holds one of them or more. */
  containsAny(items: Iterable<Item>, ...said: Said): this;
  /** Holds none of them. */
  containsNone(items: Iterable<Item>, ...said: Said): this;
  /** Holds no item twice. */
  isUnique(...said: Said): this;
}

/** Steps for a string. */
export interface StringSteps {
  /** Only white space, or empty. */
  isBlank(...said: Said): this;
  /** More than white space. */
  isNotBlank(...said: Said): this;
  /** Starts with this text. */
  startsWith(prefix: string, ...said: Said): this;
  /** Ends with this text. */
  endsWith(suffix: string, ...said: Said): this;
  /** Starts with one of them. */
  startsWithAny(prefixes: readonly string[], ...said: Said): this;
  /** Ends with one of them. */
  endsWithAny(suffixes: readonly string[], ...said: Said): this;
  /** Matches the pattern. */
  matches(pattern: RegExp, ...said: Said): this;
  /** Does not match the pattern. */
  doesNotMatch(pattern: RegExp, ...said: Said): this;
  /** Equal but for letter case. */
  isEqualToIgnoringCase(expected: string, ...said: Said): this;
  /** JSON text with equal data. */
  isJsonEqualTo(expected: string, ...said: Said): this;
  /** Has no upper-case letter. */
  isLowerCase(...said: Said): this;
  /** Has no lower-case letter. */
  isUpperCase(...said: Said): this;
  /** Letters of any script, with single hyphens between them. */
  isWord(...said: Said): this;
  /** Letters only, and at least one. */
  isAlphabetic(...said: Said): this;
  /** Letters and digits only, and at least one. */
  isAlphanumeric(...said: Said): this;
  /** A decimal number such as `-1.5`. */
  isNumeric(...said: Said): this;
  /** ASCII only. */
  isAscii(...said: Said): this;
  /** This many characters as a reader counts them (grapheme clusters). */
  hasCharCount(count: number, ...said: Said): this;
  /** At least this many characters. */
  hasMinCharCount(min: number, ...said: Said): this;
  /** At most this many characters. */
  hasMaxCharCount(max: number, ...said: Said): this;
  /** From `min` to `max` characters. */
  hasCharCountInRange(min: number, max: number, ...said: Said): this;
}

/** Steps for a path, as a string or a file URL. */
export interface PathSteps {
  /** Starts at a root or a drive. */
  isAbsolutePath(...said: Said): this;
  /** Does not start at a root or a drive. */
  isRelativePath(...said: Said): this;
  /** Its last part is this. */
  hasFileName(name: string, ...said: Said): this;
  /** Its last part, without the extension, is this. */
  hasStem(stem: string, ...said: Said): this;
  /** Has this extension, given with or without the dot. */
  hasExtension(extension: string, ...said: Said): this;
  /** Is `base` or lies below it, by the text of the two paths. */
  startsWithPath(base: string | URL, ...said: Said): this;
  /** Ends with these whole parts. */
  endsWithPath(tail: string, ...said: Said): this;
  /** Something is there, if only a broken link. */
  existsOnDisk(...said: Said): this;
  /** Leads to a file. */
  isFile(...said: Said): this;
  /** Leads to a directory. */
  isDirectory(...said: Said): this;
  /** Is a symbolic link. */
  isSymlink(...said: Said): this;
}

/** Steps for an array, typed array, Set, Map or record. */
export interface CollectionSteps<Item> {
  /** These elements, in this order. */
  containsExactly(elements: object, ...said: Said): this;
  /** These elements, as often, in any order. */
  containsExactlyInAnyOrder(elements: object, ...said: Said): this;
  /** One item for each predicate, in any order. */
  containsExactlyMatching<Results extends readonly unknown[] = unknown[]>(
    predicates: {
      readonly [At in keyof Results]: (
        item: Item,
      ) => Results[At] & Answer<Results[At]>;
    },
    ...said: Said
  ): this;
  /** The predicate holds for some item. */
  containsMatching<Result extends Suspect = Suspect>(
    predicate: Predicate<[item: Item, index: number], Result>,
    ...said: Said
  ): this;
  /** The predicate holds for every item. */
  containsOnlyMatching<Result extends Suspect = Suspect>(
    predicate: Predicate<[item: Item, index: number], Result>,
    ...said: Said
  ): this;
  /** Every element is in `superset`. */
  isSubsetOf(superset: object, ...said: Said): this;
  /** Has every element of `subset`. */
  isSupersetOf(subset: object, ...said: Said): this;
  /** Shares no element with `other`. */
  isDisjointFrom(other: object, ...said: Said): this;
  /** From `min` to `max` different items. */
  hasDistinctCountInRange(min: number, max: number, ...said: Said): this;
  /** Each item is above the one before. */
  isIncreasing(...said: Said): this;
  /** Each item is below the one before. */
  isDecreasing(...said: Said): this;
  /** No item is above the one before. */
  isNonIncreasing(...said: Said): this;
  /** No item is below the one before. */
  isNonDecreasing(...said: Said): this;
  /** Each number is close to its counterpart. */
  isAllCloseTo(expected: object, tolerance?: number, ...said: Said): this;
  /** Has this key or index. */
  hasKey(key: unknown, ...said: Said): this;
  /** Has each of these keys. */
  hasKeys(keys: Iterable<unknown>, ...said: Said): this;
  /** Has this value under some key. */
  hasValue(value: Item, ...said: Said): this;
  /** Has this value under this key. */
  hasEntry(key: unknown, value: Item, ...said: Said): this;
}

/** Steps for any object. */
export interface ObjectSteps {
  /** Has everything that the pattern mentions. */
  matchesObject(pattern: object, ...said: Compared): this;
}

/** Steps for an Error. */
export interface ErrorSteps {
  /** Its message is this text, or matches this pattern. */
  hasMessage(message: string | RegExp, ...said: Said): this;
  /** Is this very error, or wraps it by `cause` or in an `AggregateError`. */
  isCausedBy(error: unknown, ...said: Said): this;
  /** Is or wraps an instance of this class. */
  isCausedByInstanceOf(type: Class, ...said: Said): this;
}

/** Steps for a function, which is called with no arguments. */
export interface FunctionSteps {
  /** Throws an error that fits a RegExp, an Error, a pattern or a predicate. */
  throws(expected: ExpectedError, ...said: Said): this;
  /** Throws, optionally an instance of a class that has this text in its message or fits this. */
  throws<E = unknown>(
    type?: Class<E>,
    expected?: string | ExpectedError<NoInfer<E>>,
    ...said: Said
  ): this;
  /** Returns. */
  doesNotThrow(...said: Said): this;
}

/** Steps for a stream or a mutex. */
export interface LockSteps {
  /** Locked. */
  isLocked(...said: Said): this;
  /** Not locked. */
  isUnlocked(...said: Said): this;
}

/** Steps for Headers, a Request or a Response. */
export interface HeaderSteps {
  /** Has this header, optionally with this value or one that matches. */
  hasHeader(name: string, value?: string | RegExp, ...said: Said): this;
}

/** Steps for a Response. */
export interface ResponseSteps {
  /** Has this status code, or one of this class. */
  hasStatus(status: HttpStatus, ...said: Said): this;
}

/** Steps that wait, for a promise or a function that returns one. Chains only. */
export interface SettlingSteps {
  /** Resolves. */
  resolves(...said: Said): Promise<void>;
  /** Resolves to a deeply equal value. */
  resolvesTo(expected: unknown, ...said: Said): Promise<void>;
  /** Rejects with an error that fits a RegExp, an Error, a pattern or a predicate. */
  rejects(expected: ExpectedError, ...said: Said): Promise<void>;
  /** Rejects, optionally with an instance of a class that has this text in its message or fits this. */
  rejects<E = unknown>(
    type?: Class<E>,
    expected?: string | ExpectedError<NoInfer<E>>,
    ...said: Said
  ): Promise<void>;
}

/** Steps that wait, for a promise. Chains only. */
export interface PromiseSteps {
  /** Has not settled by now. */
  isPending(...said: Said): Promise<void>;
  /** Has resolved or rejected by now. */
  isSettled(...said: Said): Promise<void>;
}

/** Steps that wait, for a Response. Chains only. */
export interface BodySteps {
  /** Its body, which stays unread, includes this text. */
  hasBodyIncluding(text: string, ...said: Said): Promise<void>;
}

/** `Steps` if the subject, `null` and `undefined` aside, is a `Kind`. */
export type For<T, Kind, Steps> = [NonNullable<T>] extends [Kind] ? Steps
  : unknown;

/** The objects that are no collection. */
export type Opaque =
  | Date
  | TemporalValue
  | Error
  | RegExp
  | URL
  | Response
  | Request
  | PromiseLike<unknown>
  | ((...args: never[]) => unknown);

/** `Steps` if the subject is an array, typed array, Set, Map or record. */
export type ForCollection<T, Steps> = 0 extends 1 & T ? Steps
  : [NonNullable<T>] extends [Opaque] ? unknown
  : For<T, object, Steps>;

/** Every step that a subject of type `T` offers in chains and in rules. */
export type Vocabulary<T> =
  & AnySteps<T>
  & For<T, boolean, BooleanSteps>
  & For<T, number | bigint, OrderSteps<number | bigint> & SignSteps>
  & For<T, number, NumberSteps>
  & For<T, string, OrderSteps<string> & ContentSteps<string> & StringSteps>
  & For<T, string | URL, PathSteps>
  & For<T, Date | TemporalValue, OrderSteps<NonNullable<T>>>
  & For<T, Instant, TimeSteps<Instant>>
  & For<T, TemporalValue<"Duration">, TimeSteps<Duration> & SignSteps>
  & For<T, TemporalValue<"ZonedDateTime">, ZoneSteps>
  & ForCollection<
    T,
    & ContentSteps<ItemOf<NonNullable<T>>>
    & CollectionSteps<ItemOf<NonNullable<T>>>
  >
  & For<T, object, ObjectSteps>
  & For<T, Error, ErrorSteps>
  & For<T, () => unknown, FunctionSteps>
  & For<T, Lockable, LockSteps>
  & For<T, Headers | Request | Response, HeaderSteps>
  & For<T, Response, ResponseSteps>;
