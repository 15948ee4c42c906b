// Deno takes longer to read a large program than we take to check or mend its
// table. So it is started on the last run's map, and waits until that is confirmed.

import { PAUSES } from "../hook/wait.ts";
import type { Child } from "./child.ts";
import type { Done } from "./warm_start.ts";
import { FLAGS, type Launch } from "../cli/start.ts";

/** A Deno command that runs once. */
export interface Runner {
  child: Child;
  prepare(done: Done, early: (launch: Launch) => void): Promise<void>;
  /** Starts Deno, and gives its exit code. One that `waits` runs nothing until the flags are set. */
  start(launch: Launch, waits: boolean): Promise<number>;
  /** Starts the paths of the run's files. */
  prefix: string;
}

/** For how long Deno is sure to be still looking at the flags. */
const PATIENCE_MS = PAUSES.reduce((a, b) => a + b) / 2;

/** Runs a program to its end, and gives the exit code. */
export async function startEarly(
  { child, prepare, start, prefix }: Runner,
): Promise<number> {
  const keyOf = ({ map, entry }: Launch) => JSON.stringify([map, entry]);
  let ended: Promise<number> | undefined,
    guess: string | undefined,
    deadline = 0;

  function early(launch: Launch): void {
    if (!launch.entry) return;
    guess = keyOf(launch);
    deadline = performance.now() + PATIENCE_MS;
    ended = start(launch, true);
  }
  async function confirm(launch: Launch): Promise<void> {
    if (guess === keyOf(launch) && performance.now() < deadline) {
      // The last flag first: it is the one that Deno cannot have passed.
      for (const name of FLAGS.toReversed()) {
        Deno.writeTextFileSync(prefix + name, "ready");
      }
    } else {
      await child.stop();
      ended = start(launch, false);
    }
  }
  try {
    await prepare(confirm, early);
    return await ended!;
  } finally {
    await child.stop();
  }
}
