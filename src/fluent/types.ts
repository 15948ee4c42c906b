import type {
  Class,
  ItemOf,
  StandardSchema,
  TypeNames,
} from "../checks/types.ts";
import type { AssertionError } from "../report/error.ts";
import type {
  BodySteps,
  For,
  PromiseSteps,
  Said,
  SettlingSteps,
  Vocabulary,
} from "./vocabulary.ts";

/** What a {@linkcode Rule} does with a value. */
export interface Validator<T> extends StandardSchema<T> {
  /** The first failure, or `undefined`. A message replaces the steps' own. */
  check(value: unknown, ...said: Said): AssertionError | undefined;
  /** Every failure. */
  checkAll(value: unknown, ...said: Said): AssertionError[];
  /** The value, typed. Otherwise it throws the first failure. */
  must(value: unknown, ...said: Said): T;
  /** The value, typed. Otherwise it throws one error that lists every failure. */
  mustAll(value: unknown, ...said: Said): T;
}

/** `Then` if the subject has items; otherwise nothing can be passed. */
export type IfIterable<T, Then> = [NonNullable<T>] extends [string | object]
  ? Then
  : never;

/** The steps that shape a chain or a rule. */
export interface Structure<T> {
  /** Turns the next step into its opposite. */
  readonly not: this;
  /** Gives the reason for the steps that follow. */
  because(reason: string): this;
  /** A predicate holds, or a rule finds nothing. */
  satisfies(
    test: ((subject: T) => unknown) | Validator<unknown>,
    ...said: Said
  ): this;
}

/** The steps of a chain that look inside the subject, or narrow it. */
export interface ChainStructure<T> extends Structure<T> {
  /** Checks a part of the subject, picked by a function. */
  has<Part>(
    pick: (subject: NonNullable<T>) => Part,
    steps: ((part: Chain<Part>) => unknown) | Validator<unknown>,
  ): this;
  /** Checks a part of the subject, picked by its key. */
  has<Key extends keyof NonNullable<T>>(
    key: Key,
    steps: ((part: Chain<NonNullable<T>[Key]>) => unknown) | Validator<unknown>,
  ): this;
  /** Checks every item of a collection. */
  each(
    steps: IfIterable<
      T,
      | ((item: Chain<ItemOf<NonNullable<T>>>) => unknown)
      | Validator<unknown>
    >,
  ): this;
  /** Neither `null` nor `undefined`. */
  exists(...said: Said): Chain<NonNullable<T>>;
  /** `typeof` gives this. */
  isTypeOf<Name extends keyof TypeNames>(
    type: Name,
    ...said: Said
  ): Chain<TypeNames[Name]>;
  /** An instance of this class. */
  isInstanceOf<Instance>(type: Class<Instance>, ...said: Said): Chain<Instance>;
  /** An Error, optionally of a class and with this in its message. */
  isError<E = Error>(
    type?: Class<E>,
    messageIncludes?: string | RegExp,
    ...said: Said
  ): Chain<E>;
}

/** What `assertThat` returns: the steps that a subject of type `T` offers. */
export type Chain<T> =
  & ChainStructure<T>
  & Vocabulary<T>
  & For<T, PromiseLike<unknown> | (() => PromiseLike<unknown>), SettlingSteps>
  & For<T, PromiseLike<unknown>, PromiseSteps>
  & For<T, Response, BodySteps>;

/** A rule for a part, or a function that builds it from an empty rule. */
export type PartRule<Part> =
  | Validator<unknown>
  | ((part: Rule<Part>) => Validator<unknown>);

/** The steps of a rule that look inside the subject, or narrow it. */
export interface RuleStructure<T> extends Structure<T> {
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
  exists(...said: Said): Rule<NonNullable<T>>;
  /** `typeof` gives this. */
  isTypeOf<Name extends keyof TypeNames>(
    type: Name,
    ...said: Said
  ): Rule<TypeNames[Name]>;
  /** An instance of this class. */
  isInstanceOf<Instance>(type: Class<Instance>, ...said: Said): Rule<Instance>;
  /** An Error, optionally of a class and with this in its message. */
  isError<E = Error>(
    type?: Class<E>,
    messageIncludes?: string | RegExp,
    ...said: Said
  ): Rule<E>;
}

/** A reusable, immutable list of steps for values of type `T`. */
export type Rule<T> = Validator<T> & RuleStructure<T> & Vocabulary<T>;
