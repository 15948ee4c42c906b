const BYTES = new Uint8Array(1 << 20).map((_, i) => i);

function list<T>(length: number, make: (i: number) => T): T[] {
  return Array.from({ length }, (_, i) => make(i));
}

function tree(levels: number, id = 1): unknown {
  return levels === 0 ? null : {
    id,
    left: tree(levels - 1, 2 * id),
    right: tree(levels - 1, 2 * id + 1),
  };
}

class User {
  constructor(public id: number, public name: string) {}
  get label(): string {
    return this.name.toUpperCase();
  }
  toString(): string {
    return `User ${this.id}`;
  }
}

/** Makers of values to compare. The first and the second are equal, and share no object. */
export const VALUES: Record<string, (isSecond: boolean) => unknown> = {
  "a small object": () => ({
    id: 7,
    name: "Ada",
    active: true,
    tags: ["a", "b"],
    place: { x: 1.5, y: 2 },
  }),
  "1,000 records with dates": () =>
    list(1000, (i) => ({
      id: i,
      name: `user ${i}`,
      score: i / 4,
      joined: new Date(i * 1e7),
    })),
  "1,000 instances with a getter and a `toString`": () =>
    list(1000, (i) => new User(i, `user ${i}`)),
  "a tree of 1,023 nodes": () => tree(10),
  "a 100 by 100 matrix": () => list(100, (i) => list(100, (j) => i + j / 4)),
  "a 100 by 100 matrix of integers": () =>
    list(100, (i) => list(100, (j) => i + j)),
  "a Map of 1,000 arrays": () =>
    new Map(list(1000, (i) => [`key ${i}`, list(5, (j) => i + j)])),
  "a Map of 1,000": () => new Map(list(1000, (i) => [`key ${i}`, i])),
  "1 MiB of bytes": () => BYTES.slice(),
  "a Set of 1,000 objects, reversed": (isSecond) =>
    new Set(list(1000, (i) => ({ id: isSecond ? 999 - i : i }))),
};
