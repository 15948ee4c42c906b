// Whether the function given to `has` or `each` did check its part.

import { RUN_RULE, textOf } from "../checks/callbacks.ts";
import { Refusal, synchronous } from "../checks/check.ts";
import { isObject } from "../equality/shape.ts";

const FIRST_PARAMETER = /^(?:[\w$\s]*\(\s*)?([^\s,()=]+)/;
const METHOD_CALLS =
  /(?<![\w$.\x80-\uffff])([\w$\x80-\uffff]+)(?:\s*\??\.not|\s*\??\.because\(.*?\))*\s*\??\.(?!because\b)([\w$]+)\(/g;
const BRANCH = /\b(?:if|switch)\b|\?|&&/;
/** A call that is a statement or an arm of a branch, with its first argument. */
const HANDOVERS =
  /(?:[){;?:]|&&|\belse|\breturn)\s*[\w$.]+\(([^\s,()]+)(?=,|\)\s*(?:[;:}]|$))/g;

/** The `calls` in the text of `steps` that are about its parameter. */
function callsOnParameter(steps: unknown, calls: RegExp): RegExpMatchArray[] {
  // A bundler may write a name's letters as escapes.
  const text = textOf(steps).replace(/\\u(?:\{(\w+)\})?/g, "_$1");
  const parameter = FIRST_PARAMETER.exec(text)?.[1];
  return [...text.matchAll(calls)].filter(([, on]) => on === parameter);
}

/**
 * Whether the text of a function calls a step on its parameter. If it then took
 * none, it chose not to, as in `(n) => strict && n.isInteger()`.
 */
export function spellsOutStep(steps: unknown): boolean {
  return callsOnParameter(steps, METHOD_CALLS)
    .some(([, , method]) => !(method! in Object.prototype));
}

/** Whether a function chose not to hand its chain on, as in `(n) => { if (strict) isId(n); }`. */
function skippedHelper(steps: unknown, result: unknown): boolean {
  const isVerdict = result !== undefined &&
    !(isObject(result) && "because" in result);
  return !isVerdict && BRANCH.test(textOf(steps)) &&
    callsOnParameter(steps, HANDOVERS).length > 0;
}

function slipOf(
  steps: unknown,
  result: unknown,
  stepped: boolean,
): string | undefined {
  if (typeof result === "function") return "gave a step without calling it";
  if (isObject(result) && RUN_RULE in result) {
    return "gave a rule, which was never run: pass the rule itself";
  }
  if (isObject(result) && result["negated"] === true) return "ends in `not`";
  const advice =
    "it gets a chain, not the value. For a predicate, use `satisfies`";
  if (stepped) return result === false ? `gave false: ${advice}` : undefined;
  return spellsOutStep(steps) || skippedHelper(steps, result)
    ? undefined
    : `took no step: ${advice}`;
}

/** Throws a Refusal unless `steps`, which gave `result`, checked its part. */
export function demandSteps(
  name: string,
  steps: unknown,
  result: unknown,
  stepped: boolean,
): void {
  const slip = slipOf(steps, synchronous(result), stepped);
  if (slip) {
    throw new Refusal(() => [`The function given to \`${name}\` ${slip}`]);
  }
}
