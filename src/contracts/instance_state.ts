// When an instance's invariants are tested, and which call is to blame.

import type { Verdict } from "../checks/check.ts";
import type { Callee, Message } from "../report/error.ts";
import { collect } from "../report/settings.ts";
import { show } from "../report/show.ts";
import type { GeneratorStep } from "./generators.ts";
import { isObservable, isPromiseLike, observe } from "./promises.ts";
import { currentTurn } from "./call_stack.ts";
import { type Origin, violate } from "./violation.ts";
import type { Method } from "./wrappers.ts";

/** What one `@classInvariant` or `addInvariant` says. */
export interface Invariant {
  /** The public function that made it. */
  check: string;
  condition: unknown;
  judge(this: unknown, instance: unknown): { verdict: Verdict } | undefined;
  owner: string;
  origin: Origin;
  message: Message | undefined;
  args: unknown[];
}

/** A call whose promise has not settled, or a generator that waits at a `yield`. */
export interface PendingCall {
  name: string;
  /** The `currentTurn()` in which the call began. In a later turn, its body may have resumed outside any wrapper. */
  turn?: number;
  /** Another method of the instance may have made the call. */
  isInner?: boolean;
  /** It may have broken the invariant, and has until it ends to restore it. */
  mayRestore?: boolean;
  /** The instance's `culprit` when the call began. */
  culprit?: string | undefined;
}

/** The state that is kept for each instance of a class with invariants. */
export interface Watch {
  instance: object;
  /** Empty until the instance is known to be constructed. */
  invariants: Invariant[];
  /** How many invariants the program had declared when these were gathered. */
  version: number;
  /** The turn in which the first check was put off, because a constructor may have been running. */
  postponed?: number;
  /** How many of its methods are on the stack. */
  depth: number;
  pending: PendingCall[];
  /** The call that left the invariant broken, for as long as it stays so. */
  culprit?: string | undefined;
  /** The call after which the invariant was first seen broken, if a pending method may have made that call. */
  suspect?: string | undefined;
  /** The decorated prototype, until the check after construction is done. */
  base?: object | undefined;
  /** Set when a member of a subclass of `base` runs. */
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
  watch.culprit = watch.suspect = undefined;
  if (pending.length) { for (const call of pending) call.mayRestore = false; }
  return undefined;
}

/** Whether the invariant is broken with no call blamed for it yet, and no pending call due to restore it. Reports nothing. */
export function isNewlyBroken(watch: Watch): boolean {
  try {
    if (!collect("silent", () => firstBroken(watch))) return false;
  } catch { /* A check inside the condition failed. */ }
  return !watch.culprit && !watch.pending.some((call) => call.mayRestore);
}

function mayHaveResumed({ turn }: PendingCall): boolean {
  return turn !== undefined && turn !== currentTurn();
}

/**
 * Whether the call `name` is to blame for a broken invariant. A pending method that has resumed
 * after an `await` may have made the call, and then the check waits until that method ends.
 */
function isAtFault(watch: Watch, name: string): boolean {
  if (!isNewlyBroken(watch)) return false;
  const callers = watch.pending.filter(mayHaveResumed);
  for (const call of callers) call.mayRestore = true;
  if (callers.length) watch.suspect = name;
  return !callers.length;
}

/** Checks the invariants at the end of the call `name`. */
export function checkAfter(entry: Callee, watch: Watch, name: string): void {
  const broken = firstBroken(watch);
  if (broken) report(entry, watch, name, broken);
}

/** Like `checkAfter`, but skipped if a pending call may have broken the invariants and can still restore them. */
function checkReturn(entry: Callee, watch: Watch, name: string): void {
  if (!watch.pending.length || isAtFault(watch, name) || watch.culprit) {
    checkAfter(entry, watch, name);
  }
}

function report(
  entry: Callee,
  watch: Watch,
  name: string,
  broken: [Invariant, Verdict],
): void {
  const [{ check, condition, owner, origin, message, args }, verdict] = broken;
  const { instance, pending, suspect } = watch;
  watch.culprit ??= name;
  violate(
    {
      entry,
      check,
      origin,
      kind: "invariant",
      owner: `${owner} after ${watch.culprit}`,
      verdict,
      condition,
      actual: instance,
      facts: () => [
        `Instance: ${show(instance)}`,
        ...suspect ? [`First seen broken after: ${suspect}`] : [],
        ...pending.length ? [`Calls still pending: ${pending.length}`] : [],
      ],
    },
    message,
    args,
  );
}

/** Records the blame for a call that threw. Its own error must reach the caller, so the next check reports it. */
function noteThrow(watch: Watch, name: string): void {
  if (isAtFault(watch, name)) watch.culprit = `${name} threw`;
}

/** Runs a member with `depth` raised, so that the calls that it makes on the instance are not checked. */
export function enter(
  watch: Watch,
  name: string,
  member: Method,
  args: unknown[],
): unknown {
  // Queues the end of the turn now, ahead of any `await` in the member.
  currentTurn();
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

/** Records a call as pending, once it has returned its promise. */
export function begin(watch: Watch, name: string): PendingCall {
  const isInner = watch.depth > 0 || watch.pending.some(mayHaveResumed);
  const mayRestore = !isInner && isNewlyBroken(watch);
  const { culprit } = watch;
  const call = { name, turn: currentTurn(), isInner, mayRestore, culprit };
  watch.pending.push(call);
  return call;
}

function forget({ pending }: Watch, call: PendingCall): void {
  const at = pending.indexOf(call);
  if (at >= 0) pending.splice(at, 1);
}

/** Ends a pending call. Without an `entry`, it was rejected. */
export function settle(watch: Watch, call: PendingCall, entry?: Callee): void {
  const { pending } = watch;
  forget(watch, call);
  // Leave the check to the pending method that may have made this call, or to another pending run of the same method.
  if (
    pending.some(({ name, turn }) =>
      turn !== undefined && (call.isInner || name === call.name)
    )
  ) return;
  if (!entry) noteThrow(watch, call.name);
  else if (
    watch.culprit
      ? watch.culprit === call.culprit
      : !pending.length || isNewlyBroken(watch)
  ) {
    checkAfter(entry, watch, call.name);
  }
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
  entry: Callee,
  watch: Watch,
  name: string,
  result: unknown,
): void {
  if (isPromiseLike(result) && isObservable(result)) {
    follow(watch, name, result);
  } else if (!watch.depth) checkReturn(entry, watch, name);
}

/** Runs one step of a generator. If it yields with the invariant broken, `paused` stays in `pending` until the next step. */
export function enterStep(
  watch: Watch,
  paused: PendingCall,
  resume: () => unknown,
): GeneratorStep {
  const { name } = paused;
  forget(watch, paused);
  const outcome = enter(watch, name, resume, []);
  const call = isPromiseLike(outcome) ? begin(watch, name) : undefined;
  function settled(entry: Callee, result?: IteratorResult<unknown>): void {
    // An async generator may have been asked for several steps at once.
    forget(watch, paused);
    if (result && !result.done) {
      if (call) forget(watch, call);
      paused.mayRestore = !watch.depth && isNewlyBroken(watch);
      if (paused.mayRestore) watch.pending.push(paused);
    } else if (call) settle(watch, call, result && entry);
    else if (!watch.depth) checkReturn(entry, watch, name);
  }
  return { outcome, settled };
}
