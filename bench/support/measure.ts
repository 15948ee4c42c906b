/** One figure of the results. */
export interface Row {
  work: string;
  /** What it is measured against, or the column that it stands in. */
  against: string;
  value: number;
  /** `x` is our time or memory over the other's, so lower is better. */
  unit: "x" | "ms" | "bytes";
  /** Whether it is against another package, and so goes into the chart. */
  isPeer?: boolean;
  /** The most that it should be. */
  target?: number;
}

const SAMPLE_MS = 2;
const WARM_UP_MS = 150;

/** The middle value. */
export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function time(work: () => unknown, calls: number): number {
  const start = performance.now();
  for (let i = 0; i < calls; i++) work();
  return (performance.now() - start) / calls;
}

/**
 * The time of one call of each piece of work, round by round. They take turns,
 * in rotating order, so a noisy machine hits all alike.
 */
export function interleave(
  works: (() => unknown)[],
  rounds: number,
  warmUp: number = WARM_UP_MS,
): number[][] {
  const calls = works.map((work) => {
    let each = time(work, 1);
    for (const end = performance.now() + warmUp; performance.now() < end;) {
      each = time(work, Math.ceil(SAMPLE_MS / each));
    }
    return Math.ceil(SAMPLE_MS / each);
  });
  return Array.from({ length: rounds }, (_, round) => {
    const times: number[] = [];
    for (let n = 0; n < works.length; n++) {
      const i = (n + round) % works.length;
      times[i] = time(works[i], calls[i]);
    }
    return times;
  });
}

/** Our time over each other's: the median of the rounds' ratios. */
export function ratios(
  ours: () => unknown,
  others: (() => unknown)[],
  rounds = 101,
): number[] {
  const times = interleave([ours, ...others], rounds);
  return others.map((_, i) =>
    median(times.map((round) => round[0] / round[i + 1]))
  );
}

/**
 * The median ratio of two figures that each take a process to measure. Who goes
 * first alternates, and a first round that fills the caches is not counted.
 */
export async function ratioByTurns(
  ours: () => Promise<number>,
  other: () => Promise<number>,
  rounds: number,
): Promise<number> {
  const values: number[] = [];
  for (let round = 0; round <= rounds; round++) {
    const before = round % 2 ? await other() : undefined;
    values.push(await ours() / (before ?? await other()));
  }
  return median(values.slice(1));
}

/** Hands a suite's rows to the runner. */
export function report(rows: Row[]): void {
  for (const row of rows) console.log(JSON.stringify(row));
}
