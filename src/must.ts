import {
  type Check,
  failureOf,
  isThenable,
  judge,
  Mismatch,
  misusedChain,
  needs,
  passes,
} from "./checks/check.ts";
import { empty } from "./checks/size.ts";
import type { Class, Collection, Falsy } from "./checks/types.ts";
import { instanceOf, nullish, zero } from "./checks/values.ts";
import { isObject } from "./equality/shape.ts";
import { AssertionError, type Callee, type Message } from "./report/error.ts";
import { raise } from "./report/failure.ts";
import { collect } from "./report/settings.ts";
import { show } from "./report/show.ts";

/** Like `runCheck`, but it throws even in the mode `"warn"`, since the caller must return a valid value. */
function runMust<A>(
  entry: Callee,
  check: Check<A>,
  negated: boolean,
  message: Message | undefined,
  args: unknown[],
  actual: unknown,
  a?: A,
): void {
  const verdict = judge(check, actual, a, undefined);
  if (passes(verdict, negated)) return;
  const failure = failureOf(entry, check, verdict, negated, actual, a);
  raise({ ...failure, mustThrow: true }, message, args);
}

/**
 * Returns a value that is neither `null` nor `undefined`, or throws, in every build.
 *
 * @example
 * ```ts
 * import { must } from "@falsework/assert/always";
 *
 * const home: string = must(new Map([["HOME", "/home/ada"]]).get("HOME"));
 * ```
 */
export function must<T>(
  value: T,
  message?: Message,
  ...args: unknown[]
): NonNullable<T> {
  if (nullish.test(value) || misusedChain(value)) {
    runMust(must, nullish, true, message, args, value);
  }
  return value!;
}

/**
 * Returns a value that is none of `0`, `0n`, `""`, `false`, `null` and
 * `undefined`, or throws, in every build.
 *
 * @example
 * ```ts
 * import { mustNotBeZero } from "@falsework/assert/always";
 *
 * const share = 100 / mustNotBeZero(4);
 * ```
 */
export function mustNotBeZero<T>(
  value: T,
  message?: Message,
  ...args: unknown[]
): Exclude<T, Falsy> {
  runMust(mustNotBeZero, zero, true, message, args, value);
  return value as Exclude<T, Falsy>;
}

/**
 * Returns a string or collection that is not empty, or throws, in every build.
 *
 * @example
 * ```ts
 * import { mustNotBeEmpty } from "@falsework/assert/always";
 *
 * const hosts: string[] = mustNotBeEmpty("a,b".split(","));
 * ```
 */
export function mustNotBeEmpty<T extends Collection>(
  value: T | null | undefined,
  message?: Message,
  ...args: unknown[]
): T {
  runMust(mustNotBeEmpty, empty, true, message, args, value);
  return value!;
}

/**
 * Returns an instance of a class, or throws, in every build.
 *
 * @example
 * ```ts
 * import { mustBeInstanceOf } from "@falsework/assert/always";
 *
 * const when: Date = mustBeInstanceOf(structuredClone(new Date()), Date);
 * ```
 */
export function mustBeInstanceOf<T>(
  value: unknown,
  type: Class<T>,
  message?: Message,
  ...args: unknown[]
): T {
  runMust(mustBeInstanceOf, instanceOf, false, message, args, value, type);
  return value as T;
}

/** A value or an error, in either of the two common forms. */
export type Result = readonly [value: unknown, error?: unknown] | {
  data?: unknown;
  error?: unknown;
};

/** The value of a {@linkcode Result} whose error is absent. */
export type Success<R> = R extends readonly [infer Value, (infer Failure)?]
  ? [Extract<Failure, null | undefined>] extends [never]
    ? unknown extends Failure ? Value : R["length"] extends 1 ? Value : never
  : Value
  : R extends { error: object | string } ? never
  : R extends { data?: unknown } ? R["data"]
  : never;

const success: Check = {
  test(result) {
    const isPair = Array.isArray(result);
    if (
      !isPair && !(isObject(result) && ("data" in result || "error" in result))
    ) {
      return needs("[value, error] or { data, error }", result);
    }
    const cause = isPair ? result[1] : result["error"];
    return nullish.test(cause) ||
      new Mismatch(() => [`Its error is ${show(cause)}`], { cause });
  },
  claim: () => "be a success",
};

/**
 * Returns the value of `[value, error]` or `{ data, error }`, or throws with
 * the error as the `cause`, in every build.
 *
 * @example
 * ```ts
 * import { mustSucceed } from "@falsework/assert/always";
 *
 * const user: string = mustSucceed({ data: "Ada", error: null });
 * ```
 */
export function mustSucceed<R extends Result | []>(
  result: R,
  message?: Message,
  ...args: unknown[]
): Success<R> {
  runMust(mustSucceed, success, false, message, args, result);
  return (Array.isArray(result)
    ? result.at(0)
    : (result as { data: unknown }).data) as Success<R>;
}

function keepFailure(thrown: unknown): AssertionError {
  if (thrown instanceof AssertionError) return thrown;
  throw thrown;
}

/**
 * Runs async checks, and resolves to the failure or `undefined`.
 *
 * @example
 * ```ts
 * import { assertDoesNotReject, check } from "@falsework/assert/always";
 *
 * const failure = await check(() => assertDoesNotReject(() => Promise.resolve()));
 * ```
 */
export function check<P extends Promise<unknown>>(
  run: () => P,
): [P] extends [never] ? AssertionError | undefined
  : Promise<AssertionError | undefined>;
/**
 * Runs checks and returns the first failure, or `undefined`, in any mode. Other
 * errors pass through.
 *
 * @example
 * ```ts
 * import { assertPositive, check } from "@falsework/assert/always";
 *
 * const failure = check(() => assertPositive(-1));
 * console.log(failure?.check);
 * ```
 */
export function check(run: () => unknown): AssertionError | undefined;
export function check(run: () => unknown): unknown {
  try {
    const result = collect("observed", run);
    // By its tag, since a promise of another realm is no instance of ours.
    return isThenable(result) &&
        Reflect.get(result, Symbol.toStringTag) === "Promise"
      ? result.then(() => undefined, keepFailure)
      : undefined;
  } catch (thrown) {
    return keepFailure(thrown);
  }
}
