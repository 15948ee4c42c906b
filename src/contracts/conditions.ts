import { isRuleFailure, whyNoAnswer } from "../checks/callbacks.ts";
import { misusedChain } from "../checks/check.ts";
import type { Concrete, GroupEntry, Suspect } from "../checks/types.ts";
import { isError } from "../equality/shape.ts";
import type { Callee, Message } from "../report/error.ts";
import { raise } from "../report/failure.ts";
import { printInstances } from "../report/instances.ts";
import { collect } from "../report/settings.ts";
import { describeThrown } from "../report/thrown.ts";
import { isPromiseLike } from "./promises.ts";
import type { Condition, Judgeable, Pending } from "./types.ts";
import {
  judging,
  type Kind,
  suspension,
  verdictOf,
  violate,
} from "./violation.ts";

function runCondition(
  entry: Callee,
  kind: Kind,
  condition: unknown,
  message: Message | undefined,
  args: unknown[],
): void {
  const isLazy = typeof condition === "function";
  if (isLazy && suspension.isOn) return;
  const verdict = isLazy
    ? judging(condition, kind)()?.verdict ?? true
    : misusedChain(condition) ??
      verdictOf(condition, isRuleFailure(condition) ? [] : [condition]);
  if (verdict !== true) violate({ entry, kind, verdict }, message, args);
}

/**
 * States what the caller owes, and narrows by it. A condition that is a
 * function is called only in builds that check.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { requires } from "@falsework/assert";
 *
 * function divide(a: number, b: number): number {
 *   requires(b !== 0, "division by zero");
 *   return a / b;
 * }
 * divide(1, 2);
 * ```
 */
export function requires<
  Result extends Suspect = Suspect,
  Value extends Pending = Pending,
>(
  this: Judgeable<Result, Value>,
  condition: Condition<Result, Value>,
  message?: Message,
  ...args: unknown[]
): asserts condition {
  if (condition !== true) {
    runCondition(requires, "precondition", condition, message, args);
  }
}

/**
 * States what the function owes its caller.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { ensures } from "@falsework/assert";
 *
 * const sorted = [3, 1].toSorted();
 * ensures(() => sorted[0] <= sorted[1]);
 * ```
 */
export function ensures<
  Result extends Suspect = Suspect,
  Value extends Pending = Pending,
>(
  this: Judgeable<Result, Value>,
  condition: Condition<Result, Value>,
  message?: Message,
  ...args: unknown[]
): asserts condition {
  if (condition !== true) {
    runCondition(ensures, "postcondition", condition, message, args);
  }
}

/**
 * States what must hold at this point, whatever the input.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { invariant } from "@falsework/assert";
 *
 * const stack = [1];
 * invariant(stack.length > 0, "the root is never popped");
 * ```
 */
export function invariant<
  Result extends Suspect = Suspect,
  Value extends Pending = Pending,
>(
  this: Judgeable<Result, Value>,
  condition: Condition<Result, Value>,
  message?: Message,
  ...args: unknown[]
): asserts condition {
  if (condition !== true) {
    runCondition(invariant, "invariant", condition, message, args);
  }
}

/** Whether all that `value` holds is in its keys, which is not so for a Map, a promise or a function. */
function isRecord(value: unknown): boolean {
  return /Object|Array|Module/.test(Object.prototype.toString.call(value));
}

/** Why an entry of a group fails, with the value to show; nothing if it holds. */
function whyFailed(
  group: Record<string, unknown>,
  name: string,
): [words: string, ...value: unknown[]] | undefined {
  let entry: unknown, value: unknown;
  try {
    value = entry = group[name];
    if (typeof entry === "function") {
      value = collect("silent", entry as () => unknown);
      const misuse = !isError(value) && whyNoAnswer(value, []);
      if (misuse) return [`gave ${misuse}`];
    }
    if (isPromiseLike(value)) {
      if (value instanceof Promise) value.catch(() => {});
      return ["is a promise, which assertAll cannot wait for"];
    }
    if (isError(value)) return ["is", value];
  } catch (thrown) {
    return ["threw", thrown];
  }
  // A function that returns nothing passes, and so does `null`, as in `{ saved: result.error }`.
  const isFine = value || value === null ||
    value === undefined && typeof entry === "function";
  return isFine ? undefined : ["is", value];
}

/**
 * Checks a group of named conditions, and reports every one that is false,
 * throws or is an Error. A function that returns nothing passes.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertAll } from "@falsework/assert";
 *
 * const order = { items: ["tea"], json: "{}" };
 * assertAll("order inputs", {
 *   "has items": order.items.length > 0,
 *   "JSON parses": () => void JSON.parse(order.json),
 * });
 * ```
 */
export function assertAll<Entries extends Record<string, Concrete>>(
  group: string,
  conditions:
    & (Entries | Record<string, unknown>)
    & { [Name in keyof Entries]: GroupEntry<Entries[Name]> },
  message?: Message,
  ...args: unknown[]
): void {
  const names = Object.keys(conditions);
  if (!names.length && !isRecord(conditions)) {
    throw new TypeError(
      "Cannot run assertAll: its conditions must be the properties of an object",
    );
  }
  const failed = names.flatMap((name) => {
    const why = whyFailed(conditions, name);
    return why ? [{ name, why }] : [];
  });
  if (!failed.length) return;
  const keys = failed.map(({ name }) => name);
  printInstances();
  raise(
    {
      entry: assertAll,
      actual: keys,
      keys,
      sentence: () =>
        `${group}: ${keys.length} of ${names.length} conditions failed (${
          keys.join(", ")
        })`,
      others: failed.map(({ why }) => why[1]),
      details: () =>
        failed.flatMap(({ name, why: [words, ...value] }) =>
          value.length
            ? describeThrown(`  ${name}: ${words}`, value[0], name)
            : `  ${name}: ${words}`
        ),
    },
    message,
    args,
  );
}
