import { load } from "./scratch.ts";

/** Several copies, since the place of machine code in memory moves a tight loop's time. */
const COPIES = 5;
const ITEMS = Array.from({ length: 10_000 }, (_, i) => i % 97);
// Indices that the compiler cannot prove to be in bounds.
const ORDER = ITEMS.map((_, i) => i * 7919 % ITEMS.length);

/** A module that sums an array in scattered order, running `check` before it reads item `i`. */
export function loopSource(
  head: string,
  check: string,
  read = "items[i]",
): string {
  return `${head}
export default function sum(items, order) {
  let total = 0;
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    ${check}
    total += ${read};
  }
  return total;
}`;
}

/** The work of running such a module over `length` indices. */
export async function loop(
  source: string,
  mode?: "debug" | "release",
  length: number = ORDER.length,
): Promise<() => void> {
  const order = ORDER.slice(0, length);
  const expected = order.reduce((total, i) => total + ITEMS[i], 0);
  const copies: ((items: number[], order: number[]) => number)[] = [];
  while (copies.length < COPIES) {
    copies.push(
      (await load<{ default: typeof copies[0] }>(source, mode)).default,
    );
  }
  return () => {
    for (const sum of copies) {
      if (sum(ITEMS, order) !== expected) {
        throw new Error("The loop gave a wrong sum");
      }
    }
  };
}
