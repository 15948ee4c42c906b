// When an instance's invariants are tested, and which call is to blame.

import type { Verdict } from "../checks/check.ts";
import { type Entry, type Message, trace } from "../report/error.ts";
import { collect } from "../report/settings.ts";
import { show } from "../report/show.ts";
import { isObservable, isPromiseLike, observe } from "./promises.ts";
import { violate } from "./violation.ts";
import type { Method } from "./wrappers.ts";

/** What one `@classInvariant` says. */
export interface Invariant {
  condition: unknown;
  judge(this: unknown, instance: unknown): { verdict: Verdict } | undefined;
  owner: string;
  message: Message | undefined;
  args: unknown[];
}

/** A call whose promise has not settled. */
export interface Pending {
  name: string;
  /** Another method of the instance made the call. */
  isInner: boolean;
  /** It may have broken the invariant, and has until it settles to restore it. */
  isMidway?: boolean;
}

/** An instance that has been constructed. */
export interface Watch {
  instance: object;
  invariants: Invariant[];
  /** How many of its methods are on the stack. */
  depth: number;
  pending: Pending[];
  /** The call that left the invariant broken, for as long as it stays so. */
  culprit?: string | undefined;
  /** The decorated prototype, until the check after construction is done. */
  base?: object | undefined;
  /** Set when a member from below `base` runs. */
  enteredSubclass?: boolean;
}

function firstBroken(watch: Watch): [Invariant, Verdict] | undefined {
  const { instance, invariants, pending } = watch;
  for (let i = 0; i < invariants.length; i++) {
    const invariant = invariants[i]!;
    watch.enteredSubclass = false;
    const refuted = invariant.judge.call(instance, instance);
    if (!refuted || watch.base && watch.enteredSubclass) continue;
    return [invariant, refuted.verdict];
  }
  watch.culprit = undefined;
  if (pending.length) { for (const call of pending) call.isMidway = false; }
  return undefined;
}

/** Whether the invariant is broken by a call that is not known yet. It reports nothing. */
function isNewlyBroken(watch: Watch): boolean {
  try {
    if (!collect("silent", () => firstBroken(watch))) return false;
  } catch { /* A check inside the condition failed. */ }
  return !watch.culprit && !watch.pending.some((call) => call.isMidway);
}

/** Whether a pending call has the invariant open. After an `await`, only the stack tells that it is the caller. */
function isLeftToPending(entry: Entry, watch: Watch): boolean {
  if (!isNewlyBroken(watch)) return !watch.culprit;
  const callers = trace(entry).frames.flatMap((frame) =>
    /^(.*?)(?: \(|@)/.exec(frame)?.[1]?.split(/[ .]/).slice(-1) ?? []
  );
  const caller = watch.pending.find(({ name }) => callers.includes(name));
  if (caller) caller.isMidway = true;
  return !!caller;
}

/** Checks the invariants at the end of the call `name`. */
export function checkAfter(entry: Entry, watch: Watch, name: string): void {
  if (watch.pending.length && isLeftToPending(entry, watch)) return;
  const broken = firstBroken(watch);
  if (broken) report(entry, watch, name, broken);
}

function report(
  entry: Entry,
  watch: Watch,
  name: string,
  broken: [Invariant, Verdict],
): void {
  const [{ condition, owner, message, args }, verdict] = broken;
  const { instance, pending } = watch;
  watch.culprit ??= name;
  violate(
    {
      entry,
      check: "classInvariant",
      kind: "invariant",
      owner: `${owner} after ${watch.culprit}`,
      verdict,
      condition,
      actual: instance,
      facts: () => [
        `Instance: ${show(instance)}`,
        ...pending.length ? [`Calls still pending: ${pending.length}`] : [],
      ],
    },
    message,
    args,
  );
}

/** The call's own error goes on to the caller, so the blame is kept for the next check. */
function noteThrow(watch: Watch, name: string): void {
  if (isNewlyBroken(watch)) watch.culprit = `${name} threw`;
}

/** Runs a member as a call inside the instance. */
export function enter(
  watch: Watch,
  name: string,
  member: Method,
  args: unknown[],
): unknown {
  if (!watch.depth && watch.pending.length && isNewlyBroken(watch)) {
    for (const call of watch.pending) call.isMidway = true;
  }
  watch.depth++;
  try {
    return member.apply(watch.instance, args);
  } catch (error) {
    if (watch.depth === 1) noteThrow(watch, name);
    throw error;
  } finally {
    watch.depth--;
  }
}

/** Notes that a call has returned its promise. */
export function begin(watch: Watch, name: string): Pending {
  const isInner = watch.depth > 0;
  const call = { name, isInner, isMidway: !isInner && isNewlyBroken(watch) };
  watch.pending.push(call);
  return call;
}

/** Ends a pending call. Without an `entry`, it was rejected. */
export function settle(watch: Watch, call: Pending, entry?: Entry): void {
  const { pending } = watch;
  pending.splice(pending.indexOf(call), 1);
  // Its caller, or another run of the same method, is checked when that ends.
  if (pending.some(({ name }) => call.isInner || name === call.name)) return;
  if (!entry) noteThrow(watch, call.name);
  else if (!watch.culprit) checkAfter(entry, watch, call.name);
}

function follow(
  watch: Watch,
  name: string,
  promise: PromiseLike<unknown>,
): void {
  const call = begin(watch, name);
  observe(promise, function resolved() {
    settle(watch, call, resolved);
  }, () => settle(watch, call));
}

/** Checks a call that is not `async`: now, or when the promise that it returned settles. */
export function leave(
  entry: Entry,
  watch: Watch,
  name: string,
  result: unknown,
): void {
  if (isPromiseLike(result) && isObservable(result)) {
    follow(watch, name, result);
  } else if (!watch.depth) checkAfter(entry, watch, name);
}
