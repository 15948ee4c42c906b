// The slips that would make a user's function pass whatever the data. Types
// catch most of them; this is for JavaScript, `any` and unchecked runs.

import { isObject } from "../equality/shape.ts";
import { unicodePattern } from "../unicode.ts";
import { Refusal } from "./check.ts";

const QUESTION = /* @__PURE__ */ unicodePattern("^(is|has|can)\\p{Lu}");

/** The key under which a rule offers to run its steps, also to other copies. */
export const RUN_RULE = "~falsework";

/** The text of a function, or nothing for a bound or built-in one. */
export function textOf(fn: unknown): string {
  const text = Function.prototype.toString.call(fn);
  return text.includes("[native code]") ? "" : text;
}

/** The body of a function, if it is a block that has no `return`. */
function blockWithoutReturn(fn: unknown): string | undefined {
  const text = textOf(fn);
  if (/\breturn\b/.test(text)) return undefined;
  return /(?:=>|\))\s*\{([^]*)\}$/.exec(text)?.[1];
}

/** Whether a function compares, drops the answer and does nothing else. */
export function onlyCompares(fn: unknown): boolean {
  const body = blockWithoutReturn(fn) ?? "";
  return /[<>]|[=!]=/.test(body) && !/\(|\bthrow\b/.test(body);
}

/**
 * Whether `result` is a function that `condition` meant to call. One that it
 * only looked up, as in `(button) => button.onClick`, is a fair "it is there".
 */
function isUncalled(
  result: unknown,
  condition: unknown,
  subject: unknown,
): boolean {
  if (typeof result !== "function") return false;
  const { name } = result, text = textOf(result);
  const isQuestion = QUESTION().test(name);
  const isMethod = Object.getPrototypeOf(Object(subject))?.[name] === result;
  const isWrittenInside = text !== "" && textOf(condition).includes(text);
  return isQuestion || isMethod || isWrittenInside;
}

/** Why a truthy `result` of `condition` is no answer, if it is none. */
export function whyNoAnswer(
  result: unknown,
  condition: unknown,
  subject?: unknown,
): string | undefined {
  if (result === subject) return undefined;
  if (isUncalled(result, condition, subject)) {
    return "a function, which was never called";
  }
  if (!isObject(result)) return undefined;
  if (RUN_RULE in result) return "a rule, which was never run";
  return /Generator$/.test(String(result[Symbol.toStringTag]))
    ? "a generator, which was never run"
    : undefined;
}

/** What `condition` said of `subject` by giving `result`. A slip is refused. */
export function answerOf(
  result: unknown,
  condition: unknown,
  subject?: unknown,
): boolean {
  if (typeof result === "boolean") return result;
  const slip =
    result === undefined && blockWithoutReturn(condition) !== undefined
      ? "nothing: it has no `return`"
      : whyNoAnswer(result, condition, subject);
  if (slip) throw new Refusal(() => [`The condition gave ${slip}`]);
  return !!result;
}
