// How a contract sees the body of a generator, which runs in steps after the call has returned.

import type { Callee } from "../report/error.ts";
import { type Method, outermost, replace } from "./wrappers.ts";

const RESUMERS = ["next", "return", "throw"] as const;

/** One run of a generator's body, up to a `yield` or to its end. */
export interface GeneratorStep {
  /** What resuming gave: a result, or the promise of one. */
  outcome: unknown;
  /** Called when the step ends. `result` is `undefined` if an async generator threw. */
  settled?(entry: Callee, result?: IteratorResult<unknown>): void;
}

/**
 * Routes a generator's `next`, `return` and `throw` through `take` until it ends. It patches the
 * real generator, since a wrapper with `yield*` would miss a `return()` before the first `next()`.
 */
export function followSteps(
  generator: unknown,
  take: (resume: () => unknown, by: typeof RESUMERS[number]) => GeneratorStep,
): unknown {
  const parent: Record<string, Method> = Object.getPrototypeOf(generator);
  const prototype: object = Object.create(parent);
  const isAsync = Symbol.asyncIterator in parent;
  let isOver = false;

  for (const key of RESUMERS) {
    const resumer = function (this: unknown, ...args: unknown[]): unknown {
      const resume = () => parent[key]!.apply(this, args);
      if (isOver || this !== generator) return resume();
      let step: GeneratorStep;
      try {
        step = take(resume, key);
      } catch (error) {
        isOver = true;
        throw error;
      }
      function settled(result: IteratorResult<unknown>): unknown {
        if (result.done) isOver = true;
        step.settled?.(isAsync ? settled : outermost(resumer), result);
        return result;
      }
      function rejected(error: unknown): never {
        isOver = true;
        step.settled?.(rejected);
        throw error;
      }
      return isAsync
        ? (step.outcome as Promise<never>).then(settled, rejected)
        : settled(step.outcome as IteratorResult<unknown>);
    };
    if (Object.hasOwn(parent, key)) replace(parent[key]!, resumer);
    Object.defineProperty(prototype, key, {
      value: resumer,
      writable: true,
      configurable: true,
    });
  }
  return Object.setPrototypeOf(generator, prototype);
}
