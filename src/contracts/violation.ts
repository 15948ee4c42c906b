import { answerOf, noResult } from "../checks/callbacks.ts";
import {
  cannotEvaluate,
  Mismatch,
  synchronous,
  type Verdict,
} from "../checks/check.ts";
import {
  AssertionError,
  type Callee,
  type FailureFields,
  locate,
  type Message,
  trace,
  withStackLimit,
} from "../report/error.ts";
import { type Failure, raise } from "../report/failure.ts";
import { printInstances } from "../report/instances.ts";
import { readSite, siteIndex } from "../report/site.ts";
import { showCondition, showPlace } from "../report/source.ts";

/** The three kinds of contract. */
export type Kind = NonNullable<FailureFields["kind"]>;

/**
 * On while a condition runs or a violation is reported. Contracts are then not
 * checked, or two whose conditions call each other would never end.
 */
export const suspension: { isOn: boolean } = { isOn: false };

/** Runs `run` with contracts suspended. */
export function suspended<T>(run: () => T): T {
  const before = suspension.isOn;
  suspension.isOn = true;
  try {
    return run();
  } finally {
    suspension.isOn = before;
  }
}

/** Refuses, where a contract is written, a term that could never be called. */
export function expectFunction(
  check: string,
  term: string,
  value: unknown,
): void {
  if (typeof value === "function") return;
  throw new TypeError(
    `Cannot apply ${check}: ${term} must be a function, but its type is ${typeof value}`,
  );
}

/** The verdict for a condition that returned `held`. A promise or a mistaken result gives `CannotEvaluate`. */
export function verdictOf(held: unknown, subjects: unknown[]): Verdict {
  try {
    return answerOf(synchronous(held), subjects);
  } catch (thrown) {
    return cannotEvaluate(thrown);
  }
}

/** A condition that does not hold, and what it belongs to. */
export interface Refuted<Source> {
  source: Source;
  verdict: Verdict;
}

/** Wraps a user's condition to return `undefined` if it holds. An `AssertionError` from inside it is rethrown. */
export function judging<Source>(
  condition: unknown,
  source: Source,
): (this: unknown, ...args: unknown[]) => Refuted<Source> | undefined {
  const contracts = suspension;
  function judgeResult(
    held: unknown,
    self: unknown,
    ...given: unknown[]
  ): Refuted<Source> | undefined {
    // A postcondition may return `call.result` to test it, so that counts as a subject too.
    const result = Object.getOwnPropertyDescriptor(Object(given[0]), "result");
    const verdict = held === undefined
      ? noResult()
      : verdictOf(held, [self, ...given, result?.value]);
    return verdict === true ? undefined : { source, verdict };
  }
  function judgeThrown(thrown: unknown): Refuted<Source> {
    contracts.isOn = false;
    if (thrown instanceof AssertionError) throw thrown;
    return { source, verdict: cannotEvaluate(thrown) };
  }
  // Small enough for V8 to inline. Nobody calls it while contracts are suspended.
  return function () {
    let held;
    contracts.isOn = true;
    try {
      held = Reflect.apply(condition as () => unknown, this, arguments);
    } catch (thrown) {
      return judgeThrown(thrown);
    }
    contracts.isOn = false;
    return held === true ? undefined : judgeResult(held, this, ...arguments);
  };
}

/** The frame that wrote a contract. An engine makes the text of `stack` only when it is read. */
export interface Origin {
  stack?: unknown;
  /** Whether the contract's owner has a name, by which it can be found in its file. */
  isNamed: boolean;
}

/** Notes the caller of `entry`. */
export function originOf(entry: Callee, isNamed = true): Origin {
  const origin = { isNamed };
  withStackLimit(1, () => Error.captureStackTrace?.(origin, entry));
  return origin;
}

/** The "Written at" line. It is left out if the contract's owner has a name and is in the file of the failing call. */
function describeOrigin({ stack, isNamed }: Origin, entry: Callee): string[] {
  const place = String(stack).split("\n").map(locate).find(Boolean);
  return !place || isNamed && place.file === trace(entry).location?.file
    ? []
    : [`Written at: ${showPlace(place)}`];
}

/** A broken contract. */
export interface Violation
  extends Pick<Failure, "entry" | "check" | "actual" | "others" | "keys"> {
  kind: Kind;
  verdict: Verdict;
  /** The name of the function or class under contract. Inline checks such as `requires` have none. */
  owner?: string;
  /** The condition, where the source line does not show it. */
  condition?: unknown;
  /** Where the contract was written. */
  origin?: Origin;
  /** The values that the condition saw. */
  facts?: () => string[];
}

/** Reports a violation: its kind, and who is to blame. */
export function violate(
  violation: Violation,
  message: Message | undefined,
  args: unknown[],
): void {
  const { kind, verdict, owner, condition, facts, origin, ...failure } =
    violation;
  const isLater = condition !== undefined;
  // Reading an explained condition's values clears them, so only the site's text is read here.
  const text = isLater ? readSite([args[siteIndex(args)]])?.text : undefined;
  const blame = kind === "precondition" ? "caller" : "function";
  const mismatch = verdict instanceof Mismatch ? verdict : undefined;
  printInstances();
  suspended(() =>
    raise(
      {
        ...failure,
        ...mismatch?.about,
        kind,
        blame,
        ...isLater && { isLater, source: text ?? String(condition) },
        sentence: () =>
          `Broken ${kind}${
            owner ? ` of ${owner}` : ""
          }: the ${blame} is to blame`,
        details: () => [
          ...isLater ? [`Condition: ${showCondition(condition, text)}`] : [],
          ...origin ? describeOrigin(origin, failure.entry) : [],
          ...facts?.() ?? [],
          ...mismatch?.lines() ?? [],
        ],
      },
      message,
      args,
    )
  );
}
