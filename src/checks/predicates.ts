import { runSearch, unmatched } from "../equality/matching.ts";
import type { Message } from "../report/error.ts";
import { show, showStep } from "../report/show.ts";
import { showCondition } from "../report/source.ts";
import { answerOf, noResult } from "./callbacks.ts";
import {
  callable,
  type Check,
  Mismatch,
  runCheck,
  synchronous,
} from "./check.ts";
import { entriesOf, itemsOf } from "./items.ts";
import { conforming } from "./schema.ts";
import type {
  Collection,
  Holding,
  ItemOf,
  Predicate,
  StandardSchema,
  Suspect,
} from "./types.ts";

type Test = (subject: unknown, index?: number) => boolean | undefined;

/** Wraps a user's predicate to return a boolean or `undefined`. It throws `CannotEvaluate` for a promise or a mistaken result. */
function testOf(predicate: unknown): Test {
  const call = callable(predicate);
  // ArkType's schemas are functions, and return a truthy error object for an invalid value.
  if ("~standard" in call) {
    return (subject) =>
      conforming.test(subject, call as StandardSchema) === true;
  }
  return (subject, index) => {
    const result = index === undefined ? call(subject) : call(subject, index);
    return typeof result === "boolean" || result === undefined
      ? result
      : answerOf(synchronous(result), [subject]);
  };
}

export const satisfying: Check<unknown> = {
  test: (actual, predicate) => testOf(predicate)(actual) ?? noResult(),
  claim: (predicate) => `satisfy ${showCondition(predicate)}`,
};

export const every: Check<unknown> = {
  test(actual, predicate) {
    const holds = testOf(predicate);
    const at = itemsOf(actual).findIndex((item, i) => !holds(item, i));
    return at < 0 || new Mismatch(() => {
      const [key, item] = entriesOf(actual)[at]!;
      return [`${showStep(key)} does not: ${show(item, key)}`];
    });
  },
  claim: (predicate) =>
    `hold only items that satisfy ${showCondition(predicate)}`,
};

/**
 * Checks that a type guard holds for every item, and narrows the collection.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertEvery } from "@falsework/assert";
 *
 * const names: unknown[] = ["Ada"];
 * assertEvery(names, (name) => typeof name === "string");
 * names.map((name) => name.toUpperCase());
 * ```
 */
export function assertEvery<C extends Collection, Item extends ItemOf<C>>(
  actual: C,
  predicate: (item: ItemOf<C>, index: number) => item is Item,
  message?: Message,
  ...args: unknown[]
): asserts actual is Holding<C, Item> & C;
/**
 * Checks that a predicate holds for every item. A failure names the first for
 * which it does not.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertEvery } from "@falsework/assert";
 *
 * assertEvery([2, 4], (n) => n % 2 === 0);
 * ```
 */
export function assertEvery<
  C extends Collection,
  Result extends Suspect = Suspect,
>(
  actual: C,
  predicate: Predicate<[item: ItemOf<C>, index: number], Result>,
  message?: Message,
  ...args: unknown[]
): void;
export function assertEvery(
  actual: Collection,
  predicate: unknown,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertEvery, every, message, args, actual, predicate);
}

export const some: Check<unknown> = {
  test(actual, predicate) {
    const holds = testOf(predicate);
    return itemsOf(actual).some((item, i) => holds(item, i));
  },
  claim: (predicate) =>
    `hold an item that satisfies ${showCondition(predicate)}`,
};

export const pairedWithPredicates: Check<unknown[]> = {
  // A bipartite matching, since a greedy one could take the only item that a later predicate accepts.
  test(actual, predicates) {
    const items = [...itemsOf(actual)];
    if (items.length !== predicates.length) return false;
    const fits = predicates.map(testOf).map((holds) =>
      items.map((item) => !!holds(item))
    );
    const [[left]] = runSearch(
      unmatched(fits, [...items.keys()], 1),
      (row: boolean[], item: number) => row[item]!,
    );
    return !left || new Mismatch(
      () => [
        `No item is left for ${showCondition(predicates[fits.indexOf(left)])}`,
      ],
    );
  },
  claim: (predicates) =>
    `hold one item for each of ${predicates.length} predicates`,
};
