// The conditions of a function and of those that it overrides, joined into one test for each side.

import type { Verdict } from "../checks/check.ts";
import type { Message } from "../report/error.ts";
import { collect } from "../report/settings.ts";
import type { Call } from "./types.ts";
import { judging, suspended } from "./violation.ts";
import type { Method } from "./wrappers.ts";

/** A call of any function. */
export type AnyCall = Call<unknown, unknown[], unknown, unknown>;

/** What one `contract`, `@pre` or `@post` says. */
export interface Clause {
  /** The public function that made it. */
  check: string;
  /** The function that it was written for. */
  fn: Method;
  requires?: Method | undefined;
  ensures?: Method | undefined;
  old?: Method | undefined;
  message: Message | undefined;
  /** What formats the message. */
  args: unknown[];
}

/** A clause that does not hold. `call` is there for a postcondition. */
export interface Breach {
  clause: Clause;
  verdict: Verdict;
  call?: AnyCall;
}

/** Gives nothing if the arguments are acceptable. */
export type Precondition = (
  this: unknown,
  ...args: unknown[]
) => Breach | undefined;

/** What to keep before a call, and what to test after it. */
export interface Postcondition {
  remember: Method | undefined;
  test(call: AnyCall): Breach | undefined;
}

function required(clause: Clause): Precondition {
  const judge = judging(clause.requires);
  return function () {
    const verdict = Reflect.apply(judge, this, arguments);
    return verdict === true ? undefined : { clause, verdict };
  };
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

/** All the clauses of one class must hold, and any one class may accept. The subclass comes first. */
export function preconditionOf(classes: Clause[][]): Precondition | undefined {
  const tests = classes
    .map((clauses) => clauses.filter((clause) => clause.requires).map(required))
    .filter((tests) => tests.length)
    .map((tests) => tests.reduce(both));
  return tests.length ? tests.reduce(either) : undefined;
}

function ensured(clause: Clause): Postcondition {
  const judge = judging(clause.ensures), { old } = clause;
  return {
    remember: old && function (...args) {
      return suspended(() => old.apply(this, args));
    },
    test(call) {
      const verdict = judge.call(call.self, call);
      return verdict === true ? undefined : { clause, verdict, call };
    },
  };
}

function added(first: Postcondition, second: Postcondition): Postcondition {
  return {
    remember(...args) {
      return [first, second].map(({ remember }) => remember?.apply(this, args));
    },
    test(call) {
      const [one, other] = call.old as unknown[];
      return first.test({ ...call, old: one }) ??
        second.test({ ...call, old: other });
    },
  };
}

/** Every clause must hold, each with its own `old`. */
export function postconditionOf(clauses: Clause[]): Postcondition | undefined {
  const tests = clauses.filter((clause) => clause.ensures).map(ensured);
  return tests.length ? tests.reduce(added) : undefined;
}
