import type { CannotEvaluate } from "../checks/check.ts";
import type { Callee, Message } from "../report/error.ts";
import { type Failure, type PathStep, raise } from "../report/failure.ts";
import { showStep } from "../report/show.ts";
import { readSite } from "../report/site.ts";
import { leadUp, oneLine } from "../report/source.ts";
import { pathOf } from "./picked_path.ts";

/** A failure with the message that goes with it. */
export type StepFailure = [
  failure: Failure,
  message: Message | undefined,
  args: unknown[],
];

/** The context of a step. Each `has`, `each` and `because` adds a nested scope. */
export interface Scope {
  parent?: Scope | undefined;
  /** The key or the function by which `has` picked the subject. */
  pick?: unknown;
  /** The keys under which `each` or a schema found the subject. */
  steps?: PathStep[];
  /** The object that holds the subject. Redaction reads it, since `{ name: "password", value }` makes `value` a secret. */
  whole?: unknown;
  /** Whether a step was taken on the subject. */
  stepped?: boolean;
  reason?: string;
  /** The public function to point at, while a rule runs the steps. */
  entry?: Callee;
  /** The message of `assertThat`, or of the step that runs a rule. */
  message?: Message | undefined;
  args?: unknown[];
  /** Where a rule gathers failures, in place of raising them. */
  sink?: Sink | undefined;
}

/** The failures of one run of a rule. */
export interface Sink {
  found: StepFailure[];
  /** The run ends when it has this many. */
  limit: number;
  /** Set when a step could not judge, which `not` must not turn into a pass. */
  refusal?: CannotEvaluate;
}

/** A scope inside `parent`. */
export function inner(parent: Scope | undefined, link: Scope): Scope {
  return { parent, sink: parent?.sink, ...link };
}

/** Whether a rule has found as much as it was asked for. */
export function isDone(scope: Scope | undefined): boolean {
  return !!scope?.sink && scope.sink.found.length >= scope.sink.limit;
}

/** Notes that a step was taken, here and in every scope around. */
export function noteStep(scope: Scope | undefined): void {
  for (let s = scope; s && !s.stepped; s = s.parent) s.stepped = true;
}

/** The path to a scope's subject. It ends at a computed pick such as `(o) => o.total()`, and the rest is `beyond`. */
function locate(
  scope: Scope | undefined,
): { path: PathStep[]; beyond: PathStep[] } {
  let path: PathStep[] = [], beyond: PathStep[] = [];
  for (let s = scope; s; s = s.parent) {
    const steps = s.pick === undefined ? s.steps ?? [] : pathOf(s.pick);
    if (steps) path = [...steps, ...path];
    else {
      beyond = [{ key: oneLine(String(s.pick)) }, ...path, ...beyond];
      path = [];
    }
  }
  return { path, beyond };
}

/** Whether a message says anything, beside marking a secret or a cause. */
export function hasText(message: Message | undefined): boolean {
  return (typeof message === "object" ? message?.message : message) !==
    undefined;
}

/** Raises or gathers the failure of a step, with its path and reasons. */
export function reportStep(
  scope: Scope | undefined,
  ...[failure, message, args]: StepFailure
): void {
  const { path, beyond } = locate(scope), notes: string[] = [];
  const [computed, ...inside] = beyond.map(({ key }) => key);
  const others = [...failure.others ?? []];
  let { entry, secret, chain } = failure;
  let replaces = hasText(message);
  const isSecret = (said?: Message) => typeof said === "object" && said?.secret;
  secret ||= isSecret(message);
  for (let s = scope; s; s = s.parent) {
    if (s.reason !== undefined) notes.unshift(`Because ${s.reason}`);
    if (s.whole !== undefined) others.push(s.whole);
    entry = s.entry ?? entry;
    secret ||= isSecret(s.message);
    if (!s.parent && s.args) chain = readSite(s.args);

    // The message of `assertThat` is a fallback; one given to a rule overrides.
    if (
      s.entry
        ? hasText(s.message)
        : s.message !== undefined && !hasText(message)
    ) {
      replaces = !!s.entry;
      message = s.message;
      args = s.args ?? [];
    }
  }
  const found: StepFailure = [
    {
      ...failure,
      entry,
      secret: !!secret,
      chain,
      notes,
      others,
      path,
      leadUp: (stack) => leadUp(stack, path.length),
      keys: [...failure.keys ?? [], ...beyond.map(({ key }) => key)],
      details: () => [
        ...computed
          ? [`In (${String(computed)})${inside.map(showStep).join("")}`]
          : [],
        ...failure.details?.() ?? [],
      ],
      replaces,
      bare: !!scope?.sink,
    },
    message,
    args,
  ];
  if (scope?.sink) scope.sink.found.push(found);
  else raise(...found);
}
