import type { Verdict } from "../checks/check.ts";
import type { Entry, Message } from "../report/error.ts";
import { show } from "../report/show.ts";
import type { Call, MemberDecorator, PostOptions, Terms } from "./types.ts";
import { judging, violate } from "./violation.ts";

/** A function as the wrappers see it. */
export type Method = (this: unknown, ...args: unknown[]) => unknown;

type AnyTerms = Terms<unknown, unknown[], unknown, unknown>;
type AnyCall = Call<unknown, unknown[], unknown, unknown>;

/** Whether `fn` is declared `async`, so that it must reject and never throw. */
function isAsync(fn: unknown): boolean {
  return Object.prototype.toString.call(fn) === "[object AsyncFunction]";
}

/** Gives a wrapper the name, length and properties of the function inside it. */
export function disguise(wrapper: Method, fn: Method): Method {
  return Object.defineProperties(Object.assign(wrapper, fn), {
    name: { value: fn.name },
    length: { value: fn.length },
  });
}

const replacements = /* @__PURE__ */ new WeakMap<object, Method>();

/** Notes that a class's member is now reached only through `wrapper`. */
export function replace(member: Method, wrapper: Method): Method {
  replacements.set(member, wrapper);
  return wrapper;
}

/** The wrapper that the program called, under which a report's stack starts. */
function outermost(entry: Entry): Entry {
  const wrapper = replacements.get(entry);
  return wrapper ? outermost(wrapper) : entry;
}

/** `check` names the public function; `extra` formats the message. */
function bind(
  check: string,
  fn: Method,
  terms: AnyTerms,
  extra: unknown[],
): Method {
  const { requires, ensures, old: remember, message } = terms;
  const owner = fn.name || "the function";

  function broken(
    entry: Entry,
    verdict: Verdict,
    args: unknown[],
    call?: AnyCall,
  ): void {
    violate(
      {
        entry: outermost(entry),
        check,
        owner,
        verdict,
        kind: call ? "postcondition" : "precondition",
        condition: call ? ensures : requires,
        actual: call ? call.result : args,
        others: [args, call?.old],
        // The parameters' names are all that tells what the arguments are.
        keys: /^[^{]*?\(([^)]*)/.exec(String(fn))?.[1].match(/[\w$]+/g) ?? [],
        facts: () => [
          `Arguments: ${show(args)}`,
          ...call ? [`Result: ${show(call.result)}`] : [],
          ...call && remember ? [`Old: ${show(call.old)}`] : [],
        ],
      },
      message,
      extra,
    );
  }

  async function settle(promise: unknown, call: AnyCall): Promise<unknown> {
    call.result = await promise;
    const verdict = postcondition!.call(call.self, call);
    if (verdict !== true) broken(settle, verdict, call.args, call);
    return call.result;
  }

  // V8 inlines a call that takes a whole list of arguments only if the list has
  // no other use. Hence two functions, each with `arguments` beside `args`.
  const precondition = requires && judging(requires),
    postcondition = ensures && judging(ensures);
  function guarded(this: unknown, ...args: unknown[]): unknown {
    if (precondition) {
      const verdict = Reflect.apply(precondition, this, arguments);
      if (verdict !== true) broken(wrapper, verdict, args);
    }
    return Reflect.apply(run, this, args);
  }

  function run(this: unknown, ...args: unknown[]): unknown {
    const old = remember?.apply(this, args);
    const result = Reflect.apply(fn, this, arguments);
    if (!postcondition) return result;
    const call = { result, args, old, self: this };
    if (typeof result === "object" && result instanceof Promise) {
      return settle(result, call);
    }
    const verdict = postcondition.call(this, call);
    if (verdict !== true) broken(wrapper, verdict, args, call);
    return result;
  }

  const wrapper: Method = isAsync(fn)
    // deno-lint-ignore require-await
    ? async function (...args) {
      return guarded.apply(this, args);
    }
    : guarded;
  return disguise(wrapper, fn);
}

/**
 * Puts a function under contract. An async function is checked when it
 * resolves. In a release build the result is `fn` itself.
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
>(
  fn: F,
  terms: Terms<ThisParameterType<F>, Parameters<F>, ReturnType<F>, Old>,
): F {
  return bind(
    "contract",
    fn as unknown as Method,
    terms as unknown as AnyTerms,
    [],
  ) as unknown as F;
}

function decorator(
  check: string,
  terms: object,
  args: unknown[],
): (member: unknown, context: unknown) => Method {
  return (member, context) => {
    if (typeof member !== "function" || typeof context !== "object") {
      throw new TypeError(
        `Cannot apply @${check}: it is a standard decorator for methods, getters and setters`,
      );
    }
    return replace(
      member as Method,
      bind(check, member as Method, terms, args),
    );
  };
}

/**
 * Decorates a method with a precondition, which gets its arguments and `this`.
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
export function pre<This, Args extends unknown[], Result>(
  condition: NoInfer<(this: This, ...args: Args) => unknown>,
  message?: Message,
  ...args: unknown[]
): MemberDecorator<This, Args, Result> {
  return decorator("pre", { requires: condition, message }, args);
}

/**
 * Decorates a method with a postcondition. To compare with the state before the
 * call, give `{ old }` in place of a message.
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
export function post<This, Args extends unknown[], Result, Old = unknown>(
  condition: NoInfer<
    (this: This, call: Call<This, Args, Result, Old>) => unknown
  >,
  message?: Message | PostOptions<NoInfer<This>, NoInfer<Args>, Old>,
  ...args: unknown[]
): MemberDecorator<This, Args, Result> {
  const { old } = Object(message) as AnyTerms;
  return decorator("post", { ensures: condition, old, message }, args);
}
