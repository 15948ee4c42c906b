// Defines `__falseworkAudit`, the global that instrumented modules call. It uses none of Deno's APIs, so any host can load it.

import { isPromise } from "node:util/types";
import { withStackLimit } from "../../src/report/error.ts";
import { atEnd, type Fact, openJournal } from "./journal.ts";
import { type Evaluation, olderPromises, openObserver } from "./observer.ts";
import { filesWithout, releaseObjects } from "./inspector.ts";
import { type Callable, intercept } from "./interception.ts";

/** Observing is slow, so only these evaluations of each argument are sampled. */
const SAMPLED = new Set([1, 2, 3, 10, 100, 1000]);

/** Ends the observation of an evaluation, given its value. */
type Finish = ((result: unknown) => void) | undefined;

/** One thread's counts for one site. */
interface Tally {
  addRun: () => void;
  /** How often each argument was evaluated, by its position. */
  evaluations: Record<number, number>;
  wasTrue?: true;
}

/** How a check calls an argument. */
interface Calling {
  /** Whether the argument may be a list or an object of functions. */
  isGroup: boolean;
  /** Whether each call counts as a run of the site. */
  runsLater: boolean;
  /** Whether the check awaits the function's result. */
  waits: boolean;
}

/** Whether a frame of the program's is below the running function `fn`. */
function isCalledByProgram(fn: () => void): boolean {
  const holder = { stack: "" };
  withStackLimit(50, () => Error.captureStackTrace(holder, fn));
  return /^\s+at (?!async ).*\b(file|https?):/m.test(holder.stack);
}

/** Defines the global that audited modules call. What it observes goes to a new file in `folder`. `copies` are the roots of this package. */
export function startRecording(
  folder: string,
  warn: (line: string) => void,
  copies: string[] = [],
): void {
  const counter = openJournal(folder, warn);
  const tallies = new Map<string, Tally>(), recorded = new Set<string>();
  function record(fact: Fact): void {
    const text = JSON.stringify(fact);
    if (!recorded.has(text)) counter(fact)();
    recorded.add(text);
  }
  function tallyOf(site: string): Tally {
    let tally = tallies.get(site);
    if (tally) return tally;
    tallies.set(site, tally = { addRun: counter({ site }), evaluations: {} });
    return tally;
  }
  // Nothing is counted while `isObserving`: under `tryPurely`, V8 would take that for a side effect of the argument.
  let observer: ReturnType<typeof openObserver> | undefined;
  let isObserving = false;
  try {
    observer = openObserver(copies);
    // The observer reads these. Deno loads them at first use, and runs the program's microtasks early as it does.
    void [process.stdout, process.stderr];
  } catch (error) {
    record({ problem: `a thread is not audited: ${(error as Error).message}` });
  }
  /** How many calls of each site have started and not returned. One still open at the next microtask has thrown. */
  const open = new Map<string, number>();
  function noteThrown(): void {
    for (const [site, depth] of open) {
      if (depth > 0) record({ site, verdict: "relied" });
    }
    open.clear();
  }
  let isQueued = false;
  function microtask(): void {
    isQueued = false;
    // Deno also runs microtasks in the middle of a call that makes it load a built-in module.
    const hasOpen = [...open.values()].some(Boolean);
    if (!hasOpen || !isCalledByProgram(microtask)) noteThrown();
  }
  atEnd(() => {
    noteThrown();
    // A module that was not instrumented records nothing, so search the loaded scripts for such modules.
    const files = observer ? filesWithout("__falseworkAudit") : [];
    for (const unaudited of files) record({ unaudited });
  });

  /** The audit must never be what breaks a program. */
  function guarded<T>(site: string, work: () => T): T | undefined {
    isObserving = true;
    try {
      return work();
    } catch (error) {
      const reason = `could not be watched: ${error}`;
      record({ site, verdict: "doubtful", reason });
    } finally {
      releaseObjects();
      isObserving = false;
    }
    return undefined;
  }
  /** Counts an evaluation that is about to start, and observes it if it is sampled. */
  function observe(
    site: string,
    position: number,
    awaits: boolean,
    self: Evaluation["self"],
    run: Evaluation["run"],
  ): Finish {
    if (isObserving || !observer) return undefined;
    const { evaluations } = tallyOf(site);
    const count = evaluations[position] = (evaluations[position] ?? 0) + 1;
    if (!SAMPLED.has(count)) return undefined;
    const seen = guarded(site, () => observer.observe({ run, self, awaits }));
    if (typeof seen !== "function") {
      return seen && void record({ site, ...seen });
    }
    return (result) =>
      guarded(site, () => {
        const judgement = seen(result);
        if (judgement.verdict === "sure") evaluations[position] = Infinity;
        record({ site, ...judgement });
      });
  }

  const audit = {
    ran(site: string, enters?: boolean): string {
      if (!isObserving) tallyOf(site).addRun();
      return enters ? audit.entered(site, site) : site;
    },
    /** Marks a call as open. This runs after the last `await` in its arguments, so the call returns or throws before any other task runs. */
    entered<T>(site: string, value: T): T {
      if (isObserving) return value;
      if (!isQueued) Promise.resolve().then(microtask);
      isQueued = true;
      open.set(site, (open.get(site) ?? 0) + 1);
      return value;
    },
    ended(site: string, result: unknown, waits: boolean): unknown {
      if (isObserving) return result;
      if (open.get(site)) open.set(site, open.get(site)! - 1);
      if (!waits || !isPromise(result)) return result;
      return result.catch((error) => {
        record({ site, verdict: "relied" });
        throw error;
      });
    },
    before: observe,
    after(finish: Finish, result: unknown): unknown {
      finish?.(result);
      return result;
    },
    /** Wraps a callback argument, such as that of `assertThrows`, in a proxy that observes each call. */
    watched(
      site: string,
      position: number,
      { isGroup, runsLater, waits }: Calling,
      self: Evaluation["self"],
      bind: (fn: Callable, receiver: unknown, args: unknown[]) => () => unknown,
      argument: unknown,
    ): unknown {
      if (isObserving) return argument;
      const { evaluations } = tallyOf(site);
      // A function that is never called, such as a lazy message, has had no effect.
      if (!runsLater && observer && evaluations[position] === undefined) {
        evaluations[position] = 0;
        record({ site, verdict: "clean" });
      }
      function call(fn: Callable, receiver: unknown, args: unknown[]): unknown {
        if (runsLater) audit.ran(site);
        const run = bind(fn, receiver, args);
        const finish = observe(site, position, waits, self, run);
        let result: unknown = false;
        try {
          return result = run();
        } finally {
          if (runsLater && result === false && !isObserving) {
            record({ site, verdict: "relied" });
          }
          if (finish && waits && isPromise(result)) result.then(finish, finish);
          else finish?.(result);
        }
      }
      return intercept(argument, isGroup, call);
    },
    /** Records that the condition of an `assertSometimes` was true, and passes its arguments on. */
    sometimes(site: string, ...args: unknown[]): unknown[] {
      if (isObserving || !args[0] || tallyOf(site).wasTrue) return args;
      record({ site, wasTrue: tallyOf(site).wasTrue = true });
      return args;
    },
    /** Receives the promise in `await f()` where stripping removes `f()`. A release would no longer wait for one that existed before. */
    awaited(site: string, promise: object): object {
      if (!isObserving && olderPromises.has(promise)) {
        const reason = "awaits an older promise, which a release will not";
        record({ site, verdict: "doubtful", reason });
      }
      return promise;
    },
  };
  Object.defineProperty(globalThis, "__falseworkAudit", { value: audit });
}
