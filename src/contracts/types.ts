import type { Answer, Mistake } from "../checks/types.ts";
import type { Message, MessageOptions } from "../report/error.ts";

/** The constraint on a condition's inferred type. For any other type, inference falls back to this whole union, which is accepted. */
export type Pending = PromiseLike<unknown> | null | undefined;

/** Any value. The first two members are there only to infer a function's `Result`, and a `Value` that is a promise. */
export type Condition<Result, Value> =
  | (() => Result)
  | Value
  // The indexed type defers this member. Otherwise inference would remove `null` and `undefined` from `Value`.
  // deno-lint-ignore ban-types
  | [{} | null | undefined][Value | 0 extends never ? never : 0];

/**
 * The `this` type of a check. It makes the call a type error if the condition is a promise or is always truthy.
 * The same test on the condition's parameter would break narrowing, and the inference of a callback's parameters.
 */
export type Judgeable<Result, Value = undefined> = NoInfer<
  [Value] extends [never] ? Answer<Result>
    : undefined extends Value ? Answer<Result>
    : null extends Value ? Answer<Result>
    : Mistake<"the condition is a promise: await it">
>;

/** `NoInfer` for a parameter list. Unlike `NoInfer`, it still accepts a function that declares fewer parameters. */
export type Uninferred<Args> = [Args][Args extends unknown ? 0 : never];

/** Any condition on `This` and `Args`. The first member of the union is there only to infer `Result`. */
export type Term<This, Args extends unknown[], Result> =
  | ((this: This, ...args: Args) => Result)
  | ((this: This, ...args: Args) => unknown);

/** What a postcondition is given. */
export interface Call<This, Args, Result, Old> {
  /** What the function returned, or what its promise resolved to. */
  result: Awaited<Result>;
  /** What the body of a generator returned. Its `result` is the generator itself, which has ended. */
  returned?: unknown;
  /** The arguments. */
  args: Args;
  /** What `old` returned before the call. */
  old: Old;
  /** The receiver, for an arrow function that has no `this`. */
  self: This;
}

/** The terms of a {@linkcode contract}. Each is called with the same `this`. */
export interface Terms<
  This,
  Args extends unknown[],
  Result,
  Old,
  Owed = unknown,
  Given = unknown,
> {
  /** What the caller owes. */
  requires?: Term<This, Args, Owed>;
  /** Runs before the call, to keep state for `ensures`. */
  old?: (this: This, ...args: Args) => Old;
  /** What the function owes. */
  ensures?: Term<This, [call: Call<This, Args, Result, Old>], Given>;
  /** Shown when either is broken. */
  message?: Message;
}

/** The message of a {@linkcode post} decorator, with a way to keep old state. */
export interface PostOptions<This, Args extends unknown[], Old>
  extends MessageOptions {
  /** Runs before the call; the condition gets its result as `old`. */
  old?: (this: This, ...args: Args) => Old;
}

/** The default for types that `experimentalDecorators` cannot infer from the member. `any` accepts the condition's own annotations. */
// deno-lint-ignore no-explicit-any
export type Untold = any;

/** A decorator for a method, getter or setter, standard or under `experimentalDecorators`. */
export interface MemberDecorator<This, Args extends unknown[], Result> {
  /** Under `experimentalDecorators`. */
  (home: object, key: string | symbol, property: PropertyDescriptor): void;
  /** As a standard decorator. It comes last, where the compiler infers from. */
  (
    method: (this: This, ...args: Args) => Result,
    context:
      | ClassMethodDecoratorContext<This>
      | ClassGetterDecoratorContext<This>
      | ClassSetterDecoratorContext<This>,
  ): void;
}

/** A class whose instances are `T`. Its constructor may be private. */
export interface ClassOf<T> {
  /** What its instances inherit. */
  readonly prototype: T;
  /** What a report calls it. */
  readonly name: string;
}

/** A decorator for a class whose instances are `T`, standard or under `experimentalDecorators`. */
export type InstanceDecorator<T> = (
  type: abstract new (...args: never[]) => T,
  context?: ClassDecoratorContext,
) => void;
