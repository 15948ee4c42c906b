// How one evaluation of an argument is watched and judged.

import { types } from "node:util";
import { mayBeMadeOnce } from "./caches.ts";
import { connectInspector, tryPurely } from "./inspector.ts";
import {
  type Change,
  hostGlobals,
  isCollection,
  type ReachableState,
  readState,
} from "./state.ts";

/** What one evaluation of an argument did. */
export interface Judgement {
  verdict: "clean" | "doubtful" | "sure";
  reason?: string | undefined;
}

/** An argument that is about to be evaluated. */
export interface Evaluation {
  /** A thunk that evaluates the argument up to its first `await`. */
  run: () => unknown;
  /** Returns the argument's `this`, if it uses one. */
  self?: (() => unknown) | undefined;
  awaits: boolean;
}

/** The functions of Deno and Node that change a file or the process. */
const DOES_IO =
  /^((write|writeFile|writeTextFile|appendFile|read|remove|rm|unlink|mkdir|rename|copyFile|truncate|spawn|exec|output)Sync|writeTextFile|writeFile|chdir)$/;

/** The promises that an observed argument could reach before it ran, and so did not create. */
export const olderPromises: WeakSet<object> = new WeakSet();

/** Names a slot for the report. */
function describe({ object, key, name }: Change): string {
  const where = typeof name === "string" ? name : "an object";
  if (typeof key === "symbol") return `${key.description} of ${where}`;
  return isCollection(object) ? `the items of ${where}` : `${key}`;
}

/** Whether `tryPurely` might freeze an existing object, or write to an existing buffer through a new view. V8 allows both. */
function isUnsafeToTry({ objects, names, isTruncated }: ReachableState) {
  const locksOrViews =
    /^(freeze|seal|preventExtensions|subarray|DataView|Buffer|\w+\d\w*Array)$/;
  const enumerates = /^(values|entries|keys|ownKeys)$/;
  return isTruncated ||
    names.some((name) => locksOrViews.test(name) || enumerates.test(name)) ||
    [...objects].some((one) =>
      ArrayBuffer.isView(one) || types.isAnyArrayBuffer(one)
    );
}

/** Returns a judgement at once, or a function that gives one when it is called with the argument's value. */
function observe(
  { run, self, awaits }: Evaluation,
): Judgement | ((value: unknown) => Judgement) {
  const state = readState(run, self);
  const isPure = !(state.makesCalls && isUnsafeToTry(state)) && tryPurely(run);
  if (isPure && !awaits) return { verdict: "clean" };
  const compare = state.watch();
  for (const it of state.objects) {
    if (types.isPromise(it)) olderPromises.add(it);
  }
  if (isPure && !compare().changes.length) return { verdict: "clean" };
  return (value) => {
    const { changes, called } = compare();
    const io = state.names.find((name) => DOES_IO.test(name));
    const doubt = called ? `calls ${called}` : io && `names ${io}`;
    const own = changes.filter(({ isMock }) => !isMock);
    const change = own[0] ?? changes[0];
    if (!change) {
      return { verdict: doubt ? "doubtful" : "clean", reason: doubt };
    }
    const note = !own[0]
      ? ", inside the DOM or a mock"
      : mayBeMadeOnce(own, run, value)
      ? ", perhaps only once"
      : "";
    const reason = `changed ${describe(change)}${note}`;
    // During an `await`, another task may have made the change.
    return { verdict: note || awaits ? "doubtful" : "sure", reason };
  };
}

/** Prepares this thread for `observe`. Throws where it has no inspector. */
export function openObserver(
  copies: string[] = [],
): { observe: typeof observe } {
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    hostGlobals.add(name);
  }
  connectInspector(copies);
  return { observe };
}
