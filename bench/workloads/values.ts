const BYTES = new Uint8Array(1 << 20).map((_, i) => i);

function thousand<T>(make: (i: number) => T): T[] {
  return Array.from({ length: 1000 }, (_, i) => make(i));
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
    thousand((i) => ({
      id: i,
      name: `user ${i}`,
      score: i / 4,
      joined: new Date(i * 1e7),
    })),
  "a Map of 1,000": () => new Map(thousand((i) => [`key ${i}`, i])),
  "1 MiB of bytes": () => BYTES.slice(),
  "a Set of 1,000 objects, reversed": (isSecond) =>
    new Set(thousand((i) => ({ id: isSecond ? 999 - i : i }))),
};
