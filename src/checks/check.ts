// A check is defined once, as a `Check`. The flat function, the step of a chain
// and the step of a rule all run that definition through this file.

import { isObject, isPlainObject } from "../equality/types.ts";
import type { Callee, Message } from "../report/error.ts";
import { type Failure, raise } from "../report/failure.ts";
import { printInstances } from "../report/instances.ts";
import { show, typeName } from "../report/show.ts";
import { describeThrown } from "../report/thrown.ts";
import { openChain } from "./open_chain.ts";

/** A failing verdict that carries its details, so that the report need not run the test again. */
export class Mismatch {
  /** Builds the detail lines. It is called only if a report is written. */
  declare lines: () => string[];
  /** Overrides the error's `actual`, `expected` or `cause`. */
  declare about:
    | { actual?: unknown; expected?: unknown; cause?: unknown }
    | undefined;

  constructor(lines: string | (() => string[]), about?: Mismatch["about"]) {
    this.lines = typeof lines === "string" ? () => [lines] : lines;
    this.about = about;
  }
}

/** "This cannot be judged". It fails a negated check too. */
export class CannotEvaluate extends Mismatch {}

/** The result of a test. Only `true` passes. */
export type Verdict = boolean | Mismatch;

/** What a check does and says. `a` and `b` are its parameters. */
export interface Check<A = void, B = void, Result = Verdict> {
  /** Declares exactly the parameters it takes. It may throw `CannotEvaluate`. */
  test(actual: unknown, a: A, b: B): Result;
  /** Completes "Expected <actual> to …". */
  claim(a: A, b: B): string;
  /** What was found, after `test` returned false. */
  details?(actual: never, a: A, b: B): string[];
  /** The error's `expected`, where that is not `a`. */
  expects?(a: A, b: B): unknown;
  /** `a` is a key under which the values are found, so redaction looks at it. */
  keyed?: true;
  /** The extra keys that the message object may have, such as `tolerance`. That object is passed as `b`. */
  options?: readonly string[];
  /** Splits the arguments, for a check such as `assertThrows` whose parameters are optional. */
  split?(given: unknown[]): Arguments;
}

/** The arguments of a call that follow its subject. */
export type Arguments = [
  a: unknown,
  b: unknown,
  message: Message | undefined,
  args: unknown[],
];

/** A check with any parameters. */
export type AnyCheck<Result = Verdict> = Check<unknown, unknown, Result>;

/** Refuses a value of the wrong kind, naming its type. */
export function needs(kind: string, value: unknown): CannotEvaluate {
  return new CannotEvaluate(() => [
    `Needs ${kind}, but got ${typeName(value)}${
      value === null || value === undefined ? "" : ` ${show(value)}`
    }`,
  ]);
}

/** The keys of a {@linkcode Message} in its long form. */
export const MESSAGE_OPTIONS: readonly string[] = [
  "message",
  "cause",
  "secret",
];

/** Refuses options with a key that is not `known`, which would otherwise be ignored. */
export function unknownOption(
  options: unknown,
  known: readonly string[],
): CannotEvaluate | undefined {
  try {
    if (!isPlainObject(options)) return undefined;
    const key = Object.keys(options).find((key) => !known.includes(key));
    return key === undefined ? undefined : new CannotEvaluate(() => [
      `This check has no option ${show(key)}. It has ${known.join(", ")}`,
    ]);
  } catch (thrown) {
    return cannotEvaluate(thrown);
  }
}

/** Refuses a message object that has an unknown key. */
export function misusedMessage(
  { options = [] }: Pick<AnyCheck, "options">,
  message: unknown,
): CannotEvaluate | undefined {
  return typeof message === "object"
    ? unknownOption(message, [...options, ...MESSAGE_OPTIONS])
    : undefined;
}

/** Refuses the chain that an `each` or `has` callback got, as in `each((item) => assertExists(item))`. */
export function misusedChain(value: unknown): CannotEvaluate | undefined {
  return value === openChain.chain
    ? new CannotEvaluate(() => [openChain.advice!])
    : undefined;
}

/** The verdict of a test that threw. */
export function cannotEvaluate(thrown: unknown): CannotEvaluate {
  return thrown instanceof CannotEvaluate ? thrown : new CannotEvaluate(
    () => describeThrown("The check could not finish: it ran into", thrown),
    { cause: thrown },
  );
}

/** Whether `value` is a promise, or acts like one. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof value["then"] === "function";
}

/** The result of a user's function. A promise is refused: it is always truthy. */
export function synchronous<T>(result: T): T {
  if (!isThenable(result)) return result;
  if (result instanceof Promise) result.catch(() => {});
  throw new CannotEvaluate("Got a promise, which this check cannot wait for");
}

/** Whether `fn` is declared with `*`, so that a call runs nothing of its body. */
export function isGenerator(fn: object): boolean {
  const tag = (fn as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
  return typeof tag === "string" && tag.endsWith("GeneratorFunction");
}

/** `value` as something to call. */
export function callable(value: unknown): (...args: unknown[]) => unknown {
  if (typeof value !== "function") throw needs("a function", value);
  if (isGenerator(value)) {
    throw new CannotEvaluate("Got a generator, whose body a call does not run");
  }
  return value as () => unknown;
}

/** Runs a test. It never throws. */
export function judge(
  check: AnyCheck,
  actual: unknown,
  a: unknown,
  b: unknown,
): Verdict {
  try {
    return misusedChain(actual) ?? misusedChain(a) ?? check.test(actual, a, b);
  } catch (thrown) {
    return cannotEvaluate(thrown);
  }
}

/** Whether a verdict satisfies the check, or its negation. */
export function passes(verdict: Verdict, negated: boolean): boolean {
  return negated
    ? verdict !== true && !(verdict instanceof CannotEvaluate)
    : verdict === true;
}

/** The failure that a verdict amounts to. */
export function failureOf(
  entry: Callee,
  check: AnyCheck<unknown>,
  verdict: Verdict,
  negated: boolean,
  actual: unknown,
  a?: unknown,
  b?: unknown,
): Failure {
  const mismatch = verdict instanceof Mismatch ? verdict : undefined;
  printInstances();
  const values = {
    actual,
    expected: check.expects ? check.expects(a, b) : a,
    ...mismatch?.about,
  };
  return {
    ...values,
    entry,
    others: check.options ? [a] : [a, b],
    keys: check.keyed ? [a] : [],

    sentence: () =>
      `Expected ${show(values.actual)} ${negated ? "not " : ""}to ${
        check.claim(a, b)
      }`,
    details: mismatch?.lines ??
      (() => !negated && check.details?.(actual as never, a, b) || []),
  };
}

/** The body of a flat check. */
export function runCheck<A, B>(
  entry: Callee,
  check: Check<A, B>,
  message: Message | undefined,
  args: unknown[],
  actual: unknown,
  a?: unknown,
  b: unknown = check.options && message,
  negated = false,
): void {
  const verdict = misusedMessage(check, message) ??
    judge(check, actual, a, b);
  if (passes(verdict, negated)) return;
  const failure = failureOf(entry, check, verdict, negated, actual, a, b);
  raise(failure, message, args);
}

/** The body of a flat check that asks for the opposite of `check`. */
export function runNegated<A, B>(
  entry: Callee,
  check: Check<A, B>,
  message: Message | undefined,
  args: unknown[],
  actual: unknown,
  a?: unknown,
  b?: unknown,
): void {
  runCheck(entry, check, message, args, actual, a, b, true);
}

/**
 * The body of an async flat check. The caller must await it, which keeps `entry`
 * on the async stack trace, so a passing check captures no stack.
 */
export async function runAsync<A, B>(
  entry: Callee,
  check: Check<A, B, Promise<Verdict>>,
  message: Message | undefined,
  args: unknown[],
  actual: unknown,
  a?: unknown,
  b?: unknown,
  negated = false,
): Promise<void> {
  const verdict = misusedMessage(check, message) ??
    await check.test(actual, a as A, b as B).catch(cannotEvaluate);
  if (passes(verdict, negated)) return;
  const failure = failureOf(entry, check, verdict, negated, actual, a, b);
  raise(failure, message, args);
}
