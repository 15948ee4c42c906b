// Tells a change that is made once, such as the filling of a cache, from one that is sure to matter.

import { types } from "node:util";
import type { Inspector } from "./inspector.ts";
import { BYTES, type Change, isCollection, LOCK, openSlots } from "./state.ts";

/** Whether two results are the same, or new objects with the same contents. */
function isAlike(a: unknown, b: unknown, depth = 4): boolean {
  if (Object.is(a, b)) return true;
  if ([a, b].some((one) => Object(one) !== one || types.isProxy(one))) {
    return false;
  }
  const left = [...openSlots(a as object)].flat(),
    right = [...openSlots(b as object)].flat();
  return depth > 0 && left.length === right.length &&
    left.every((part, i) => isAlike(part, right[i], depth - 1));
}

/** Whether a value was put where there was none. A cache looks into its Map first, and a list or a Set keeps no result. */
function isFilling({ object, before, after, wasAsked }: Change): boolean {
  return before == null && after != null && (wasAsked || !isCollection(object));
}

/** Whether some changes may be all that any number of evaluations would make. */
export function mayBeMadeOnce(
  changes: Change[],
  run: () => unknown,
  result: unknown,
  inspector: Inspector,
): boolean {
  // V8 would let these happen again.
  if (changes.some(({ key }) => key === BYTES || key === LOCK)) return false;
  const again = inspector.tryPurely(run);
  // An argument's thunk gives a list, since the argument may be a spread.
  if (again) return [result, [result]].some((it) => isAlike(again.value, it));
  // V8 also stops at much that writes nothing, so only the first evaluation can tell. A flag may note the filling.
  return changes.some(isFilling) &&
    changes.every((it) => isFilling(it) || it.before === false);
}
