// Tells the filling of a cache, which no program misses, from a real change.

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

/** The functions whose text both writes a slot and reads its value back, as the owner of a cache does. */
function ownersOf(change: Change, objects: object[]): object[] {
  const { object, key, name, before, after } = change;
  // Clearing, raising a flag and joining a set keep no result.
  if (after == null || typeof before === "boolean" || types.isSet(object)) {
    return [];
  }
  const [slot, table] = [isCollection(object) ? undefined : key, name].map((
    word,
  ) =>
    typeof word === "string" && /^#?[\w$]+$/.test(word)
      ? `(?<![\\w$#])${word.replaceAll("$", "\\$")}(?![\\w$])`
      : "(?!)"
  );
  const assigned = String.raw`\s*(\?\?|\|\|)?=(?!=)`;
  const writes = new RegExp(
    `${slot}${assigned}|${table}(\\.set\\(|\\[.*\\]${assigned})|defineProperty\\(.*${slot}`,
  );
  const reads = new RegExp(
    `(return|=>?)[^;{\\n]*(${slot}|${table}\\[)|${table}\\.get\\(|^get ${slot}`,
  );
  return objects.filter((fn) => {
    if (typeof fn !== "function") return false;
    const text = Function.prototype.toString.call(fn);
    return !/^class\b/.test(text) && writes.test(text) && reads.test(text);
  });
}

function isGetter(fn: object): boolean {
  return /^get /.test(Function.prototype.toString.call(fn));
}

/** Whether a slot held no value, or only the getter that has put a value in its own place. */
function wasEmpty({ before }: Change, owners: object[]): boolean {
  return before == null || owners.includes(before);
}

/**
 * How well some changes fit a cache: "only" if empty slots were filled and a second evaluation changes nothing and gives the
 * same, "partly" if other slots changed too. The second evaluation is made where V8 stops at any write, even of the same value.
 */
export function fillsCache(
  all: Change[],
  objects: object[],
  run: () => unknown,
  result: unknown,
  inspector: Inspector,
): "only" | "partly" | undefined {
  // V8 would let these happen again.
  if (all.some(({ key }) => key === BYTES || key === LOCK)) return undefined;
  const changes = all.filter(({ object, key, before, after }) =>
    !(Array.isArray(object) && key === "length" &&
      Number(after) > Number(before))
  );
  const stores = changes.slice(0, 200).map((change) => ({
    change,
    owners: ownersOf(change, objects),
  })).filter(({ owners }) => owners.length);
  if (!stores.length) return undefined;
  /** Asks an owner alone for the slot, where V8 stops at something else in the argument. */
  function isGivenBack({ change, owners }: typeof stores[0]): boolean {
    const { object, holder, key, after } = change;
    return owners.includes(change.before as object) ||
      owners.some((owner) =>
        [object, holder].some((self) => {
          const again = inspector.tryPurely(
            (owner as (key: unknown) => unknown).bind(self, key),
          );
          return again && (Object.is(again.value, after) ||
            isGetter(owner));
        })
      );
  }
  const again = inspector.tryPurely(run);
  // An argument's thunk gives a list, since the argument may be a spread.
  const isSettled = again
    ? isAlike(again.value, result) || isAlike(again.value, [result])
    : stores.every(isGivenBack) &&
      changes.every(({ object }) =>
        stores.some(({ change }) => change.object === object)
      );
  if (!isSettled) return undefined;
  // A getter may also renew what it keeps, and note in its own object that it has.
  const renewed = stores.filter(({ owners }) => owners.some(isGetter));
  const isOwn = (change: Change) =>
    renewed.some((store) => store.change.object === change.object) ||
    stores.some((store) =>
      store.change === change && wasEmpty(change, store.owners)
    );
  return changes.slice(0, 200).every(isOwn) ? "only" : "partly";
}
