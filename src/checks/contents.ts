import { deepEqual } from "../equality/compare.ts";
import { isObject, type Keyed } from "../equality/shape.ts";
import { Multiset, unpaired } from "../equality/multiset.ts";
import { describeDifferences } from "../report/diff.ts";
import type { Message } from "../report/error.ts";
import { count, show, showStep } from "../report/show.ts";
import { type Check, Mismatch, needs, runCheck, runNegated } from "./check.ts";
import {
  elementsOf,
  entriesOf,
  itemsOf,
  kindOf,
  wantedItems,
} from "./items.ts";
import { including } from "./strings.ts";
import type { ArrayLikeArg, Collection, OneKey, WithKey } from "./types.ts";

function listed(label: string, items: unknown[]): string[] {
  return items.length
    ? [`${label} (${count(items.length, "item")}): ${show(items)}`]
    : [];
}

/** The `items` that are, or are not, among `others`. */
function sift(
  items: readonly unknown[],
  others: Iterable<unknown>,
  among: boolean,
): unknown[] {
  const tally = new Multiset(others);
  return [...items].filter((item) => !!tally.get(item) === among);
}

export const containing: Check<unknown> = {
  test(actual, item) {
    if (typeof actual === "string") return including.test(actual, item);
    if (isObject(item)) {
      return itemsOf(actual).some((other) => deepEqual(other, item));
    }
    return kindOf(actual) === "set"
      ? (actual as Set<unknown>).has(item)
      : itemsOf(actual).includes(item);
  },
  claim: (item) => `contain ${show(item)}`,
};

/**
 * Checks that a string holds a substring, or a collection a deeply equal item.
 * The items of a Map or record are its values; for keys use `assertHasKey`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertContains } from "@falsework/assert";
 *
 * assertContains([{ id: 1 }], { id: 1 });
 * ```
 */
export function assertContains(
  actual: Collection,
  item: unknown,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertContains, containing, message, args, actual, item);
}

/**
 * The opposite of `assertContains`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNotContains } from "@falsework/assert";
 *
 * assertNotContains("a/b", "..");
 * ```
 */
export function assertNotContains(
  actual: Collection,
  item: unknown,
  message?: Message,
  ...args: unknown[]
): void {
  runNegated(assertNotContains, containing, message, args, actual, item);
}

/** The `wanted` items that `actual` does, or does not, contain. */
function contained(
  actual: unknown,
  wanted: unknown,
  among: boolean,
): unknown[] {
  return typeof actual === "string"
    ? itemsOf(wanted).filter((part) => including.test(actual, part) === among)
    : sift(wantedItems(wanted), itemsOf(actual), among);
}

export const containingAll: Check<unknown> = {
  test: (actual, wanted) => !contained(actual, wanted, false).length,
  claim: (wanted) => `contain all of ${show(wanted)}`,
  details: (actual, wanted) =>
    listed("Missing", contained(actual, wanted, false)),
};

export const containingAny: Check<unknown> = {
  test: (actual, wanted) => contained(actual, wanted, true).length > 0,
  claim: (wanted) => `contain any of ${show(wanted)}`,
};

/**
 * Checks that an array holds a deeply equal item for each expected one.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertArrayIncludes } from "@falsework/assert";
 *
 * assertArrayIncludes([1, 2, 3], [3, 1]);
 * ```
 */
export function assertArrayIncludes<T>(
  actual: ArrayLikeArg<T>,
  expected: ArrayLikeArg<T>,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(
    assertArrayIncludes,
    arrayIncluding,
    message,
    args,
    actual,
    expected,
  );
}

function arrayFrom(value: unknown): unknown[] {
  if (!isObject(value) || typeof value["length"] !== "number") {
    throw needs("an array", value);
  }
  return Array.from(value as unknown as ArrayLike<unknown>);
}

const arrayIncluding: Check<unknown> = {
  test: (actual, wanted) =>
    containingAll.test(arrayFrom(actual), arrayFrom(wanted)),
  claim: (wanted) => containingAll.claim(wanted),
  details: (actual, wanted) =>
    containingAll.details!(arrayFrom(actual) as never, arrayFrom(wanted)),
};

/** The values under `key`. A Map can have several keys that are equal. */
function valuesAt(actual: unknown, key: unknown): unknown[] {
  const kind = kindOf(actual);
  if (kind !== "map" && kind !== "set") {
    const holder: Keyed = Object(actual);
    return Object.hasOwn(holder, key as PropertyKey)
      ? [holder[key as PropertyKey]]
      : [];
  }
  const map = actual as Map<unknown, unknown>;
  // A subclass's `get` may have effects: an LRU cache moves the key to its end.
  if (isObject(key) || kind === "map" && map.get !== Map.prototype.get) {
    const found = [...map.entries()].filter(([other]) => deepEqual(other, key));
    if (found.length || isObject(key)) return found.map(([, value]) => value);
  }
  return map.has(key) ? [kind === "map" ? map.get(key) : key] : [];
}

export const havingKey: Check<unknown> = {
  test(actual, key) {
    const kind = kindOf(actual);
    if (kind === "map" || kind === "set") {
      return isObject(key)
        ? valuesAt(actual, key).length > 0
        : (actual as Set<unknown>).has(key);
    }
    if (kind === "iterable" && typeof (actual as Keyed)["has"] === "function") {
      return (actual as Set<unknown>).has(key) === true;
    }
    return Object.hasOwn(Object(actual), key as PropertyKey);
  },
  claim: (key) => `have the key ${show(key)}`,
};

/**
 * Checks that a Map has a key, a record an own key, or an array an index.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertHasKey } from "@falsework/assert";
 *
 * assertHasKey({ id: 1 }, "id");
 * ```
 */
export function assertHasKey<C extends Collection, Key extends PropertyKey>(
  actual: C,
  key: Key & OneKey<Key>,
  message?: Message,
  ...args: unknown[]
): asserts actual is WithKey<C, Key> & C;
/**
 * The same for a key that is not one literal, which narrows nothing.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertHasKey } from "@falsework/assert";
 *
 * assertHasKey(new Map([[[0, 0], "origin"]]), [0, 0]);
 * ```
 */
export function assertHasKey(
  actual: Collection,
  key: unknown,
  message?: Message,
  ...args: unknown[]
): void;
export function assertHasKey(
  actual: Collection,
  key: unknown,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertHasKey, havingKey, message, args, actual, key);
}

/**
 * The opposite of `assertHasKey`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNotHasKey } from "@falsework/assert";
 *
 * assertNotHasKey(new Map([["a", 1]]), "b");
 * ```
 */
export function assertNotHasKey(
  actual: Collection,
  key: unknown,
  message?: Message,
  ...args: unknown[]
): void {
  runNegated(assertNotHasKey, havingKey, message, args, actual, key);
}

export const havingKeys: Check<unknown> = {
  test: (actual, keys) => !missingKeys(actual, keys).length,
  claim: (keys) => `have the keys ${show(keys)}`,
  details: (actual, keys) => listed("Missing", missingKeys(actual, keys)),
};

function missingKeys(actual: unknown, keys: unknown): unknown[] {
  return kindOf(actual) === "map"
    ? sift(wantedItems(keys), (actual as Map<unknown, unknown>).keys(), false)
    : wantedItems(keys).filter((key) => !havingKey.test(actual, key));
}

export const havingEntry: Check<unknown, unknown> = {
  test: (actual, key, value) =>
    valuesAt(actual, key).some((found) => deepEqual(found, value)),
  expects: (_key, value) => value,
  claim: (key, value) => `have ${show(value)} under ${show(key)}`,
  details: (actual, key) =>
    valuesAt(actual, key).map((found) => `It has ${show(found)} there`),
  keyed: true,
};

export const subsetOf: Check<unknown> = {
  test: (actual, superset) =>
    !sift(...elementsOf(actual, superset), false).length,
  claim: (superset) => `be a subset of ${show(superset)}`,
  details: (actual, superset) =>
    listed("Outside it", sift(...elementsOf(actual, superset), false)),
};

/**
 * Checks that every element is also in `superset`. The elements of two Maps or
 * records are their entries.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertSubset } from "@falsework/assert";
 *
 * assertSubset(["read"], new Set(["read", "write"]));
 * ```
 */
export function assertSubset(
  actual: Collection,
  superset: Collection,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertSubset, subsetOf, message, args, actual, superset);
}

/**
 * Checks that some element is not in `superset`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNotSubset } from "@falsework/assert";
 *
 * assertNotSubset([1, 9], [1, 2]);
 * ```
 */
export function assertNotSubset(
  actual: Collection,
  superset: Collection,
  message?: Message,
  ...args: unknown[]
): void {
  runNegated(assertNotSubset, subsetOf, message, args, actual, superset);
}

export const supersetOf: Check<unknown> = {
  test: (actual, subset) => subsetOf.test(subset, actual),
  claim: (subset) => `be a superset of ${show(subset)}`,
  details: (actual, subset) =>
    listed("Missing", sift(...elementsOf(subset, actual), false)),
};

export const disjointFrom: Check<unknown> = {
  test(actual, other) {
    // A string is read as its characters, so `["ab"]` would always be disjoint from `"ab"`.
    const isWord = (item: unknown) =>
      typeof item === "string" && [...item].length > 1;
    return typeof other === "string" && itemsOf(actual).some(isWord)
      ? needs("a list of items", other)
      : !sift(...elementsOf(actual, other), true).length;
  },
  claim: (other) => `have nothing in common with ${show(other)}`,
  details: (actual, other) =>
    listed("In both", sift(...elementsOf(actual, other), true)),
};

/**
 * Checks that two collections share no element.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertDisjoint } from "@falsework/assert";
 *
 * assertDisjoint([1, 2], [3, 4]);
 * ```
 */
export function assertDisjoint(
  actual: Collection,
  other: Collection,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertDisjoint, disjointFrom, message, args, actual, other);
}

export const sameElements: Check<unknown> = {
  test(actual, expected) {
    const [a, b] = elementsOf(actual, expected);
    if (a.length !== b.length) return false;
    const tally = new Multiset(a);
    return b.every((item) => tally.take(item));
  },
  claim: (expected) => `have the elements of ${show(expected)}, in any order`,
  details(actual, expected) {
    const [extra, missing] = unpaired(...elementsOf(actual, expected));
    return [...listed("Missing", missing), ...listed("Unexpected", extra)];
  },
};

/**
 * Checks that two collections hold the same elements as often, in any order.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertElementsMatch } from "@falsework/assert";
 *
 * assertElementsMatch([1, 2, 2], [2, 1, 2]);
 * ```
 */
export function assertElementsMatch(
  actual: Collection,
  expected: Collection,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertElementsMatch, sameElements, message, args, actual, expected);
}

/**
 * The opposite of `assertElementsMatch`.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertNotElementsMatch } from "@falsework/assert";
 *
 * assertNotElementsMatch([1, 1, 2], [1, 2, 2]);
 * ```
 */
export function assertNotElementsMatch(
  actual: Collection,
  expected: Collection,
  message?: Message,
  ...args: unknown[]
): void {
  runNegated(
    assertNotElementsMatch,
    sameElements,
    message,
    args,
    actual,
    expected,
  );
}

export const sameSequence: Check<unknown> = {
  test: (actual, expected) => deepEqual(...elementsOf(actual, expected)),
  claim: (expected) => `contain exactly ${show(expected)}`,
  details: (actual, expected) =>
    describeDifferences(...elementsOf(actual, expected)),
};

export const unique: Check = {
  test(actual) {
    const tally = new Multiset();
    const items = itemsOf(actual);
    const again = items.findIndex((item) => tally.add(item) > 1);
    return again < 0 || new Mismatch(() => {
      const entries = entriesOf(actual);
      const [key, item] = entries[again]!;
      const [first] = entries.find(([, other]) => deepEqual(other, item))!;
      return [
        `${show(item, key)} is at ${showStep(first)} and at ${showStep(key)}`,
      ];
    });
  },
  claim: () => "hold no item twice",
};

/**
 * Checks that no two items are deeply equal.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertUnique } from "@falsework/assert";
 *
 * assertUnique([{ id: 1 }, { id: 2 }]);
 * ```
 */
export function assertUnique(
  actual: Collection,
  message?: Message,
  ...args: unknown[]
): void {
  runCheck(assertUnique, unique, message, args, actual);
}

/** How many different items a collection holds. */
export function distinctCount(collection: unknown): number {
  return new Multiset(itemsOf(collection)).distinct;
}
