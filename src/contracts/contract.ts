import type { Suspect } from "../checks/types.ts";
import type { Message } from "../report/error.ts";
import { bind } from "./binding.ts";
import type { Clause } from "./clauses.ts";
import { memberDecorator } from "./decorator.ts";
import type {
  Call,
  Judgeable,
  MemberDecorator,
  PostOptions,
  Term,
  Terms,
  Uninferred,
  Untold,
} from "./types.ts";
import { expectFunction, originOf } from "./violation.ts";
import type { Method } from "./wrappers.ts";

/** The terms as a clause. A value or a misspelt name among them would check nothing. */
function readTerms(fn: Method, terms: Partial<Clause>): Clause {
  expectFunction("contract", "its first argument", fn);
  for (const name of ["requires", "ensures", "old"] as const) {
    if (terms[name] !== undefined) {
      expectFunction("contract", name, terms[name]);
    }
  }
  const { requires, ensures, old, message, ...others } = terms;
  const stray = Object.entries(others).find(([, term]) =>
    typeof term === "function"
  );
  if (stray || typeof terms === "function") {
    throw new TypeError(
      `Cannot apply contract: its terms are requires, ensures, old and message, but got ${
        stray?.[0] ?? "a function"
      }`,
    );
  }
  const origin = originOf(contract, !!fn.name);
  return {
    check: "contract",
    fn,
    origin,
    requires,
    ensures,
    old,
    message,
    args: [],
  };
}

/**
 * Puts a function under contract. An async function is checked when it
 * resolves. In a release build the result is `fn` itself.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { contract } from "@falsework/assert";
 *
 * const sqrt = contract((x: number) => Math.sqrt(x), {
 *   requires: (x) => x >= 0,
 *   ensures: ({ result }) => result >= 0,
 * });
 * sqrt(4);
 * ```
 */
export function contract<
  F extends (...args: never[]) => unknown,
  Old = undefined,
  Owed extends Suspect = Suspect,
  Given extends Suspect = Suspect,
>(
  this: Judgeable<Owed> & Judgeable<Given>,
  fn: F,
  terms: Terms<
    ThisParameterType<F>,
    Parameters<F>,
    ReturnType<F>,
    Old,
    Owed,
    Given
  >,
): F {
  const method = fn as unknown as Method;
  const clause = readTerms(method, terms as Partial<Clause>);
  return bind(method, [[clause]]) as unknown as F;
}

/**
 * Decorates a method with a precondition, which gets its arguments and `this`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { pre } from "@falsework/assert";
 *
 * class Account {
 *   @pre((amount: number) => amount > 0)
 *   deposit(amount: number): void {
 *     console.log(amount);
 *   }
 * }
 * new Account().deposit(5);
 * ```
 */
export function pre<
  This = Untold,
  Args extends unknown[] = Untold[],
  Result = Untold,
  Owed extends Suspect = Suspect,
>(
  this: Judgeable<Owed>,
  condition: Term<NoInfer<This>, Uninferred<Args>, Owed>,
  message?: Message,
  ...args: unknown[]
): MemberDecorator<This, Args, Result> {
  expectFunction("@pre", "its condition", condition);
  return memberDecorator({
    check: "pre",
    origin: originOf(pre),
    requires: condition as Method,
    message,
    args,
  });
}

/**
 * Decorates a method with a postcondition. To compare with the state before the
 * call, give `{ old }` in place of a message.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { post } from "@falsework/assert";
 *
 * class Counter {
 *   value = 0;
 *   @post(({ result }) => result > 0)
 *   next(): number {
 *     return ++this.value;
 *   }
 * }
 * new Counter().next();
 * ```
 */
export function post<
  This = Untold,
  Args extends unknown[] = Untold[],
  Result = Untold,
  Old = Untold,
  Given extends Suspect = Suspect,
>(
  this: Judgeable<Given>,
  condition: Term<
    NoInfer<This>,
    [call: NoInfer<Call<This, Args, Result, Old>>],
    Given
  >,
  message?: Message | PostOptions<NoInfer<This>, NoInfer<Args>, Old>,
  ...args: unknown[]
): MemberDecorator<This, Args, Result> {
  expectFunction("@post", "its condition", condition);
  const { old }: Partial<Clause> = Object(message);
  if (old !== undefined) expectFunction("@post", "old", old);
  return memberDecorator({
    check: "post",
    origin: originOf(post),
    ensures: condition as Method,
    old,
    message,
    args,
  });
}
