import type {
  Class,
  ExpectedError,
  Immediate,
  ItemOf,
  Mistake,
  Predicate,
  StandardSchema,
  Suspect,
  TypeNames,
} from "../checks/types.ts";
import type { AssertionError } from "../report/error.ts";
import type {
  BodySteps,
  For,
  MessageArgs,
  PromiseSteps,
  SettlingSteps,
  Vocabulary,
} from "./step_types.ts";

/** What a {@linkcode Rule} does with a value. */
export interface Validator<T> extends StandardSchema<T> {
  /** The first failure, or `undefined`. A message replaces the steps' own. */
  check(
    value: unknown,
    ...messageArgs: MessageArgs
  ): AssertionError | undefined;
  /** Every failure. */
  checkAll(value: unknown, ...messageArgs: MessageArgs): AssertionError[];
  /** The value, typed. Otherwise it throws the first failure. */
  must(value: unknown, ...messageArgs: MessageArgs): T;
  /** The value, typed. Otherwise it throws one error that lists every failure. */
  mustAll(value: unknown, ...messageArgs: MessageArgs): T;
}

/** `Then` if the subject has items; otherwise nothing can be passed. */
export type IfIterable<T, Then> = [NonNullable<T>] extends [string | object]
  ? Then
  : never;

/** The steps that chains and rules share to negate, explain or delegate a check. */
export interface Structure<T> {
  /** Turns the next step into its opposite. */
  readonly not: this;
  /** Gives the reason for the steps that follow. */
  because(reason: string): this;
  /** A predicate holds, or a rule finds nothing. */
  satisfies<Result extends Suspect = Suspect>(
    test: Predicate<[subject: T], Result> | Validator<unknown>,
    ...messageArgs: MessageArgs
  ): this;
}

/** Refuses the result of a function that was to take steps on a chain. */
export type Stepped<Result> = unknown extends Result ? unknown
  : [Result] extends [never] ? unknown
  : [Extract<Result, (...args: never[]) => unknown>] extends [never] ? [
      Exclude<Extract<Result, void | { because: unknown }>, StandardSchema>,
    ] extends [never]
      ? Mistake<"take a step on the chain, or use satisfies for a predicate">
    : Immediate<Result>
  : Mistake<"this step is never called">;

/** A rule or a schema for a part, or a function that takes steps on the part's chain. */
export type PartSteps<Part, Result> =
  | ((part: Chain<Part>) => Result & Stepped<Result>)
  // The compiler cannot resolve `Stepped` for the chain of a type parameter.
  | ((part: Chain<Part>) => { because: unknown; "~standard"?: never })
  | Validator<unknown>
  | StandardSchema<unknown, unknown>;

/** The steps of a chain that look inside the subject, or narrow it. */
export interface ChainStructure<T> extends Structure<T> {
  /** Checks a part of the subject, picked by a function. */
  has<Part, Result = unknown>(
    pick: (subject: NonNullable<T>) => Part,
    steps: PartSteps<Part, Result>,
  ): this;
  /** Checks a part of the subject, picked by its key. */
  has<Key extends keyof NonNullable<T>, Result = unknown>(
    key: Key,
    steps: PartSteps<NonNullable<T>[Key], Result>,
  ): this;
  /** Checks every item of a collection. */
  each<Result = unknown>(
    steps: IfIterable<T, PartSteps<ItemOf<NonNullable<T>>, Result>>,
  ): this;
  /** Neither `null` nor `undefined`. */
  exists(...messageArgs: MessageArgs): Chain<NonNullable<T>>;
  /** `typeof` gives this. */
  isTypeOf<Name extends keyof TypeNames>(
    type: Name,
    ...messageArgs: MessageArgs
  ): Chain<TypeNames[Name]>;
  /** An instance of this class. */
  isInstanceOf<Instance>(
    type: Class<Instance>,
    ...messageArgs: MessageArgs
  ): Chain<Instance>;
  /** An Error that fits a RegExp, another Error, a pattern or a predicate. */
  isError(expected: ExpectedError, ...messageArgs: MessageArgs): Chain<Error>;
  /** An Error, optionally of a class, that has this text in its message or fits this. */
  isError<E = Error>(
    type?: Class<E>,
    expected?: string | ExpectedError<NoInfer<E>>,
    ...messageArgs: MessageArgs
  ): Chain<E>;
}

/** What `assertThat` returns: the steps that a subject of type `T` offers. */
export type Chain<T> =
  & ChainStructure<T>
  & Vocabulary<T>
  & For<T, PromiseLike<unknown> | (() => PromiseLike<unknown>), SettlingSteps>
  & For<T, PromiseLike<unknown>, PromiseSteps>
  & For<T, Response, BodySteps>;

/** A rule or a schema for a part, or a function that builds it from an empty rule. */
export type PartRule<Part> =
  | Validator<unknown>
  | StandardSchema<unknown, unknown>
  | ((part: Rule<Part>) => Validator<unknown>);

/** The type of `isOneOf` after `not`, where it does not narrow. */
export interface Negated<T, Self> {
  /** Deeply equal to none of the options. */
  isOneOf(
    options: readonly T[] | ReadonlySet<T>,
    ...messageArgs: MessageArgs
  ): Self;
}

/** The steps of a rule that look inside the subject, or narrow it. */
export interface RuleStructure<T> extends Structure<T> {
  /** Turns the next step into its opposite, so that `isOneOf` does not narrow. */
  readonly not: Negated<T, this> & this;
  /** One of the options, to which the rule's output narrows. */
  isOneOf<
    Option extends T & (string | number | bigint | boolean | null | undefined),
  >(
    options: readonly Option[] | ReadonlySet<Option>,
    ...messageArgs: MessageArgs
  ): Rule<T, Option>;
  /** Checks a part of the subject, picked by a function. */
  has<Part>(
    pick: (subject: NonNullable<T>) => Part,
    rule: PartRule<Part>,
  ): this;
  /** Checks a part of the subject, picked by its key. */
  has<Key extends keyof NonNullable<T>>(
    key: Key,
    rule: PartRule<NonNullable<T>[Key]>,
  ): this;
  /** Checks every item of a collection. */
  each(rule: IfIterable<T, PartRule<ItemOf<NonNullable<T>>>>): this;
  /** Neither `null` nor `undefined`. */
  exists(...messageArgs: MessageArgs): Rule<NonNullable<T>>;
  /** `typeof` gives this. */
  isTypeOf<Name extends keyof TypeNames>(
    type: Name,
    ...messageArgs: MessageArgs
  ): Rule<TypeNames[Name]>;
  /** An instance of this class. */
  isInstanceOf<Instance>(
    type: Class<Instance>,
    ...messageArgs: MessageArgs
  ): Rule<Instance>;
  /** An Error that fits a RegExp, another Error, a pattern or a predicate. */
  isError(expected: ExpectedError, ...messageArgs: MessageArgs): Rule<Error>;
  /** An Error, optionally of a class, that has this text in its message or fits this. */
  isError<E = Error>(
    type?: Class<E>,
    expected?: string | ExpectedError<NoInfer<E>>,
    ...messageArgs: MessageArgs
  ): Rule<E>;
}

/** A reusable, immutable list of steps for values of type `T`, of which an `Output` passes. */
export type Rule<T, Output = T> =
  & Validator<Output>
  & RuleStructure<T>
  & Vocabulary<T>;
