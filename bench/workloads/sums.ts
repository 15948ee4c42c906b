/** A loop that adds up the items at some indices. */
export type Sum = (items: number[], order: number[]) => number;

const ITEMS = Array.from({ length: 10_000 }, (_, i) => i % 97);
// Indices that the compiler cannot prove to be in bounds.
const ORDER = ITEMS.map((_, i) => i * 7919 % ITEMS.length);

/** The work of running loops over `length` indices. It reads each sum, so that no loop is optimised away. */
export function summing(
  sums: Sum[],
  length: number = ORDER.length,
): () => void {
  const order = ORDER.slice(0, length);
  const expected = order.reduce((total, i) => total + ITEMS[i], 0);
  return () => {
    for (const sum of sums) {
      if (sum(ITEMS, order) !== expected) {
        throw new Error("The loop gave a wrong sum");
      }
    }
  };
}
