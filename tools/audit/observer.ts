// How one evaluation of an argument is watched and judged.

import { openInspector } from "./inspector.ts";
import { spyOnHost } from "./spies.ts";
import { watchState } from "./state.ts";

/** What one evaluation of an argument did. */
export interface Judgement {
  verdict: "clean" | "doubtful" | "sure";
  reason?: string | undefined;
}

/** An argument that is about to be evaluated. */
export interface Evaluation {
  /** Does what the argument does, up to its first wait. */
  run: () => unknown;
  /** Gives the `this` that it uses. */
  self?: (() => unknown) | undefined;
  awaits: boolean;
}

/** Watches the evaluations of one thread. */
export interface Observer {
  /** Gives a judgement at once, or a function to call with the argument's value. */
  observe(evaluation: Evaluation): Judgement | ((value: unknown) => Judgement);
  /** Whether the program had a promise before an observed argument gave it. */
  isOlder(promise: object): boolean;
  /** Lets go of the objects that were looked at. */
  release(): void;
}

/** Throws where this thread has no inspector. */
export function openObserver(): Observer {
  const host = spyOnHost(), inspector = openInspector();
  const olderPromises = new WeakSet<object>();
  host.names.add("__falseworkAudit");
  return {
    observe({ run, self, awaits }) {
      const isPure = inspector.isPure(run);
      if (isPure && !awaits) return { verdict: "clean" };
      const roots: unknown[] = [run];
      try {
        roots.push(self?.());
      } catch { /* There is no `this` before `super()`. */ }
      const compare = watchState(roots, inspector, host, olderPromises);
      if (isPure) return { verdict: "clean" };
      return () => {
        const { changed, doubt } = compare();
        const reason = changed === undefined ? doubt : `changed ${changed}`;
        // While an argument waits, other tasks run too.
        const isSure = changed !== undefined && !awaits;
        return {
          reason,
          verdict: isSure ? "sure" : reason ? "doubtful" : "clean",
        };
      };
    },
    isOlder: (promise) => olderPromises.has(promise),
    release: inspector.release,
  };
}
