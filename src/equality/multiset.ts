import { Comparison } from "./compare.ts";
import { type Group, Groups } from "./matching.ts";
import { isObject } from "./shape.ts";

/** A multiset under deep equality, with constant time for each operation. */
export class Multiset {
  #comparison = new Comparison();
  #objects = new Groups(this.#comparison.hasher);
  #primitives = new Map<unknown, Group>();
  /** How many different values were added. */
  distinct = 0;

  constructor(values: Iterable<unknown> = []) {
    for (const value of values) this.add(value);
  }

  /** Counts `value`, and returns how many equal values there now are. */
  add(value: unknown): number {
    const count = ++this.#find(value, true)!.count;
    if (count === 1) this.distinct++;
    return count;
  }

  /** The first added value that equals `value`, in its group. */
  get(value: unknown): Group | undefined {
    return this.#find(value, false);
  }

  /** Uses up one value equal to `value`. False if none is left. */
  take(value: unknown): boolean {
    const group = this.get(value);
    return group !== undefined && group.count > 0 && group.count-- > 0;
  }

  #find(value: unknown, create: boolean): Group | undefined {
    if (isObject(value)) {
      return this.#comparison.run(this.#objects.find(value, create));
    }
    let group = this.#primitives.get(value);
    if (!group && create) {
      this.#primitives.set(value, group = { value, count: 0 });
    }
    return group;
  }
}

/** What is left of each list when equal values are paired off. */
export function unpaired<T>(left: T[], right: T[]): [T[], T[]] {
  const tally = new Multiset(left);
  const onlyRight = right.filter((value) => !tally.take(value));
  return [left.filter((value) => tally.take(value)), onlyRight];
}
