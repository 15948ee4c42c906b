import { isGenerator } from "../checks/check.ts";
import type { Callee } from "../report/error.ts";
import { show } from "../report/show.ts";
import {
  type AnyCall,
  type Breach,
  type Clause,
  postconditionOf,
  preconditionOf,
} from "./clauses.ts";
import { followSteps } from "./generators.ts";
import { parameterWords } from "./parameters.ts";
import { isObservable, isPromiseLike, observe } from "./promises.ts";
import { suspension, violate } from "./violation.ts";
import { disguise, isAsync, type Method, outermost } from "./wrappers.ts";

/** Holds the wrapper to forward calls to, once the method is found to inherit clauses. */
export interface Successor {
  wrapper: Method | undefined;
}

/** Wraps `fn` so that each call is checked against its own clauses, then those of each class that it overrides. */
export function bind(
  fn: Method,
  classes: Clause[][],
  successor?: Successor,
): Method {
  // Local constants: V8 does not inline a call through a `let`, and reading an import costs a branch.
  const contracts = suspension, mustWait = isPromiseLike;
  const clauses = classes.flat(), precondition = preconditionOf(classes);
  const { remember, test: postcondition } = postconditionOf(clauses) ?? {};

  function broken(
    entry: Callee,
    breach: Breach,
    args: unknown[],
    whole?: AnyCall,
  ): void {
    const { source: clause, verdict, call = whole } = breach;
    violate(
      {
        entry,
        check: clause.check,
        origin: clause.origin,
        owner: fn.name || "the function",
        verdict,
        kind: call ? "postcondition" : "precondition",
        condition: call ? clause.ensures : clause.requires,
        actual: call ? call.result : args,
        others: [args, call?.old, call?.returned],
        keys: [fn, ...clauses.map(({ fn }) => fn)].flatMap(parameterWords),
        facts: () => [
          `Arguments: ${show(args)}`,
          ...call ? [`Result: ${show(call.result)}`] : [],
          ...call?.returned === undefined
            ? []
            : [`Returned: ${show(call.returned)}`],
          ...call && clause.old ? [`Old: ${show(call.old)}`] : [],
        ],
      },
      clause.message,
      clause.args,
    );
  }

  function checkResult(entry: Callee, call: AnyCall): void {
    const breach = postcondition?.call(call.self, call);
    if (breach) broken(entry, breach, call.args, call);
  }

  function checkOnResolve(
    promise: PromiseLike<unknown>,
    call: AnyCall,
  ): unknown {
    function resolved(result: unknown): void {
      checkResult(resolved, { ...call, result });
    }
    if (isObservable(promise)) observe(promise, resolved, () => {});
    return promise;
  }

  // V8 inlines `Reflect.apply(f, this, list)` only if the list has no other use. So the wrapper is
  // split into `guarded` and `run`, and each has two lists: `arguments` and `args`.
  function guarded(this: unknown, ...args: unknown[]): unknown {
    if (successor?.wrapper) {
      return Reflect.apply(successor.wrapper, this, arguments);
    }
    if (precondition && contracts.isOn === false) {
      const breach = Reflect.apply(precondition, this, arguments);
      if (breach) broken(outermost(wrapper), breach, args);
    }
    return Reflect.apply(body, this, args);
  }

  function run(this: unknown, ...args: unknown[]): unknown {
    const old = remember && !contracts.isOn
      ? remember.apply(this, args)
      : undefined;
    const result = Reflect.apply(fn, this, arguments);
    if (!postcondition || contracts.isOn === true) return result;
    const call = { result, args, old, self: this };
    if (mustWait(result)) return checkOnResolve(result, call);
    const breach = postcondition.call(this, call);
    if (breach) broken(outermost(wrapper), breach, args, call);
    return result;
  }

  function runGenerator(this: unknown, ...args: unknown[]): unknown {
    const result = fn.apply(this, args);
    if (!postcondition || contracts.isOn) return result;
    let call: AnyCall | undefined, isOwed = true;
    return followSteps(result, (resume, by) => {
      if (!call && contracts.isOn) isOwed = false;
      // The state may change between the call and the start of the body.
      call ??= {
        result,
        args,
        old: isOwed && by === "next" ? remember?.apply(this, args) : undefined,
        self: this,
      };
      return {
        outcome: resume(),
        settled(entry, step) {
          // The postcondition does not apply if the generator throws, or if its caller ends it with `return()`.
          if (!step || by === "return") isOwed = false;
          if (!isOwed || !step?.done || contracts.isOn) return;
          isOwed = false;
          checkResult(entry, { ...call!, returned: step.value });
        },
      };
    });
  }

  // An async function's promise is always new, so the wrapper can return its own, which a violation rejects.
  async function awaited(this: unknown, ...args: unknown[]): Promise<unknown> {
    if (contracts.isOn) return await fn.apply(this, args);
    const breach = precondition?.apply(this, args);
    if (breach) broken(outermost(wrapper), breach, args);
    const old = remember?.apply(this, args);
    const result = await fn.apply(this, args);
    checkResult(awaited, { result, args, old, self: this });
    return result;
  }

  // Not `async`, which would break the async stack trace in which a report finds the caller.
  function forwarded(this: unknown, ...args: unknown[]): unknown {
    return (successor?.wrapper ?? awaited).apply(this, args);
  }

  const body = isGenerator(fn) ? runGenerator : run;
  const later = successor ? forwarded : awaited;
  const wrapper = disguise(isAsync(fn) ? later : guarded, fn);
  return wrapper;
}
