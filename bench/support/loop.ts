import type * as loops from "../workloads/loops.ts";
import { type Sum, summing } from "../workloads/sums.ts";
import { load } from "./scratch.ts";

/** One of the loops that `deno bench` times. */
export type LoopName = keyof typeof loops;

/** Several copies, since the place of machine code in memory moves a tight loop's time. */
const COPIES = 5;
const LOOPS = Deno.readTextFileSync(
  new URL("../workloads/loops.ts", import.meta.url),
);

/** A module whose default export is that loop, as text that can be stripped or loaded in either build. */
export function sourceOf(name: LoopName): string {
  return `${LOOPS}\nexport default ${name};\n`;
}

/** A module with the same loop for another library, running `check` before it reads item `i`. */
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
  length?: number,
): Promise<() => void> {
  const copies: Sum[] = [];
  while (copies.length < COPIES) {
    copies.push((await load<{ default: Sum }>(source, mode)).default);
  }
  return summing(copies, length);
}
