// Tells a change that is made once, such as the filling of a cache, from one that every evaluation makes.

import { types } from "node:util";
import { tryPurely } from "./inspector.ts";
import {
  BYTES,
  type Change,
  isCollection,
  LOCK,
  visibleSlots,
} from "./state.ts";

/** Whether two results are the same, or new objects with the same contents. */
function isAlike(a: unknown, b: unknown, depth = 4): boolean {
  if (Object.is(a, b)) return true;
  if ([a, b].some((one) => Object(one) !== one || types.isProxy(one))) {
    return false;
  }
  const left = [...visibleSlots(a as object)].flat(),
    right = [...visibleSlots(b as object)].flat();
  return depth > 0 && left.length === right.length &&
    left.every((part, i) => isAlike(part, right[i], depth - 1));
}

/** Whether a change looks like a cache fill: an empty slot got a value. In a collection, that counts only after a lookup, as by `Map.has`. */
function isCacheFill({ object, before, after, hadLookup }: Change): boolean {
  return before == null && after != null &&
    (hadLookup || !isCollection(object));
}

/** Whether later evaluations may change nothing more, as with `cache ??= compute()`. */
export function mayBeMadeOnce(
  changes: Change[],
  run: () => unknown,
  result: unknown,
): boolean {
  // `tryPurely` does not stop a buffer write or a freeze, and so would repeat it.
  if (changes.some(({ key }) => key === BYTES || key === LOCK)) return false;
  const again = tryPurely(run);
  // The thunk returns its value in an array, since the argument may be a spread.
  if (again) return [result, [result]].some((it) => isAlike(again.value, it));
  // V8 also aborts at harmless code, so judge by the changes: all are cache fills, or flags such as `isLoaded` that were false.
  return changes.some(isCacheFill) &&
    changes.every((it) => isCacheFill(it) || it.before === false);
}
