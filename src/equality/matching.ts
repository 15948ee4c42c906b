import { FIRST_DEPTH, type Hasher } from "./hash.ts";

/**
 * A search that needs verdicts. It yields a pair and is resumed with whether
 * the two are equal, which keeps nested searches off the call stack.
 */
export type Search<T> = Generator<[unknown, unknown], T, boolean>;

/** Values that are all equal. `count` is for the caller's tally. */
export interface Group {
  value: unknown;
  count: number;
}

const LAST_DEPTH = 512;
const CROWDED = 8;

/** A hash table of groups. A crowded bucket is split by a deeper hash. */
export class Groups {
  #buckets = new Map<number, Group[] | Groups>();
  #hasher: Hasher;
  #depth: number;

  constructor(hasher: Hasher, depth: number = FIRST_DEPTH) {
    this.#hasher = hasher;
    this.#depth = depth;
  }

  /** The group of `value`; with `create`, a new one if there is none. */
  *find(value: unknown, create: boolean): Search<Group | undefined> {
    const hash = this.#hasher.hash(value, this.#depth);
    const bucket = this.#buckets.get(hash);
    if (bucket instanceof Groups) return yield* bucket.find(value, create);
    for (const group of bucket ?? []) {
      if (yield [group.value, value]) return group;
    }
    return create ? this.#insert({ value, count: 0 }, hash) : undefined;
  }

  #insert(
    group: Group,
    hash = this.#hasher.hash(group.value, this.#depth),
  ): Group {
    const bucket = this.#buckets.get(hash);
    if (!bucket) this.#buckets.set(hash, [group]);
    else if (bucket instanceof Groups) bucket.#insert(group);
    else if (bucket.push(group) > CROWDED && this.#depth < LAST_DEPTH) {
      const deeper = new Groups(this.#hasher, this.#depth * 4);
      for (const member of bucket) deeper.#insert(member);
      this.#buckets.set(hash, deeper);
    }
    return group;
  }
}

/**
 * Whether two lists of one length hold equal values, in any order. While a cycle is only
 * assumed equal, a value may take another's partner. So a mismatch among many values
 * calls `doubt`, which keeps the caller from caching it.
 */
export function* pairOff(
  left: unknown[],
  right: unknown[],
  hasher: Hasher,
  doubt: () => void,
): Search<boolean> {
  // Grouping compares a side with itself, which for a few costs more than it saves.
  if (left.length <= CROWDED) {
    return !(yield* unmatched(left, right, 1))[0].length;
  }
  const groups = new Groups(hasher);
  for (const value of left) (yield* groups.find(value, true))!.count++;
  for (const value of right) {
    const group = yield* groups.find(value, false);
    if (!group?.count) {
      doubt();
      return false;
    }
    group.count--;
  }
  return true;
}

/**
 * A maximum bipartite matching, by augmenting paths. Returns the unmatched values of
 * each side, and stops early once `enough` values on the left are unmatched.
 */
export function* unmatched<L, R>(
  left: L[],
  right: R[],
  enough: number,
): Search<[L[], R[]]> {
  const owners = new Map<R, L>();
  function* place(value: L, tried: Set<R>): Search<boolean> {
    const free = right.filter((other) => !owners.has(other));
    for (const other of [...free, ...owners.keys()]) {
      if (tried.has(other) || !(yield [value, other])) continue;
      tried.add(other);
      if (owners.has(other) && !(yield* place(owners.get(other)!, tried))) {
        continue;
      }
      owners.set(other, value);
      return true;
    }
    return false;
  }
  const alone: L[] = [];
  for (const value of left) {
    if (!(yield* place(value, new Set())) && alone.push(value) >= enough) break;
  }
  return [alone, right.filter((other) => !owners.has(other))];
}

/** Runs a search to its result, with `fits` for the verdicts. */
export function runSearch<T>(
  search: Search<T>,
  fits: (a: never, b: never) => boolean,
): T {
  let step = search.next();
  while (!step.done) step = search.next(fits(...step.value as [never, never]));
  return step.value;
}
