// Joins the clauses of a method, and of those that it overrides, into one precondition and one postcondition.

import type { Message } from "../report/error.ts";
import { collect } from "../report/settings.ts";
import type { Call } from "./types.ts";
import { judging, type Origin, type Refuted, suspended } from "./violation.ts";
import type { Method } from "./wrappers.ts";

/** A call of any function. */
export type AnyCall = Call<unknown, unknown[], unknown, unknown>;

/** What one `contract`, `@pre` or `@post` says. */
export interface Clause {
  /** The public function that made it. */
  check: string;
  /** The function that it was written for. */
  fn: Method;
  origin: Origin;
  requires?: Method | undefined;
  ensures?: Method | undefined;
  old?: Method | undefined;
  message: Message | undefined;
  /** The format arguments of the message. */
  args: unknown[];
}

/** A clause that does not hold. */
export interface Breach extends Refuted<Clause> {
  /** The call with this clause's own `old`. Set only when several postconditions are joined. */
  call?: AnyCall;
}

/** Returns `undefined` if the arguments are acceptable. */
export type Precondition = (
  this: unknown,
  ...args: unknown[]
) => Breach | undefined;

/** What to keep before a call, and what to test after it. */
export interface Postcondition {
  remember: Method | undefined;
  test(this: unknown, call: AnyCall): Breach | undefined;
}

function both(first: Precondition, second: Precondition): Precondition {
  return function (...args) {
    return first.apply(this, args) ?? second.apply(this, args);
  };
}

function either(own: Precondition, inherited: Precondition): Precondition {
  return function (...args) {
    try {
      if (!collect("silent", () => inherited.apply(this, args))) return;
    } catch { /* A check inside it failed, which is one way to say no. */ }
    return own.apply(this, args);
  };
}

/** Accepts a call if all the clauses of any one class hold. `classes` starts with the subclass. */
export function preconditionOf(classes: Clause[][]): Precondition | undefined {
  const tests = classes
    .map((clauses) => clauses.filter((clause) => clause.requires))
    .filter((clauses) => clauses.length)
    .map((clauses) => clauses.map((c) => judging(c.requires, c)).reduce(both));
  return tests.length ? tests.reduce(either) : undefined;
}

function ensured(clause: Clause): Postcondition {
  const { old } = clause;
  return {
    remember: old && function (...args) {
      return suspended(() => old.apply(this, args));
    },
    test: judging(clause.ensures, clause),
  };
}

function testPart(
  { test }: Postcondition,
  whole: AnyCall,
  at: number,
): Breach | undefined {
  const { result, returned, args, self } = whole;
  const old = (whole.old as unknown[])[at];
  const call = { result, returned, args, old, self };
  const breach = test.call(self, call);
  return breach && { call, ...breach };
}

function joined(first: Postcondition, second: Postcondition): Postcondition {
  return {
    remember(...args) {
      return [
        first.remember?.apply(this, args),
        second.remember?.apply(this, args),
      ];
    },
    test: (call) => testPart(first, call, 0) ?? testPart(second, call, 1),
  };
}

/** Every clause must hold, each with its own `old`. */
export function postconditionOf(clauses: Clause[]): Postcondition | undefined {
  const tests = clauses.filter((clause) => clause.ensures).map(ensured);
  return tests.length ? tests.reduce(joined) : undefined;
}
