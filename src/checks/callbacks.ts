// The results of a user's function that are truthy whatever the data. Types
// and lint catch more; this is for JavaScript, `any` and unchecked runs.

import { isObject } from "../equality/shape.ts";
import { CannotEvaluate, Mismatch } from "./check.ts";

/** The key under which a rule offers to run its steps, also to other copies. */
export const RUN_RULE = "~falsework";

const RULE_FAILURE = /* @__PURE__ */ Symbol.for("falsework.ruleFailure");

/** Marks an error as a rule's way of saying no. */
export function markFailure<T extends object>(error: T): T {
  return Object.defineProperty(error, RULE_FAILURE, { value: true });
}

/** Whether `result` is what `check` or `checkAll` of a rule gives for a bad value. */
export function isRuleFailure(result: unknown): boolean {
  const error = Array.isArray(result) ? result[0] : result;
  return isObject(error) && RULE_FAILURE in error;
}

/** The verdict on `undefined`. It is no `CannotEvaluate`, since a lookup may give that too. */
export function noResult(): Mismatch {
  return new Mismatch(
    "The condition gave undefined, as one with no `return` does",
  );
}

/** Whether the class of `subject`, or one above it, has `fn` as a method. It runs no getter. */
function isMethodOf(subject: unknown, fn: unknown): boolean {
  const home = Object.getPrototypeOf(Object(subject));
  if (!home) return false;
  return Reflect.ownKeys(home).some((key) =>
    key !== "constructor" &&
    Object.getOwnPropertyDescriptor(home, key)?.value === fn
  ) || isMethodOf(home, fn);
}

/**
 * Why `result` is no answer about `subjects`, if it is none. To give back a
 * subject, or any function but its method, is a fair way to say "it is there".
 */
export function whyNoAnswer(
  result: unknown,
  subjects: unknown[],
): string | undefined {
  if (subjects.includes(result)) return undefined;
  if (isRuleFailure(result)) {
    return "a rule's failure, which is truthy: use the rule itself, or `!` before its `check`";
  }
  if (typeof result === "function") {
    return subjects.some((subject) => isMethodOf(subject, result))
      ? "a method, which was never called"
      : undefined;
  }
  if (!isObject(result)) return undefined;
  if (RUN_RULE in result) return "a rule, which was never run";
  return /Generator$/.test(String(result[Symbol.toStringTag]))
    ? "a generator, which was never run"
    : undefined;
}

/** What a condition said of `subjects` by giving `result`. It throws `CannotEvaluate` if that is no answer. */
export function answerOf(result: unknown, subjects: unknown[]): boolean {
  const misuse = whyNoAnswer(result, subjects);
  if (misuse) throw new CannotEvaluate(() => [`The condition gave ${misuse}`]);
  return !!result;
}
