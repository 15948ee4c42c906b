import type { Message, MessageOptions } from "../report/error.ts";

/** What a postcondition is given. */
export interface Call<This, Args, Result, Old> {
  /** What the function returned, or what its promise resolved to. */
  result: Awaited<Result>;
  /** The arguments. */
  args: Args;
  /** What `old` returned before the call. */
  old: Old;
  /** The receiver, for an arrow function that has no `this`. */
  self: This;
}

/** The terms of a {@linkcode contract}. Each is called with the same `this`. */
export interface Terms<This, Args extends unknown[], Result, Old> {
  /** What the caller owes. */
  requires?: (this: This, ...args: Args) => unknown;
  /** Runs before the call, to keep state for `ensures`. */
  old?: (this: This, ...args: Args) => Old;
  /** What the function owes. */
  ensures?: (this: This, call: Call<This, Args, Result, Old>) => unknown;
  /** Shown when either is broken. */
  message?: Message;
}

/** The message of a {@linkcode post} decorator, with a way to keep old state. */
export interface PostOptions<This, Args extends unknown[], Old>
  extends MessageOptions {
  /** Runs before the call; the condition gets its result as `old`. */
  old?: (this: This, ...args: Args) => Old;
}

/** A standard decorator for a method, getter or setter. */
export type MemberDecorator<This, Args extends unknown[], Result> = (
  method: (this: This, ...args: Args) => Result,
  context:
    | ClassMethodDecoratorContext<This>
    | ClassGetterDecoratorContext<This>
    | ClassSetterDecoratorContext<This>,
) => void;

/** A standard decorator for a class whose instances are `T`. */
export type InstanceDecorator<T> = (
  type: abstract new (...args: never[]) => T,
  context: ClassDecoratorContext,
) => void;
