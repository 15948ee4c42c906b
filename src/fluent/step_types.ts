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
export type MessageArgs = [message?: Message, ...args: unknown[]];

/**
 * Another name for {@linkcode MessageArgs}.
 *
 * @deprecated Use `MessageArgs`.
 */
export type Said = MessageArgs;

/** The same, for a step that compares deeply, which takes its options there. */
export type ComparisonArgs = [
  message?: Message | ComparisonOptions,
  ...args: unknown[],
];

/** Steps for any subject. */
export interface AnySteps<T> {
  /** Deeply equal. */
  isEqualTo(expected: T, ...messageArgs: ComparisonArgs): this;
  /** Not deeply equal. */
  isNotEqualTo(other: T, ...messageArgs: ComparisonArgs): this;
  /** The same by `Object.is`. */
  isSameAs(expected: T, ...messageArgs: MessageArgs): this;
  /** Deeply equal to one of the options. */
  isOneOf(
    options: readonly T[] | ReadonlySet<T>,
    ...messageArgs: MessageArgs
  ): this;
  /** True in a condition. */
  isTruthy(...messageArgs: MessageArgs): this;
  /** False in a condition. */
  isFalsy(...messageArgs: MessageArgs): this;
  /** `null` or `undefined`. */
  isNullish(...messageArgs: MessageArgs): this;
  /** `0`, `0n`, `""`, `false`, `null`, `undefined` or an empty duration. */
  isZero(...messageArgs: MessageArgs): this;
  /** Not a zero value. */
  isNotZero(...messageArgs: MessageArgs): this;
  /** Has a method of each name. */
  hasMethods(names: readonly PropertyKey[], ...messageArgs: MessageArgs): this;
  /** Fits a synchronous Standard Schema. */
  fitsSchema(
    schema: StandardSchema<unknown, unknown>,
    ...messageArgs: MessageArgs
  ): this;
  /** `String(subject)` is this text. */
  printsAs(text: string, ...messageArgs: MessageArgs): this;
}

/** Steps for a boolean. */
export interface BooleanSteps {
  /** `true` itself. */
  isTrue(...messageArgs: MessageArgs): this;
  /** `false` itself. */
  isFalse(...messageArgs: MessageArgs): this;
}

/** Steps for a value that has an order. */
export interface OrderSteps<T> {
  /** Above, or later than. */
  isGreaterThan(bound: T, ...messageArgs: MessageArgs): this;
  /** Not below. */
  isGreaterThanOrEqualTo(bound: T, ...messageArgs: MessageArgs): this;
  /** Below, or earlier than. */
  isLessThan(bound: T, ...messageArgs: MessageArgs): this;
  /** Not above. */
  isLessThanOrEqualTo(bound: T, ...messageArgs: MessageArgs): this;
  /** From `min` to `max`, both included. */
  isInRange(min: T, max: T, ...messageArgs: MessageArgs): this;
  /** Below `min` or above `max`. */
  isNotInRange(min: T, max: T, ...messageArgs: MessageArgs): this;
}

/** Steps for a number, bigint or duration. */
export interface SignSteps {
  /** Above zero. */
  isPositive(...messageArgs: MessageArgs): this;
  /** Below zero. */
  isNegative(...messageArgs: MessageArgs): this;
}

/** Steps for a number. */
export interface NumberSteps {
  /** A whole number. */
  isInteger(...messageArgs: MessageArgs): this;
  /** Neither NaN nor infinite. */
  isFinite(...messageArgs: MessageArgs): this;
  /** `Infinity` or `-Infinity`. */
  isInfinite(...messageArgs: MessageArgs): this;
  /** NaN. */
  isNaN(...messageArgs: MessageArgs): this;
  /** At most `tolerance` away; by default one ten-millionth of `expected`. */
  isCloseTo(
    expected: number,
    tolerance?: number,
    ...messageArgs: MessageArgs
  ): this;
  /** With a relative error of at most `epsilon`. */
  isInEpsilon(
    expected: number,
    epsilon: number,
    ...messageArgs: MessageArgs
  ): this;
  /** A valid index into `list`. */
  isIndexOf(list: ArrayLike<unknown>, ...messageArgs: MessageArgs): this;
}

/** Steps for a point in time or a duration. */
export interface TimeSteps<T> {
  /** At most `duration` away from `expected`. */
  isWithinDuration(
    expected: T,
    duration: Duration,
    ...messageArgs: MessageArgs
  ): this;
}

/** Steps for a `Temporal.ZonedDateTime`. */
export interface ZoneSteps {
  /** In the time zone of this name. */
  isInTimeZone(zone: string, ...messageArgs: MessageArgs): this;
}

/** Steps for a string or a collection. */
export interface ContentSteps<Item> {
  /** Holds nothing. */
  isEmpty(...messageArgs: MessageArgs): this;
  /** Holds something. */
  isNotEmpty(...messageArgs: MessageArgs): this;
  /** Of this length or size. A string's is in UTF-16 code units. */
  hasLength(length: number, ...messageArgs: MessageArgs): this;
  /** At least this long. */
  hasMinLength(min: number, ...messageArgs: MessageArgs): this;
  /** At most this long. */
  hasMaxLength(max: number, ...messageArgs: MessageArgs): this;
  /** From `min` to `max` long. */
  hasLengthInRange(min: number, max: number, ...messageArgs: MessageArgs): this;
  /** Holds this item or substring. */
  contains(item: Item, ...messageArgs: MessageArgs): this;
  /** Does not hold this item or substring. */
  doesNotContain(item: Item, ...messageArgs: MessageArgs): this;
  /** Holds each of them. */
  containsAll(items: Iterable<Item>, ...messageArgs: MessageArgs): this;
  /** Holds one of them or more. */
  containsAny(items: Iterable<Item>, ...messageArgs: MessageArgs): this;
  /** Holds none of them. */
  containsNone(items: Iterable<Item>, ...messageArgs: MessageArgs): this;
  /** Holds no item twice. */
  isUnique(...messageArgs: MessageArgs): this;
}

/** Steps for a string. */
export interface StringSteps {
  /** Only white space, or empty. */
  isBlank(...messageArgs: MessageArgs): this;
  /** More than white space. */
  isNotBlank(...messageArgs: MessageArgs): this;
  /** Starts with this text. */
  startsWith(prefix: string, ...messageArgs: MessageArgs): this;
  /** Ends with this text. */
  endsWith(suffix: string, ...messageArgs: MessageArgs): this;
  /** Starts with one of them. */
  startsWithAny(prefixes: readonly string[], ...messageArgs: MessageArgs): this;
  /** Ends with one of them. */
  endsWithAny(suffixes: readonly string[], ...messageArgs: MessageArgs): this;
  /** Matches the pattern. */
  matches(pattern: RegExp, ...messageArgs: MessageArgs): this;
  /** Does not match the pattern. */
  doesNotMatch(pattern: RegExp, ...messageArgs: MessageArgs): this;
  /** Equal but for letter case. */
  isEqualToIgnoringCase(expected: string, ...messageArgs: MessageArgs): this;
  /** JSON text with equal data. */
  isJsonEqualTo(expected: string, ...messageArgs: MessageArgs): this;
  /** Has no upper-case letter. */
  isLowerCase(...messageArgs: MessageArgs): this;
  /** Has no lower-case letter. */
  isUpperCase(...messageArgs: MessageArgs): this;
  /** Letters of any script, with single hyphens between them. */
  isWord(...messageArgs: MessageArgs): this;
  /** Letters only, and at least one. */
  isAlphabetic(...messageArgs: MessageArgs): this;
  /** Letters and digits only, and at least one. */
  isAlphanumeric(...messageArgs: MessageArgs): this;
  /** A decimal number such as `-1.5`. */
  isNumeric(...messageArgs: MessageArgs): this;
  /** ASCII only. */
  isAscii(...messageArgs: MessageArgs): this;
  /** This many characters as a reader counts them (grapheme clusters). */
  hasCharCount(count: number, ...messageArgs: MessageArgs): this;
  /** At least this many characters. */
  hasMinCharCount(min: number, ...messageArgs: MessageArgs): this;
  /** At most this many characters. */
  hasMaxCharCount(max: number, ...messageArgs: MessageArgs): this;
  /** From `min` to `max` characters. */
  hasCharCountInRange(
    min: number,
    max: number,
    ...messageArgs: MessageArgs
  ): this;
}

/** Steps for a path, as a string or a file URL. */
export interface PathSteps {
  /** Starts at a root or a drive. */
  isAbsolutePath(...messageArgs: MessageArgs): this;
  /** Does not start at a root or a drive. */
  isRelativePath(...messageArgs: MessageArgs): this;
  /** Its last part is this. */
  hasFileName(name: string, ...messageArgs: MessageArgs): this;
  /** Its last part, without the extension, is this. */
  hasStem(stem: string, ...messageArgs: MessageArgs): this;
  /** Has this extension, given with or without the dot. */
  hasExtension(extension: string, ...messageArgs: MessageArgs): this;
  /** Is `base` or lies below it, by the text of the two paths. */
  startsWithPath(base: string | URL, ...messageArgs: MessageArgs): this;
  /** Ends with these whole parts. */
  endsWithPath(tail: string, ...messageArgs: MessageArgs): this;
  /** Something is there, if only a broken link. */
  existsOnDisk(...messageArgs: MessageArgs): this;
  /** Leads to a file. */
  isFile(...messageArgs: MessageArgs): this;
  /** Leads to a directory. */
  isDirectory(...messageArgs: MessageArgs): this;
  /** Is a symbolic link. */
  isSymlink(...messageArgs: MessageArgs): this;
}

/** Steps for an array, typed array, Set, Map or record. */
export interface CollectionSteps<Item> {
  /** These elements, in this order. */
  containsExactly(elements: object, ...messageArgs: MessageArgs): this;
  /** These elements, as often, in any order. */
  containsExactlyInAnyOrder(
    elements: object,
    ...messageArgs: MessageArgs
  ): this;
  /** One item for each predicate, in any order. */
  containsExactlyMatching<Results extends readonly unknown[] = unknown[]>(
    predicates: {
      readonly [At in keyof Results]: (
        item: Item,
      ) => Results[At] & Answer<Results[At]>;
    },
    ...messageArgs: MessageArgs
  ): this;
  /** The predicate holds for some item. */
  containsMatching<Result extends Suspect = Suspect>(
    predicate: Predicate<[item: Item, index: number], Result>,
    ...messageArgs: MessageArgs
  ): this;
  /** The predicate holds for every item. */
  containsOnlyMatching<Result extends Suspect = Suspect>(
    predicate: Predicate<[item: Item, index: number], Result>,
    ...messageArgs: MessageArgs
  ): this;
  /** Every element is in `superset`. */
  isSubsetOf(superset: object, ...messageArgs: MessageArgs): this;
  /** Has every element of `subset`. */
  isSupersetOf(subset: object, ...messageArgs: MessageArgs): this;
  /** Shares no element with `other`. */
  isDisjointFrom(other: object, ...messageArgs: MessageArgs): this;
  /** From `min` to `max` different items. */
  hasDistinctCountInRange(
    min: number,
    max: number,
    ...messageArgs: MessageArgs
  ): this;
  /** Each item is above the one before. */
  isIncreasing(...messageArgs: MessageArgs): this;
  /** Each item is below the one before. */
  isDecreasing(...messageArgs: MessageArgs): this;
  /** No item is above the one before. */
  isNonIncreasing(...messageArgs: MessageArgs): this;
  /** No item is below the one before. */
  isNonDecreasing(...messageArgs: MessageArgs): this;
  /** Each number is close to its counterpart. */
  isAllCloseTo(
    expected: object,
    tolerance?: number,
    ...messageArgs: MessageArgs
  ): this;
  /** Has this key or index. */
  hasKey(key: unknown, ...messageArgs: MessageArgs): this;
  /** Has each of these keys. */
  hasKeys(keys: Iterable<unknown>, ...messageArgs: MessageArgs): this;
  /** Has this value under some key. */
  hasValue(value: Item, ...messageArgs: MessageArgs): this;
  /** Has this value under this key. */
  hasEntry(key: unknown, value: Item, ...messageArgs: MessageArgs): this;
}

/** Steps for any object. */
export interface ObjectSteps {
  /** Has everything that the pattern mentions. */
  matchesObject(pattern: object, ...messageArgs: ComparisonArgs): this;
}

/** Steps for an Error. */
export interface ErrorSteps {
  /** Its message is this text, or matches this pattern. */
  hasMessage(message: string | RegExp, ...messageArgs: MessageArgs): this;
  /** Is this very error, or wraps it by `cause` or in an `AggregateError`. */
  isCausedBy(error: unknown, ...messageArgs: MessageArgs): this;
  /** Is or wraps an instance of this class. */
  isCausedByInstanceOf(type: Class, ...messageArgs: MessageArgs): this;
}

/** Steps for a function, which is called with no arguments. */
export interface FunctionSteps {
  /** Throws an error that fits a RegExp, an Error, a pattern or a predicate. */
  throws(expected: ExpectedError, ...messageArgs: MessageArgs): this;
  /** Throws, optionally an instance of a class that has this text in its message or fits this. */
  throws<E = unknown>(
    type?: Class<E>,
    expected?: string | ExpectedError<NoInfer<E>>,
    ...messageArgs: MessageArgs
  ): this;
  /** Returns. */
  doesNotThrow(...messageArgs: MessageArgs): this;
}

/** Steps for a stream or a mutex. */
export interface LockSteps {
  /** Locked. */
  isLocked(...messageArgs: MessageArgs): this;
  /** Not locked. */
  isUnlocked(...messageArgs: MessageArgs): this;
}

/** Steps for Headers, a Request or a Response. */
export interface HeaderSteps {
  /** Has this header, optionally with this value or one that matches. */
  hasHeader(
    name: string,
    value?: string | RegExp,
    ...messageArgs: MessageArgs
  ): this;
}

/** Steps for a Response. */
export interface ResponseSteps {
  /** Has this status code, or one of this class. */
  hasStatus(status: HttpStatus, ...messageArgs: MessageArgs): this;
}

/** Steps that wait, for a promise or a function that returns one. Chains only. */
export interface SettlingSteps {
  /** Resolves. */
  resolves(...messageArgs: MessageArgs): Promise<void>;
  /** Resolves to a deeply equal value. */
  resolvesTo(expected: unknown, ...messageArgs: MessageArgs): Promise<void>;
  /** Rejects with an error that fits a RegExp, an Error, a pattern or a predicate. */
  rejects(expected: ExpectedError, ...messageArgs: MessageArgs): Promise<void>;
  /** Rejects, optionally with an instance of a class that has this text in its message or fits this. */
  rejects<E = unknown>(
    type?: Class<E>,
    expected?: string | ExpectedError<NoInfer<E>>,
    ...messageArgs: MessageArgs
  ): Promise<void>;
}

/** Steps that wait, for a promise. Chains only. */
export interface PromiseSteps {
  /** Has not settled by now. */
  isPending(...messageArgs: MessageArgs): Promise<void>;
  /** Has resolved or rejected by now. */
  isSettled(...messageArgs: MessageArgs): Promise<void>;
}

/** Steps that wait, for a Response. Chains only. */
export interface BodySteps {
  /** Its body, which stays unread, includes this text. */
  hasBodyIncluding(text: string, ...messageArgs: MessageArgs): Promise<void>;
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
