// How one evaluation of an argument is watched and judged.

import { types } from "node:util";
import { mayBeMadeOnce } from "./caches.ts";
import { openInspector } from "./inspector.ts";
import { actsOutside, spyOnHost } from "./spies.ts";
import {
  type Change,
  isCollection,
  type NearState,
  readState,
} from "./state.ts";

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
  /** The user's files that this thread has run with no call to the recorder in them. */
  unauditedFiles(): string[];
  /** Lets go of the objects that were looked at. */
  release(): void;
}

/** Names a slot for the report. */
function describe({ object, key, name }: Change): string {
  const where = typeof name === "string" ? name : "an object";
  if (typeof key === "symbol") return `${key.description} of ${where}`;
  return isCollection(object) ? `the items of ${where}` : `${key}`;
}

/** Whether a trial by V8 might freeze an older object, or write to an older buffer through a new view. It stops at neither. */
function escapesV8({ objects, names, isCutShort }: NearState): boolean {
  const locksOrViews =
    /^(freeze|seal|preventExtensions|subarray|DataView|Buffer|\w+\d\w*Array)$/;
  const reachesUnnamed = /^(values|entries|keys|ownKeys)$/;
  return isCutShort ||
    names.some((name) =>
      locksOrViews.test(name) || reachesUnnamed.test(name)
    ) ||
    objects().some((one) =>
      ArrayBuffer.isView(one) || types.isAnyArrayBuffer(one)
    );
}

/** Throws where this thread has no inspector. */
export function openObserver(copies: string[] = []): Observer {
  const host = spyOnHost(), inspector = openInspector(copies);
  const olderPromises = new WeakSet<object>();
  host.names.add("__falseworkAudit");
  return {
    observe({ run, self, awaits }) {
      let receiver: unknown;
      try {
        receiver = self?.();
      } catch { /* There is no `this` before `super()`. */ }
      const state = readState(run, receiver, inspector, host);
      const isPure = !(state.makesCalls && escapesV8(state)) &&
        !!inspector.tryPurely(run);
      if (isPure && !awaits) return { verdict: "clean" };
      const compare = state.watch();
      state.objects().filter(types.isPromise).forEach((one) =>
        olderPromises.add(one)
      );
      if (isPure && !compare().changes.length) return { verdict: "clean" };
      return (value) => {
        const { changes, called } = compare();
        const outside = state.names.find(actsOutside);
        const doubt = called
          ? `calls ${called}`
          : outside && `names ${outside}`;
        const own = changes.filter(({ isStandIn }) => !isStandIn);
        const change = own[0] ?? changes[0];
        if (!change) {
          return { verdict: doubt ? "doubtful" : "clean", reason: doubt };
        }
        const note = !own[0]
          ? ", inside the DOM or a mock"
          : mayBeMadeOnce(own, run, value, inspector)
          ? ", perhaps only once"
          : "";
        const reason = `changed ${describe(change)}${note}`;
        // While an argument waits, other tasks run too.
        return { verdict: note || awaits ? "doubtful" : "sure", reason };
      };
    },
    isOlder: (promise) => olderPromises.has(promise),
    unauditedFiles: () => inspector.filesWithout("__falseworkAudit"),
    release: inspector.release,
  };
}
