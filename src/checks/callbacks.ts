// Detects a callback's result that is truthy by mistake, such as `(list) => list.isEmpty` with no call.
// Types and lint catch more; this is for JavaScript, `any` and unchecked runs.

import { isObject } from "../equality/shape.ts";
import { CannotEvaluate, Mismatch } from "./check.ts";

/** The key of the function that runs a rule's steps. It is a string, so other copies of the package find it. */
export const RUN_RULE = "~falsework";

const RULE_FAILURE = /* @__PURE__ */ Symbol.for("falsework.ruleFailure");

/** Marks an error as one that a rule's `check` or `checkAll` returned. */
export function markFailure<T extends object>(error: T): T {
  return Object.defineProperty(error, RULE_FAILURE, { value: true });
}

/** Whether `result` is what `check` or `checkAll` of a rule gives for a bad value. */
export function isRuleFailure(result: unknown): boolean {
  const error = Array.isArray(result) ? result[0] : result;
  return isObject(error) && RULE_FAILURE in error;
}

/** The verdict for a condition that returned `undefined`. It is a plain failure, since `map.get(key)` may return that too. */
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
 * Why a condition's `result` is truthy by mistake, if it is. Returning one of the `subjects`,
 * or a function that is not a method of theirs, is a valid test for existence.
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

/** A condition's `result` as a boolean. Throws `CannotEvaluate` if `whyNoAnswer` finds a mistake. */
export function answerOf(result: unknown, subjects: unknown[]): boolean {
  const misuse = whyNoAnswer(result, subjects);
  if (misuse) throw new CannotEvaluate(() => [`The condition gave ${misuse}`]);
  return !!result;
}
