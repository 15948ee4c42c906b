// What can be known for certain about code that runs where no wrapper sees it.

import { type Callee, withStackLimit } from "../report/error.ts";

let turn = 0;
let isTurnEnding = false;
let findsFunctions: boolean | undefined;

function endTurn(): void {
  isTurnEnding = false;
  turn++;
}

/**
 * A number that changes before any promise callback runs that is set up from here on.
 * While it stays, no `await` has resumed. Once it changes, the present stack has unwound.
 */
export function currentTurn(): number {
  if (!isTurnEnding) Promise.resolve().then(endTurn);
  isTurnEnding = true;
  return turn;
}

/** V8 looks for `fn` by its identity. Bun also takes a namesake for it, which only puts a check off. */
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
  // One frame is enough, and a program may have asked for none.
  return withStackLimit(1, () => {
    findsFunctions ??= findsAny([findsAny]) && !findsAny([endTurn]);
    return !findsFunctions || findsAny(functions);
  });
}
