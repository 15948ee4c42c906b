// What an audited module calls, inside the program. It needs only Node's modules, so any host can load it.

import { appendFileSync } from "node:fs";
import { type Observer, openObserver } from "./observer.ts";

/** A call's file, line, column and text, the position of one of its arguments, and whether that awaits. */
export type ArgumentSite = [string, number, number, string, number, boolean];

/** One line of the file of findings. A thread starts with a line that has no site. */
export interface Observation {
  site?: ArgumentSite;
  verdict?: "clean" | "doubtful" | "sure";
  reason?: string | undefined;
}

/** Defines the global that audited modules call. What it observes is added to the file `findings`. */
export function startRecording(
  findings: string,
  warn: (line: string) => void,
): void {
  const counts = new Map<string, number>(), written = new Set<string>();
  function record(observation: Observation): void {
    const line = `${JSON.stringify(observation)}\n`;
    if (!written.has(line)) appendFileSync(findings, line);
    written.add(line);
  }
  let observer: Observer | undefined, isObserving = false;
  try {
    const opened = openObserver();
    record({});
    observer = opened;
  } catch (error) {
    warn(`this thread is not audited: ${(error as Error).message}`);
  }

  /** Observes an argument that is about to be evaluated, and gives what to do afterwards. */
  function observe(key: string, run: () => unknown, self?: () => unknown) {
    const site: ArgumentSite = JSON.parse(key), awaits = site[5];
    const seen = observer!.observe({ run, self, awaits });
    if (typeof seen !== "function") return record({ site, ...seen });
    return (result: unknown) => {
      const judgement = seen(result);
      if (judgement.verdict === "sure") counts.set(key, Infinity);
      record({ site, ...judgement });
    };
  }
  /** The audit must never be what breaks a program. */
  function guarded<T>(work: () => T): T | undefined {
    isObserving = true;
    try {
      return work();
    } catch (error) {
      warn(`a check could not be audited: ${error}`);
    } finally {
      observer!.release();
      isObserving = false;
    }
    return undefined;
  }
  // Observing is slow, so only these evaluations of each argument are sampled.
  const sampled = new Set([1, 2, 3, 10, 100, 1000]);
  const value = {
    before(key: string, run: () => unknown, self?: () => unknown) {
      // Counting would be an effect of the check that is being observed.
      if (isObserving || !observer) return undefined;
      const count = (counts.get(key) ?? 0) + 1;
      counts.set(key, count);
      return sampled.has(count)
        ? guarded(() => observe(key, run, self))
        : undefined;
    },
    /** Sees what a call gives to an `await`, where stripping would remove the call. */
    awaited(key: string, promise: object): object {
      if (!isObserving && observer?.isOlder(promise)) {
        const reason = "awaits an older promise, which a release will not";
        record({ site: JSON.parse(key), verdict: "doubtful", reason });
      }
      return promise;
    },
    after(
      finish: ((result: unknown) => void) | undefined,
      result: unknown,
    ): unknown {
      if (finish) guarded(() => finish(result));
      return result;
    },
  };
  Object.defineProperty(globalThis, "__falseworkAudit", { value });
}
