import {
  heldBy,
  hiddenKeys,
  readMember,
  readTogether,
} from "./hidden_state.ts";
import { isRef } from "./libraries.ts";
import { isObject, type Keyed, shapeOf } from "./shape.ts";
import { readGetter } from "./views.ts";

/** The getters and views that expose the state of `a`, or of `b` if it has the same shape. */
export function stateGetters(a: Keyed, b?: Keyed): PropertyKey[] {
  const shape = shapeOf(a);
  if (!shape.members.length) return shape.getters;
  if (isRef(a)) return ["value"];
  const keys = [...shape.getters, ...hiddenKeys(a, shape)];
  const more = b && shapeOf(b) === shape ? hiddenKeys(b, shape) : [];
  return keys.concat(more.filter((key) => !keys.includes(key)));
}

/** Reads a key, a getter or a view. A user's getter has its writes undone, and this throws if they cannot be. */
export function readState(holder: Keyed, key: PropertyKey): unknown {
  return shapeOf(holder).members.includes(key) && !isRef(holder) &&
      !Object.hasOwn(holder, key)
    ? readMember(holder, key)
    : readGetter(holder, key);
}

/** Reads a getter or a view of two objects within one clock tick, in case it uses `Date.now()`. */
export function readBoth(
  a: Keyed,
  b: Keyed,
  key: PropertyKey,
): [unknown, unknown] {
  const read = (): [unknown, unknown] => [readState(a, key), readState(b, key)];
  return shapeOf(b).members.length ? readTogether(key, read) : read();
}

const FREE_GENERATIONS = 2;
const FRESH_VALUES = 50_000;
const OBJECTS = 2_000_000;

/**
 * Ends the descent through getters that make a new object on every read, like
 * `get negated() { return new Vector(-this.x); }`. A defensive copy of a list
 * is new too, but the objects inside it are not, so they are followed in full.
 */
export class GetterGuard {
  #generation = new Map<object, number>();
  #fresh = 0;
  #followed = 0;

  /** Whether to stop at `key`, which gave `x` on `a` and `y` on `b`. */
  stopsAt(
    key: PropertyKey,
    a: Keyed,
    b: Keyed,
    x: unknown,
    y: unknown,
  ): boolean {
    if (x === y || !isObject(x) || !isObject(y)) return false;
    return this.#isEndless(a, key, x) || this.#isEndless(b, key, y);
  }

  /** Counts an object that a getter gave, and throws at a limit. `stopsAt` misses an endless getter that caches its results. */
  count(): void {
    if (++this.#followed > OBJECTS) {
      throw new RangeError(`getters gave more than ${OBJECTS} objects`);
    }
  }

  #isEndless(holder: Keyed, key: PropertyKey, value: Keyed): boolean {
    const again = readState(holder, key);
    if (again === value) return false;
    const generation = (this.#generation.get(holder) ?? 0) + 1;
    if (generation > FREE_GENERATIONS && this.#fresh > FRESH_VALUES) {
      return true;
    }
    // Whatever differs between two reads was made by the getter.
    const pairs: unknown[] = [value, again];
    while (pairs.length) {
      const second = pairs.pop(), first = pairs.pop();
      this.#fresh++;
      if (
        first === second || !isObject(first) || !isObject(second) ||
        this.#generation.has(first)
      ) continue;
      this.#generation.set(first, generation);
      const twins = heldBy(second);
      heldBy(first).forEach((held, i) => pairs.push(held, twins[i]));
    }
    return false;
  }
}
