import { RUN_RULE } from "../checks/callbacks.ts";
import {
  type AnyCheck,
  type Arguments,
  callable,
  CannotEvaluate,
  cannotEvaluate,
  failureOf,
  judge,
  misusedChain,
  misusedMessage,
  passes,
  synchronous,
  type Verdict,
} from "../checks/check.ts";
import { entriesOf, kindOf } from "../checks/items.ts";
import { satisfying } from "../checks/predicates.ts";
import { SchemaMismatch } from "../checks/schema.ts";
import { isPropertyKey } from "../equality/matchers.ts";
import { isObject, type Keyed } from "../equality/shape.ts";
import type { Callee, Message } from "../report/error.ts";
import { visibleMessage } from "../report/issues.ts";
import {
  callWatching,
  misuseOf,
  NEGATED,
  warnOfNoStep,
  type Watched,
} from "./chain_misuse.ts";
import {
  inner,
  isDone,
  noteStep,
  reportStep,
  type Scope,
  type Sink,
} from "./scope.ts";
import { type Step, steps, waitingSteps } from "./steps.ts";
import type { Chain } from "./types.ts";

type RunRule = (subject: unknown, scope: Scope) => void;

/** How to run `value`, if it is a rule. */
function runnerOf(value: unknown): RunRule | undefined {
  return isObject(value) ? value[RUN_RULE] as RunRule | undefined : undefined;
}

/** Like `runnerOf`, but also for any Standard Schema, which `has` and `each` accept. ArkType's schemas are functions. */
export function partRunnerOf(value: unknown): RunRule | undefined {
  const run = runnerOf(value);
  if (run || !("~standard" in Object(value))) return run;
  return (subject, scope) =>
    Reflect.get(Link.prototype, "fitsSchema")
      .call(new Link(subject, scope, false), value);
}

const PARTS_CHECKED = "have its parts checked";
/** What a whole rule claims. */
export const FITS_RULE = "satisfy the rule";
const fitsRule: AnyCheck = { test: () => true, claim: () => FITS_RULE };

// Symbols, so that a callback that takes its chain for the value finds no field such as `subject` on it.
const SUBJECT = /* @__PURE__ */ Symbol("subject");
const SCOPE = /* @__PURE__ */ Symbol("scope");
const HAS_STEPS = /* @__PURE__ */ Symbol("has steps");
const NOT: typeof NEGATED = NEGATED;

/** A chain at run time. Its steps are put on the prototype by `addSteps`. */
export class Link {
  /** @internal */
  declare [SUBJECT]: unknown;
  /** @internal */
  declare [SCOPE]: Scope | undefined;
  /** @internal */
  declare [NOT]: boolean;
  /** Set on the prototype, where V8 folds the read into a constant. @internal */
  declare [HAS_STEPS]?: true;

  constructor(subject: unknown, scope: Scope | undefined, negated: boolean) {
    this[SUBJECT] = subject;
    this[SCOPE] = scope;
    this[NOT] = negated;
  }

  get not(): Link {
    return new Link(this[SUBJECT], this[SCOPE], !this[NOT]);
  }

  because(reason: string): Link {
    return new Link(this[SUBJECT], inner(this[SCOPE], { reason }), this[NOT]);
  }

  satisfies(test: unknown, message?: Message, ...args: unknown[]): Link {
    const [subject, scope, negated] = stateOf(this);
    const entry = Link.prototype.satisfies;
    const run = runnerOf(test);
    noteStep(scope);
    if (run && !negated) run(subject, inner(scope, { entry, message, args }));
    else {
      const sink: Sink = { found: [], limit: 1 };
      run?.(subject, { sink });
      const verdict = run
        ? sink.refusal ?? !sink.found.length
        : judge(satisfying, subject, test, undefined);
      conclude(
        entry,
        run ? fitsRule : satisfying,
        verdict,
        negated,
        this,
        [run ? undefined : test, undefined, message, args],
      );
    }
    return new Link(subject, scope, false);
  }

  has(pick: unknown, steps: unknown): Link {
    return descend(this, Link.prototype.has, steps, () => {
      const subject = this[SUBJECT];
      const part = typeof pick === "function"
        ? pick(subject)
        : (subject as Keyed)[pick as PropertyKey];
      return [[part, { pick }]];
    });
  }

  each(steps: unknown): Link {
    return descend(
      this,
      Link.prototype.each,
      steps,
      () => itemsToCheck(this[SUBJECT]),
    );
  }
}

function stateOf(
  link: Link,
): [subject: unknown, Scope | undefined, negated: boolean] {
  return [link[SUBJECT], link[SCOPE], link[NOT]];
}

/** The items of a collection. A key is data, and may be secret; a position is not. */
function itemsToCheck(collection: unknown): [unknown, Scope][] {
  const hasKeys = ["map", "record"].includes(kindOf(collection));
  return entriesOf(collection).map(([key, item], position) => [item, {
    steps: [
      hasKeys && isPropertyKey(key) ? { key, isData: true } : { key: position },
    ],
  }]);
}

function descend(
  link: Link,
  entry: Callee,
  steps: unknown,
  read: () => [unknown, Scope][],
): Link {
  const [subject, scope, negated] = stateOf(link);
  const run = partRunnerOf(steps);
  noteStep(scope);
  let parts: [unknown, Scope][] = [];
  try {
    if (negated) {
      throw new CannotEvaluate(
        () => [`\`not\` goes inside \`${entry.name}\`, not before it`],
      );
    }
    if (!run) callable(steps);
    parts = read();
  } catch (thrown) {
    refuse(link, entry, "have parts that can be read", thrown);
  }
  // The Proxy of `callWatching` is slow, so it is used only until the callback has taken a step.
  let hasStepped = false, hasNoStep = false;
  for (const [part, where] of parts) {
    if (isDone(scope)) break;
    where.whole = subject;
    if (run) run(part, inner(scope, { ...where, entry }));
    else {
      const inside = inner(scope, where), chain = new Link(part, inside, false);
      const call = steps as (part: object) => unknown;
      const watched: Watched = hasStepped
        ? { result: call(chain) }
        : callWatching(call, chain);
      if (inside.stepped) hasStepped = true;
      hasNoStep = !hasStepped;
      try {
        synchronous(watched.result);
        const misuse = misuseOf(watched, !!inside.stepped);
        if (!misuse) continue;
        throw new CannotEvaluate(
          () => [`The function given to \`${entry.name}\` ${misuse}`],
          { cause: watched.cause },
        );
      } catch (thrown) {
        hasNoStep = false;
        refuse(link, entry, PARTS_CHECKED, thrown);
        break;
      }
    }
  }
  if (hasNoStep) warnOfNoStep(entry, steps);
  return new Link(subject, scope, false);
}

/** Fails a chain that could not be judged, because of `thrown`. */
export function refuse(
  link: Link,
  entry: Callee,
  claim: string,
  thrown: unknown,
): void {
  const check = { test: () => true, claim: () => claim };
  const verdict = cannotEvaluate(thrown);
  conclude(entry, check, verdict, false, link, partsOf(check, []));
}

/** The arguments of a step: its parameters, then a message and its arguments. */
function partsOf(check: AnyCheck<unknown>, given: unknown[]): Arguments {
  if (check.split) return check.split(given);
  const taken = Math.max(check.test.length - 1, 0);
  const [a, b] = given.slice(0, check.options ? 2 : taken);
  return [a, b, given[taken] as Message, given.slice(taken + 1)];
}

function conclude(
  entry: Callee,
  check: AnyCheck<unknown>,
  judged: Verdict,
  negated: boolean,
  link: Link,
  [a, b, message, args]: Arguments,
): void {
  const [subject, scope] = stateOf(link);
  const verdict = misusedMessage(check, message) ?? judged;
  if (passes(verdict, negated)) return;
  const failure = failureOf(entry, check, verdict, negated, subject, a, b);
  if (scope?.sink && verdict instanceof CannotEvaluate) {
    scope.sink.refusal = verdict;
  }
  if (
    !(scope?.sink && verdict instanceof SchemaMismatch && verdict.issues.length)
  ) {
    return reportStep(scope, failure, message, args);
  }
  for (const issue of verdict.issues) {
    if (isDone(scope)) break;
    reportStep(
      inner(scope, {
        steps: issue.keys.map((key) => ({
          key,
          isData: typeof key !== "number",
        })),
      }),
      {
        ...failure,
        sentence: () => visibleMessage(issue) ?? failure.sentence(),
        details: () => [],
      },
      message,
      args,
    );
  }
}

/** The method for a step: its parameters, then a message and its arguments. */
export function stepMethod(
  name: string,
  step: Step,
): (this: Link, ...given: unknown[]) => Link {
  const check = step as AnyCheck;
  const { test } = check;
  const opposite = step.opposite === true, wanted = !opposite;
  const taken = test.length - 1;
  function finish(link: Link, verdict: Verdict, given: IArguments): Link {
    const [subject, scope, negated] = stateOf(link);
    const parts = partsOf(check, [...given]);
    conclude(method, check, verdict, negated !== opposite, link, parts);
    return negated ? new Link(subject, scope, false) : link;
  }
  // Small enough that the engine inlines a whole chain, and then allocates nothing for it.
  function method(this: Link, a?: unknown, b?: unknown, c?: unknown): Link {
    if (this[SCOPE]) noteStep(this[SCOPE]);
    let verdict;
    try {
      verdict = test(this[SUBJECT], a, b);
    } catch (thrown) {
      verdict = cannotEvaluate(thrown);
    }
    const message = taken === 0 ? a : taken === 1 ? b : c;
    return verdict === wanted && !this[NOT] && typeof message !== "object"
      ? this
      : finish(this, verdict, arguments);
  }
  return Object.defineProperty(method, "name", { value: name });
}

function waitingMethod(
  name: string,
  step: Step<Promise<Verdict>>,
): (this: Link, ...given: unknown[]) => Promise<void> {
  const check = step as AnyCheck<Promise<Verdict>>;
  async function method(this: Link, ...given: unknown[]): Promise<void> {
    noteStep(this[SCOPE]);
    const parts = partsOf(check, given), [a, b] = parts;
    const verdict = await check.test(this[SUBJECT], a, b).catch(cannotEvaluate);
    const negated = this[NOT] !== !!step.opposite;
    conclude(method, check, verdict, negated, this, parts);
  }
  return Object.defineProperty(method, "name", { value: name });
}

/** Defines every step on `Link`. It runs on the first chain, since at import it would take a fifth of the start-up time. */
export function addSteps(): void {
  if (Link.prototype[HAS_STEPS]) return;
  const define = (name: PropertyKey, value: unknown) =>
    Object.defineProperty(Link.prototype, name, { value });
  define(HAS_STEPS, true);
  for (const [name, step] of Object.entries(steps())) {
    define(name, stepMethod(name, step));
  }
  for (const [name, step] of Object.entries(waitingSteps())) {
    define(name, waitingMethod(name, step));
  }
}

// V8 treats a module's unexported `const` as a constant, but not the exported `Link`.
const Start = Link;

/**
 * Starts a chain of checks on one subject. Its type decides which steps it
 * offers, and a step's own message replaces the default one.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertThat } from "@falsework/assert";
 *
 * assertThat("Ada").isNotEmpty().startsWith("A").hasMaxLength(40);
 * assertThat({ total: 5 }).has((o) => o.total, (t) => t.isGreaterThan(0));
 * ```
 */
export function assertThat<T>(
  subject: T,
  message?: Message,
  ...args: unknown[]
): Chain<T> {
  if (!Start.prototype[HAS_STEPS]) addSteps();
  const scope = message === undefined && !args.length
    ? undefined
    : { message, args };
  const link = new Start(subject, scope, false);
  const misuse = typeof subject === "object" && misusedChain(subject) ||
    typeof message === "object" && misusedMessage({}, message);
  if (misuse) refuse(link, assertThat, PARTS_CHECKED, misuse);
  return link as unknown as Chain<T>;
}
