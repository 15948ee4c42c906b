// Fast paths for the commonest values. Where one returns false, the full comparison decides.

import { isObject, sameTag } from "./shape.ts";

/** Whether either object has a symbol among its own keys. */
export function haveSymbols(a: object, b: object): boolean {
  return Object.getOwnPropertySymbols(a).length +
      Object.getOwnPropertySymbols(b).length > 0;
}

/**
 * How many items at the start of two arrays are the same integers. A separate loop sees only
 * arrays of numbers, so V8 keeps it fast whatever else the program compares.
 */
export function sameIntegersAtStart(a: unknown[], b: unknown[]): number {
  const { length } = a;
  if (!Number.isInteger(a[0]) || !Number.isInteger(a[length - 1])) return 0;
  let i = 0;
  while (i < length && typeof a[i] === "number" && a[i] === b[i]) i++;
  return i;
}

const FROZEN = /* @__PURE__ */ Object.freeze(
  /* @__PURE__ */ Object.create(null),
);

/** Whether two objects have no enumerable key. `Object.assign` to a frozen object throws on any key, and is faster than listing. */
export function haveNoKeys(a: object, b: object): boolean {
  try {
    return !!Object.assign(FROZEN, a, b);
  } catch {
    return false;
  }
}

/** Whether two plain objects hold the very same values under the same keys, in order. */
function shallowEqual(a: unknown, b: unknown): boolean {
  if (
    !isObject(a) || !isObject(b) ||
    Object.getPrototypeOf(a) !== Object.prototype ||
    Object.getPrototypeOf(b) !== Object.prototype
  ) return false;
  const keys = Object.keys(a), others = Object.keys(b);
  if (keys.length !== others.length) return false;
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i]!;
    if (key !== others[i] || a[key] !== b[key]) return false;
  }
  return !haveSymbols(a, b) && sameTag(a, b, keys[0]);
}

/** Removes the shallowly equal pairs at the end of two lists in the same or in reverse order, to save hashing them. */
export function dropEqualPairs(left: unknown[], right: unknown[]): void {
  // `right` is reversed back afterwards, since `pairOff` is fastest in the original order.
  const isReversed = shallowEqual(left.at(-1), right[0]);
  if (isReversed) right.reverse();
  while (
    left.length && shallowEqual(left[left.length - 1], right[right.length - 1])
  ) left.pop(), right.pop();
  if (isReversed) right.reverse();
}
