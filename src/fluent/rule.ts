import { markFailure, RUN_RULE } from "../checks/callbacks.ts";
import { CannotEvaluate, type Check } from "../checks/check.ts";
import { duration, validDate } from "../checks/time.ts";
import type { SchemaResult, TemporalValue } from "../checks/types.ts";
import { array, numberNotNaN } from "../checks/values.ts";
import type { AssertionError, Callee } from "../report/error.ts";
import { explainFailure, raise } from "../report/failure.ts";
import { count, showStep } from "../report/show.ts";
import {
  addSteps,
  FITS_RULE,
  Link,
  partRunnerOf,
  refuse,
  stepMethod,
} from "./chain.ts";
import { NEGATED } from "./chain_misuse.ts";
import { hasText, isDone, type Scope, type StepFailure } from "./scope.ts";
import { steps } from "./steps.ts";
import type { Rule, Validator } from "./types.ts";
import type { MessageArgs } from "./step_types.ts";

type StepMethod = (this: Link, ...given: unknown[]) => Link;

/** A recorded step. If one that `isGuard` fails, such as `isTypeOf`, the later steps are skipped. */
interface RecordedStep {
  apply(link: Link): Link;
  isGuard?: boolean;
  /** True for `not` and `because`, which check nothing and only modify later steps. */
  modifies?: boolean;
}

const TYPE_GUARDS = ["exists", "isTypeOf", "isInstanceOf", "isError"];

/** A rule at run time: a recording of steps, played on a chain for each value. */
class Recording {
  #steps: RecordedStep[];
  #wasExtended = false;

  constructor(steps: RecordedStep[]) {
    this.#steps = steps;
    Object.freeze(this);
  }

  static {
    addSteps();
    for (
      const name of [
        ...Object.keys(steps()),
        "because",
        "satisfies",
        "has",
        "each",
      ]
    ) {
      const method = Reflect.get(Link.prototype, name) as StepMethod;
      const takesRule = name === "has" || name === "each";
      Object.defineProperty(this.prototype, name, {
        value(this: Recording, ...given: unknown[]): Recording {
          if (takesRule) given.push(Recording.#partRule(name, given.pop()));
          return this.#with({
            apply: (link) => method.apply(link, given),
            isGuard: TYPE_GUARDS.includes(name),
            modifies: name === "because",
          });
        },
      });
    }
  }

  static #partRule(step: string, given: unknown): unknown {
    const refused = (why: string) =>
      new TypeError(`Cannot add ${step} to the rule: ${why}`);
    const blank = new Recording([]);
    const part = typeof given === "function" && !partRunnerOf(given)
      ? given(blank)
      : given;
    if (!partRunnerOf(part)) {
      throw refused("it takes a rule, or a function that returns one");
    }
    const hasNoStep = part !== given && part instanceof Recording &&
      part.#steps.every(({ modifies }) => modifies);
    if (hasNoStep && blank.#wasExtended) {
      throw refused(
        "its function returns a rule with no step. Each step gives a new rule: return the last",
      );
    }
    return part;
  }

  get not(): Recording {
    return this.#with({ apply: (link) => link.not, modifies: true });
  }

  get [RUN_RULE](): (subject: unknown, scope: Scope) => void {
    return (subject, scope) => {
      let link = new Link(subject, scope, false);
      for (const { apply, isGuard } of this.#steps) {
        const before = scope.sink?.found.length;
        link = apply(link);
        if (isDone(scope) || isGuard && before !== scope.sink?.found.length) {
          return;
        }
      }
      if (link[NEGATED]) {
        const misuse = new CannotEvaluate("The rule ends in `not`");
        refuse(link, Link.prototype.satisfies, FITS_RULE, misuse);
      }
    };
  }

  get "~standard"(): Validator<unknown>["~standard"] {
    const validate = (value: unknown): SchemaResult<unknown> => {
      const issues = this.checkAll(value).map((error) => ({
        message: headline(error),
        path: error.path,
      }));
      return issues.length ? { issues } : { value };
    };
    return { version: 1, vendor: "falsework", validate };
  }

  check(
    value: unknown,
    ...messageArgs: MessageArgs
  ): AssertionError | undefined {
    const [first] = this.#run(this.check, value, messageArgs, 1);
    return first && markFailure(explainFailure(...first));
  }

  checkAll(value: unknown, ...messageArgs: MessageArgs): AssertionError[] {
    return this.#run(this.checkAll, value, messageArgs, Infinity).map((found) =>
      markFailure(explainFailure(...found))
    );
  }

  must(value: unknown, ...messageArgs: MessageArgs): unknown {
    const [first] = this.#run(this.must, value, messageArgs, 1);
    if (first) raise({ ...first[0], mustThrow: true }, first[1], first[2]);
    return value;
  }

  mustAll(value: unknown, ...messageArgs: MessageArgs): unknown {
    const found = this.#run(this.mustAll, value, messageArgs, Infinity);
    if (!found.length) return value;
    const listed = found.slice(0, LISTED).map((one) => explainFailure(...one));
    const [message, ...args] = messageArgs;
    return raise(
      {
        entry: this.mustAll,
        actual: value,
        secret: found.some(([failure]) => failure.secret),
        // The value as a whole is as secret as its most secret part.
        keys: found.flatMap((
          [{ path = [], keys = [] }],
        ) => [...path.map(({ key }) => key), ...keys]),
        sentence: () => `The value has ${count(found.length, "failure")}:`,
        notes: hasText(message) ? [] : listed.map(summary),
        replaces: true,
        bare: true,
        mustThrow: true,
      },
      message,
      args,
    );
  }

  #with(step: RecordedStep): Recording {
    this.#wasExtended = true;
    return new Recording([...this.#steps, step]);
  }

  #run(
    entry: Callee,
    value: unknown,
    [message, ...args]: MessageArgs,
    limit: number,
  ): StepFailure[] {
    const sink = { found: [], limit };
    this[RUN_RULE](value, { sink, entry, message, args });
    return sink.found;
  }
}

const LISTED = 100;

function headline(error: AssertionError): string {
  return error.message.split("\n", 1)[0]!;
}

function summary(error: AssertionError): string {
  const where = error.path?.map(showStep).join("");
  const reasons = error.message.match(/(?<=\n {2})Because .*/g) ?? [];
  return [`${where ? `${where}: ` : ""}${headline(error)}`, ...reasons].join(
    ". ",
  );
}

function starter<T>(
  name: string,
  check: Check,
  messageArgs: MessageArgs,
): Rule<T> {
  const method = stepMethod(name, check);
  return new Recording([{
    apply: (link) => method.apply(link, messageArgs),
    isGuard: true,
  }]) as unknown as Rule<T>;
}

/** The ways to start a rule. Each but `of` checks the type, with its own message. */
export interface RuleStarters {
  /** A string. */
  string(...messageArgs: MessageArgs): Rule<string>;
  /** A number other than NaN. */
  number(...messageArgs: MessageArgs): Rule<number>;
  /** A bigint. */
  bigint(...messageArgs: MessageArgs): Rule<bigint>;
  /** A boolean. */
  boolean(...messageArgs: MessageArgs): Rule<boolean>;
  /** A valid Date. */
  date(...messageArgs: MessageArgs): Rule<Date>;
  /** A `Temporal.Duration`. */
  duration(...messageArgs: MessageArgs): Rule<TemporalDuration>;
  /** An array, optionally with a rule for each item. */
  array<Item = unknown>(
    item?: Validator<Item>,
    ...messageArgs: MessageArgs
  ): Rule<Item[]>;
  /** Any value, taken on trust to be a `T`. */
  of<T>(): Rule<T>;
}

/** `Temporal.Duration` where the program has Temporal's types. */
export type TemporalDuration = typeof globalThis extends
  { Temporal: { Duration: { prototype: infer D } } } ? D
  : TemporalValue<"Duration">;

/**
 * Starts a rule: a reusable, immutable chain that is on in every build and is a
 * Standard Schema.
 *
 * @example
 * ```ts
 * import { rule } from "@falsework/assert/rule";
 *
 * const name = rule.string().isWord().hasMaxLength(5, "Too long");
 * console.log(name.check("Adelaide")?.message); // Too long
 * const ada: string = name.must("Ada");
 * ```
 */
export const rule: RuleStarters = {
  string: (...messageArgs) => rule.of().isTypeOf("string", ...messageArgs),
  number: (...messageArgs) => starter("number", numberNotNaN, messageArgs),
  bigint: (...messageArgs) => rule.of().isTypeOf("bigint", ...messageArgs),
  boolean: (...messageArgs) => rule.of().isTypeOf("boolean", ...messageArgs),
  date: (...messageArgs) => starter("date", validDate, messageArgs),
  duration: (...messageArgs) => starter("duration", duration, messageArgs),
  array<Item>(
    item?: Validator<Item>,
    ...messageArgs: MessageArgs
  ): Rule<Item[]> {
    const list = starter<Item[]>("array", array, messageArgs);
    return item === undefined || item === null ? list : list.each(item);
  },
  of: <T>() => new Recording([]) as unknown as Rule<T>,
};
