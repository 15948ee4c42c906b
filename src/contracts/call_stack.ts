// Detects code that may be running outside our wrappers: a constructor, or a method resumed after an `await`.

import { type Callee, withStackLimit } from "../report/error.ts";

let turn = 0;
let isTurnEnding = false;
let findsFunctions: boolean | undefined;

function endTurn(): void {
  isTurnEnding = false;
  turn++;
}

/**
 * The number of the current turn: a microtask increments it before any promise callback queued later runs.
 * While it is unchanged, no later `await` has resumed. Once it changes, the current stack has unwound.
 */
export function currentTurn(): number {
  if (!isTurnEnding) Promise.resolve().then(endTurn);
  isTurnEnding = true;
  return turn;
}

/** The frame that called `fn`. V8 finds `fn` by identity. Bun matches by name, so a function of the same name delays the check. */
function frameBelow(fn: object): string {
  const holder: { stack?: unknown } = {};
  Error.captureStackTrace?.(holder, fn as Callee);
  return String(holder.stack);
}

function neverCalled(): void {}

function findsAny(functions: object[]): boolean {
  const [absent, ...frames] = [neverCalled, ...functions].map(frameBelow);
  return frames.some((frame) => frame !== absent);
}

/** Whether one of `functions` is on the stack. It is true on an engine that cannot tell. */
export function mayBeRunning(functions: object[]): boolean {
  // One frame is enough, and the program may have set `Error.stackTraceLimit` to 0.
  return withStackLimit(1, () => {
    findsFunctions ??= findsAny([findsAny]) && !findsAny([endTurn]);
    return !findsFunctions || findsAny(functions);
  });
}
