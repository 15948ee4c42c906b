import { Assumptions, Pairs } from "./assumptions.ts";
import { sameNumbers } from "./bytes.ts";
import { GetterGuard, readBoth, stateGetters } from "./getters.ts";
import { pairOff, type Search } from "./matching.ts";
import { FIRST_DEPTH, Hasher } from "./hash.ts";
import {
  enumerableKeys,
  isObject,
  type Keyed,
  sameBuiltin,
  sameClass,
  sameTag,
  type Shape,
  shapeFor,
} from "./shape.ts";
import {
  dropEqualPairs,
  haveNoKeys,
  haveSymbols,
  sameIntegersAtStart,
} from "./shortcuts.ts";
import {
  configuredEquals,
  customVerdict,
  hasOwnEquality,
} from "./custom_equality.ts";

/** Past this depth the values may be cyclic, so every pair is remembered. */
const CYCLE_DEPTH = 32;
/** Past this depth a pair waits in a list, to spare the call stack. */
const MAX_DEPTH = 200;
/** A pair that took this many steps is remembered, in case it is shared. */
const WORTH_REMEMBERING = 256;
/** Up to this many steps, comparing a shared pair again costs less than looking up every pair. */
const STEPS_BEFORE_MEMO = 10_000;

type Task = [Keyed, Keyed] | Search<boolean>;

/** A search that waits for the verdict on `pair`, with the state to roll back to if the pair is unequal. */
interface Trial {
  search: Search<unknown>;
  pair: [unknown, unknown];
  tasks: number;
  mark: number;
  steps: number;
  doubts: number;
}

/**
 * One run of deep equality. Small, shallow values are compared by plain
 * recursion with no bookkeeping; the fields start only when a value needs them.
 */
export class Comparison {
  #steps = 0;
  /** How many mismatches may rest on a wrong assumption. A trial that saw one is not cached. */
  #doubts = 0;
  #isDeep = false;
  #assumed: Assumptions | undefined;
  #tasks: Task[] | undefined;
  #unequal: Pairs | undefined;
  #guard: GetterGuard | undefined;
  #hasher: Hasher | undefined;

  #isConfigured = configuredEquals() !== undefined;
  /** Skips custom equality for the first pair: a custom `equals` passed its own arguments to `equal`. */
  #skipsCustom: boolean;

  constructor(useCustom = true) {
    this.#skipsCustom = !useCustom;
  }

  /** How much work was done so far. */
  get steps(): number {
    return this.#steps;
  }

  /** A hasher whose cache lasts as long as this comparison. */
  get hasher(): Hasher {
    return this.#hasher ??= new Hasher();
  }

  /** Compares one pair. The instance cannot be used again afterwards. */
  equal(a: unknown, b: unknown): boolean {
    return this.#same(a, b, 0) && (!this.#tasks || this.#drain([]) === true);
  }

  /** Runs a search to its result. It can be called any number of times. */
  run<T>(search: Search<T>): T {
    for (let step = search.next();;) {
      if (step.done) return step.value;
      step = search.next(this.#drain([], onePair(step.value)));
    }
  }

  // Runs the queued tasks. A trial owns the tasks queued since it began: its pair
  // is equal when they have all passed, and unequal as soon as one fails.
  #drain(trials: Trial[], search?: Search<unknown>): boolean {
    const tasks = this.#tasks ??= [];
    const assumed = this.#assumed ??= new Assumptions();
    for (let ok = true;;) {
      if (search) {
        const step = search.next(ok);
        if (step.done) ok = step.value as boolean;
        else {
          const pair = step.value;
          trials.push({
            search,
            pair,
            tasks: tasks.length,
            mark: assumed.mark(),
            steps: this.#steps,
            doubts: this.#doubts,
          });
          ok = !this.#unequal?.has(...pair) && this.#same(...pair, 0);
        }
        search = undefined;
      } else if (ok && tasks.length > (trials.at(-1)?.tasks ?? 0)) {
        const task = tasks.pop()!;
        if (Array.isArray(task)) ok = this.#contents(...task, 0);
        else search = task;
      } else {
        const trial = trials.pop();
        if (!trial) return ok;
        if (!ok) {
          tasks.length = trial.tasks;
          assumed.rollBack(trial.mark);
          if (
            this.#doubts === trial.doubts &&
            this.#steps - trial.steps > WORTH_REMEMBERING
          ) {
            (this.#unequal ??= new Pairs()).add(...trial.pair);
          }
        }
        search = trial.search;
      }
    }
  }

  #assume(a: object, b: object): void {
    (this.#assumed ??= new Assumptions()).add(a, b);
  }

  #same(a: unknown, b: unknown, depth: number): boolean {
    if (a === b) return true;
    if (!isObject(a) || !isObject(b)) return a !== a && b !== b;
    if (this.#assumed?.has(a, b)) return true;
    if (this.#isDeep || depth > CYCLE_DEPTH) {
      this.#isDeep = true;
      this.#assume(a, b);
      if (depth < MAX_DEPTH) return this.#contents(a, b, depth + 1);
      (this.#tasks ??= []).push([a, b]);
      return true;
    }
    const before = this.#steps;
    if (!this.#contents(a, b, depth + 1)) return false;
    if (
      depth && this.#steps > STEPS_BEFORE_MEMO &&
      this.#steps - before > WORTH_REMEMBERING
    ) this.#assume(a, b);
    return true;
  }

  #contents(a: Keyed, b: Keyed, depth: number): boolean {
    const prototype = Object.getPrototypeOf(a);
    if (
      this.#isConfigured ||
      prototype !== Object.prototype && prototype !== Array.prototype &&
        prototype !== Date.prototype && hasOwnEquality(a)
    ) {
      if (this.#skipsCustom) this.#skipsCustom = false;
      else {
        const verdict = customVerdict(a, b, compareAfresh);
        if (verdict !== undefined) return verdict;
      }
    }
    if (prototype !== Object.getPrototypeOf(b) && !sameClass(a, b)) {
      return false;
    }
    if (prototype === Object.prototype) return this.#plain(a, b, depth);
    if (prototype === Array.prototype) {
      return Array.isArray(a) === Array.isArray(b) &&
        this.#array(a as never, b as never, depth);
    }
    if (prototype === Date.prototype && haveNoKeys(a, b)) {
      return Object.is(a.valueOf(), b.valueOf());
    }
    const shape = shapeFor(prototype);
    return sameBuiltin(a, b, shape) &&
      this.#own(a as never, b as never, shape, depth) &&
      (shape.getters.length + shape.members.length === 0 ||
        this.#getters(a, b, depth));
  }

  // Equal objects mostly have their keys in one order, which needs no search.
  #plain(a: Keyed, b: Keyed, depth: number): boolean {
    const keys = Object.keys(a), others = Object.keys(b), { length } = keys;
    if (length !== others.length || !sameTag(a, b, keys[0])) return false;
    this.#steps += length + 1;
    let i = 0;
    // In a `for…in` the engine reads `a[key]` by position, with no look-up.
    for (const key in a) {
      if (key !== keys[i] || key !== others[i] || this.#isDeep) break;
      const x = a[key], y = b[key];
      if (x !== y && !this.#same(x, y, depth)) return false;
      i++;
    }
    return i === length && !haveSymbols(a, b) || this.#rest(a, b, i, depth);
  }

  /** Compares the enumerable keys but for the first few, which were found equal. */
  #rest(a: Keyed, b: Keyed, done: number, depth: number): boolean {
    return this.#keys(
      a,
      b,
      enumerableKeys(a).slice(done),
      enumerableKeys(b).slice(done),
      depth,
    );
  }

  #own(a: never, b: never, shape: Shape, depth: number): boolean {
    const { kind, content, secret, keys } = shape;
    if (secret && !this.#same(secret(a), secret(b), depth)) return false;
    switch (kind) {
      case "identity":
        return false;
      case "array":
        return this.#array(a, b, depth);
      case "bytes":
        this.#steps += (a as Uint8Array).length;
        return sameNumbers(a, b);
      case "value":
        if (!this.#same(content!(a), content!(b), depth)) return false;
        break;
      case "map":
        if (!this.#map(a, b, depth)) return false;
        break;
      case "set":
        if (!this.#set(a, b, depth)) return false;
    }
    return this.#keys(a, b, keys(a), keys(b), depth);
  }

  #keys(
    a: Keyed,
    b: Keyed,
    keys: PropertyKey[],
    others: PropertyKey[],
    depth: number,
  ): boolean {
    if (keys.length !== others.length) return false;
    this.#steps += keys.length + 1;
    let reordered: Set<PropertyKey> | undefined;
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i]!;
      if (key !== others[i] && !(reordered ??= new Set(others)).has(key)) {
        return false;
      }
      const x = a[key], y = b[key];
      if (x === y) continue;
      // An own key can be a getter that makes objects without end. Such a descent sets `#isDeep`.
      if (
        this.#isDeep &&
        (this.#guard ??= new GetterGuard()).stopsAt(key, a, b, x, y)
      ) continue;
      if (!this.#same(x, y, depth)) return false;
    }
    return true;
  }

  #getters(a: Keyed, b: Keyed, depth: number): boolean {
    for (const key of stateGetters(a, b)) {
      const [x, y] = readBoth(a, b, key);
      if (x !== y && isObject(x)) {
        const guard = this.#guard ??= new GetterGuard();
        if (guard.stopsAt(key, a, b, x, y)) continue;
        if (this.#isDeep) guard.count();
      }
      if (!this.#same(x, y, depth)) return false;
    }
    return true;
  }

  #array(a: unknown[] & Keyed, b: unknown[] & Keyed, depth: number): boolean {
    const { length } = a;
    if (length !== b.length) return false;
    this.#steps += length + 1;
    let i = length > 8 ? sameIntegersAtStart(a, b) : 0;
    for (; i < length; i++) {
      const x = a[i], y = b[i];
      if (x === undefined && !(i in a && i in b)) break;
      if (x !== y && !this.#same(x, y, depth)) return false;
    }
    // Listing the keys of a long array is slow; counting its values is not.
    const list = length > 8 ? Object.values : Object.keys;
    return i === length && list(a).length === length &&
        list(b).length === length && !haveSymbols(a, b) ||
      this.#rest(a, b, i, depth);
  }

  #set(a: Set<unknown>, b: Set<unknown>, depth: number): boolean {
    if (a.size !== b.size) return false;
    this.#steps += a.size;
    const left: unknown[] = [], right: unknown[] = [];
    for (const item of a) {
      if (b.has(item)) continue;
      if (!isObject(item)) return false;
      left.push(item);
    }
    if (!left.length) return true;
    for (const item of b) if (!a.has(item)) right.push(item);
    return this.#anyOrder(a, b, left, right, depth);
  }

  #map(
    a: Map<unknown, unknown>,
    b: Map<unknown, unknown>,
    depth: number,
  ): boolean {
    if (a.size !== b.size) return false;
    this.#steps += a.size;
    const left: unknown[] = [], right: unknown[] = [];
    for (const [key, x] of a) {
      if (isObject(key)) left.push([key, x]);
      else {
        const y = b.get(key);
        if (y === undefined && !b.has(key)) return false;
        if (x !== y && !this.#same(x, y, depth)) return false;
      }
    }
    if (!left.length) return true;
    for (const entry of b) if (isObject(entry[0])) right.push(entry);
    return this.#anyOrder(a, b, left, right, depth);
  }

  // Compares two lists in any order. A value with a unique hash has one possible
  // partner; only values that share a hash need the search in `pairOff`.
  #anyOrder(
    a: object,
    b: object,
    left: unknown[],
    right: unknown[],
    depth: number,
  ): boolean {
    if (left.length !== right.length) return false;
    if (left.length > 1 && !this.#isConfigured) dropEqualPairs(left, right);
    if (left.length <= 1) return this.#same(left[0], right[0], depth);
    const { hasher } = this;
    const buckets = new Map<number, [unknown[], unknown[]]>();
    for (const item of left) {
      const hash = hasher.hash(item, FIRST_DEPTH);
      const bucket = buckets.get(hash);
      if (bucket) bucket[0].push(item);
      else buckets.set(hash, [[item], []]);
    }
    for (const item of right) {
      const bucket = buckets.get(hasher.hash(item, FIRST_DEPTH));
      if (!bucket || bucket[1].push(item) > bucket[0].length) return false;
    }
    for (const [xs, ys] of buckets.values()) {
      if (xs.length > 1) {
        this.#assume(a, b);
        (this.#tasks ??= []).push(
          pairOff(xs, ys, hasher, () => this.#doubts++),
        );
      } else if (!this.#same(xs[0], ys[0], depth)) return false;
    }
    return true;
  }
}

function* onePair(pair: [unknown, unknown]): Search<boolean> {
  return yield pair;
}

// The `equal` that a custom equality gets. It needs a new comparison, since a running one may defer its verdict.
export function compareAfresh(
  a: unknown,
  b: unknown,
  useCustom: boolean,
): boolean {
  return new Comparison(useCustom).equal(a, b);
}

/** Deep equality. It throws what a Proxy or an own getter throws. */
export function deepEqual(a: unknown, b: unknown): boolean {
  return a === b || new Comparison().equal(a, b);
}
