import { RUN_RULE } from "../checks/callbacks.ts";
import { type Check, Refusal } from "../checks/check.ts";
import { duration, validDate } from "../checks/time.ts";
import type { SchemaResult, TemporalValue } from "../checks/types.ts";
import { array, numberNotNaN } from "../checks/values.ts";
import type { AssertionError, Entry } from "../report/error.ts";
import { explainFailure, raise } from "../report/failure.ts";
import { count, showStep } from "../report/show.ts";
import {
  addSteps,
  fitsRule,
  Link,
  refuse,
  runnerOf,
  stepMethod,
} from "./chain.ts";
import { type Complaint, hasText, isDone, type Scope } from "./scope.ts";
import { steps } from "./steps.ts";
import type { Rule, Validator } from "./types.ts";
import type { Said } from "./vocabulary.ts";

type StepMethod = (this: Link, ...given: unknown[]) => Link;

/** A recorded step. When a `gate` fails, the steps after it make no sense. */
interface Recorded {
  apply(link: Link): Link;
  gate?: boolean;
  /** `not` and `because` only shape the steps after them. */
  shapes?: boolean;
}

const GATES = ["exists", "isTypeOf", "isInstanceOf", "isError"];

/** A rule at run time: a recording of steps, played on a chain for each value. */
class Recording {
  #steps: Recorded[];
  #wasExtended = false;

  constructor(steps: Recorded[]) {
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
            gate: GATES.includes(name),
            shapes: name === "because",
          });
        },
      });
    }
  }

  static #partRule(step: string, given: unknown): unknown {
    const refused = (why: string) =>
      new TypeError(`Cannot add ${step} to the rule: ${why}`);
    const blank = new Recording([]);
    const part = typeof given === "function" ? given(blank) : given;
    if (!runnerOf(part)) {
      throw refused("it takes a rule, or a function that returns one");
    }
    const isIdle = part !== given && part instanceof Recording &&
      part.#steps.every(({ shapes }) => shapes);
    if (isIdle && blank.#wasExtended) {
      throw refused(
        "its function returns a rule with no step. Each step gives a new rule: return the last",
      );
    }
    return part;
  }

  get not(): Recording {
    return this.#with({ apply: (link) => link.not, shapes: true });
  }

  get [RUN_RULE](): (subject: unknown, scope: Scope) => void {
    return (subject, scope) => {
      let link = new Link(subject, scope, false);
      for (const { apply, gate } of this.#steps) {
        const before = scope.sink?.found.length;
        link = apply(link);
        if (isDone(scope) || gate && before !== scope.sink?.found.length) {
          return;
        }
      }
      if (link.negated) {
        const slip = new Refusal(() => ["The rule ends in `not`"]);
        refuse(link, Link.prototype.satisfies, fitsRule, slip);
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

  check(value: unknown, ...said: Said): AssertionError | undefined {
    const [first] = this.#run(this.check, value, said, 1);
    return first && explainFailure(...first);
  }

  checkAll(value: unknown, ...said: Said): AssertionError[] {
    return this.#run(this.checkAll, value, said, Infinity).map((found) =>
      explainFailure(...found)
    );
  }

  must(value: unknown, ...said: Said): unknown {
    const [first] = this.#run(this.must, value, said, 1);
    if (first) raise({ ...first[0], mustThrow: true }, first[1], first[2]);
    return value;
  }

  mustAll(value: unknown, ...said: Said): unknown {
    const found = this.#run(this.mustAll, value, said, Infinity);
    if (!found.length) return value;
    const listed = found.slice(0, LISTED).map((one) => explainFailure(...one));
    const [message, ...args] = said;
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
        yields: true,
        bare: true,
        mustThrow: true,
      },
      message,
      args,
    );
  }

  #with(step: Recorded): Recording {
    this.#wasExtended = true;
    return new Recording([...this.#steps, step]);
  }

  #run(
    entry: Entry,
    value: unknown,
    [message, ...args]: Said,
    limit: number,
  ): Complaint[] {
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

function starter<T>(name: string, check: Check, said: Said): Rule<T> {
  const method = stepMethod(name, check);
  return new Recording([{
    apply: (link) => method.apply(link, said),
    gate: true,
  }]) as unknown as Rule<T>;
}

/** The ways to start a rule. Each but `of` checks the type, with its own message. */
export interface RuleStarters {
  /** A string. */
  string(...said: Said): Rule<string>;
  /** A number other than NaN. */
  number(...said: Said): Rule<number>;
  /** A bigint. */
  bigint(...said: Said): Rule<bigint>;
  /** A boolean. */
  boolean(...said: Said): Rule<boolean>;
  /** A valid Date. */
  date(...said: Said): Rule<Date>;
  /** A `Temporal.Duration`. */
  duration(...said: Said): Rule<TemporalDuration>;
  /** An array, optionally with a rule for each item. */
  array<Item = unknown>(item?: Validator<Item>, ...said: Said): Rule<Item[]>;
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
  string: (...said) => rule.of().isTypeOf("string", ...said),
  number: (...said) => starter("number", numberNotNaN, said),
  bigint: (...said) => rule.of().isTypeOf("bigint", ...said),
  boolean: (...said) => rule.of().isTypeOf("boolean", ...said),
  date: (...said) => starter("date", validDate, said),
  duration: (...said) => starter("duration", duration, said),
  array<Item>(item?: Validator<Item>, ...said: Said): Rule<Item[]> {
    const list = starter<Item[]>("array", array, said);
    return item === undefined || item === null ? list : list.each(item);
  },
  of: <T>() => new Recording([]) as unknown as Rule<T>,
};
