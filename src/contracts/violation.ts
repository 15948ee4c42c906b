import {
  Finding,
  refusalFor,
  synchronous,
  type Verdict,
} from "../checks/check.ts";
import {
  AssertionError,
  type FailureFields,
  type Message,
} from "../report/error.ts";
import { type Failure, raise } from "../report/failure.ts";
import { showCondition } from "../report/source.ts";

/** The three kinds of contract. */
export type Kind = NonNullable<FailureFields["kind"]>;

/** A user's condition as a function that gives its verdict. A check that fails inside it stands. */
export function judging(
  condition: unknown,
): (this: unknown, ...args: unknown[]) => Verdict {
  return function () {
    try {
      const held = Reflect.apply(condition as () => unknown, this, arguments);
      return held === true || !!synchronous(held);
    } catch (thrown) {
      if (thrown instanceof AssertionError) throw thrown;
      return refusalFor(thrown);
    }
  };
}

/** A broken contract. */
export interface Violation
  extends Pick<Failure, "entry" | "check" | "actual" | "others" | "keys"> {
  kind: Kind;
  verdict: Verdict;
  /** The function under contract, where the report does not point into it. */
  owner?: string;
  /** The condition, where the source line does not show it. */
  condition?: unknown;
  /** The values that the condition saw. */
  facts?: () => string[];
}

/** Reports a violation: its kind, and who is to blame. */
export function violate(
  violation: Violation,
  message: Message | undefined,
  args: unknown[],
): void {
  const { kind, verdict, owner, condition, facts, ...failure } = violation;
  const blame = kind === "precondition" ? "caller" : "function";
  const finding = verdict instanceof Finding ? verdict : undefined;
  raise(
    {
      ...failure,
      ...finding?.about,
      kind,
      blame,
      source: condition === undefined ? undefined : String(condition),
      sentence: () =>
        `Broken ${kind}${
          owner ? ` of ${owner}` : ""
        }: the ${blame} is to blame`,
      details: () => [
        ...condition === undefined
          ? []
          : [`Condition: ${showCondition(condition)}`],
        ...facts?.() ?? [],
        ...finding?.lines() ?? [],
      ],
    },
    message,
    args,
  );
}
