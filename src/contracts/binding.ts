import type { Entry } from "../report/error.ts";
import { show } from "../report/show.ts";
import {
  type AnyCall,
  type Breach,
  type Clause,
  postconditionOf,
  preconditionOf,
} from "./clauses.ts";
import { parameterWords } from "./parameters.ts";
import { isObservable, isPromiseLike, observe } from "./promises.ts";
import { suspension, violate } from "./violation.ts";
import { disguise, isAsync, type Method, outermost } from "./wrappers.ts";

/** A function under contract. */
export interface Binding {
  wrapper: Method;
  /** The clauses that were written on the function itself. */
  own: Clause[];
  /** Puts `own` into force again, with the clauses of each class that is overridden. */
  inherit(classes: Clause[][]): void;
}

/** Wraps `fn` so that each call is checked against the clauses. */
export function bind(fn: Method, own: Clause[]): Binding {
  const contracts = suspension;
  let precondition = preconditionOf([own]);
  let postcondition = postconditionOf(own);
  let inherited: Clause[] = [];

  function broken(entry: Entry, breach: Breach, args: unknown[]): void {
    const { clause, verdict, call } = breach;
    violate(
      {
        entry,
        check: clause.check,
        owner: fn.name || "the function",
        verdict,
        kind: call ? "postcondition" : "precondition",
        condition: call ? clause.ensures : clause.requires,
        actual: call ? call.result : args,
        others: [args, call?.old],
        keys: [fn, ...inherited.map(({ fn }) => fn)].flatMap(parameterWords),
        facts: () => [
          `Arguments: ${show(args)}`,
          ...call ? [`Result: ${show(call.result)}`] : [],
          ...call && clause.old ? [`Old: ${show(call.old)}`] : [],
        ],
      },
      clause.message,
      clause.args,
    );
  }

  function conclude(entry: Entry, call: AnyCall): void {
    const breach = postcondition?.test(call);
    if (breach) broken(entry, breach, call.args);
  }

  function concludeLater(promise: PromiseLike<unknown>, call: AnyCall): void {
    if (!isObservable(promise)) return;
    observe(promise, function resolved(result) {
      conclude(resolved, { ...call, result });
    }, () => {});
  }

  // V8 inlines a call that takes a whole list of arguments only if the list has
  // no other use. Hence two functions, each with `arguments` beside `args`.
  function guarded(this: unknown, ...args: unknown[]): unknown {
    if (precondition && !contracts.isOn) {
      const breach = Reflect.apply(precondition, this, arguments);
      if (breach) broken(outermost(wrapper), breach, args);
    }
    return Reflect.apply(run, this, args);
  }

  function run(this: unknown, ...args: unknown[]): unknown {
    const owed = contracts.isOn ? undefined : postcondition;
    const old = owed?.remember?.apply(this, args);
    const result = Reflect.apply(fn, this, arguments);
    if (!owed) return result;
    if (isPromiseLike(result)) {
      concludeLater(result, { result, args, old, self: this });
      return result;
    }
    const breach = owed.test({ result, args, old, self: this });
    if (breach) broken(outermost(wrapper), breach, args);
    return result;
  }

  // Nobody else holds the promise of an async function, so another can stand in and reject.
  async function awaited(this: unknown, ...args: unknown[]): Promise<unknown> {
    if (contracts.isOn) return await fn.apply(this, args);
    const breach = precondition?.apply(this, args);
    if (breach) broken(outermost(wrapper), breach, args);
    const old = postcondition?.remember?.apply(this, args);
    const result = await fn.apply(this, args);
    // The wrappers around this one have left the stack by now.
    conclude(awaited, { result, args, old, self: this });
    return result;
  }

  const wrapper = disguise(isAsync(fn) ? awaited : guarded, fn);
  return {
    wrapper,
    own,
    inherit(classes) {
      inherited = classes.flat();
      precondition = preconditionOf([own, ...classes]);
      postcondition = postconditionOf([...own, ...inherited]);
    },
  };
}
