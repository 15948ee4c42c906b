import { ITEMS, type Loop } from "./loops.ts";

const ROUNDS = 400;
const CALLS = 50;

/**
 * Prints each loop's time as a ratio to the first's. The loops take turns and
 * the median of the rounds' ratios counts, so a noisy machine hits all alike.
 */
export function compare(loops: Record<string, Loop>): void {
  const rounds = Array.from(
    { length: ROUNDS },
    () =>
      Object.values(loops).map((loop) => {
        const start = performance.now();
        for (let i = 0; i < CALLS; i++) loop(ITEMS);
        return performance.now() - start;
      }),
  );
  Object.keys(loops).forEach((name, i) => {
    const ratios = rounds.map((times) => times[i] / times[0]).sort((a, b) =>
      a - b
    );
    console.log(`${ratios[ROUNDS / 2].toFixed(2).padStart(6)}x  ${name}`);
  });
}
