import type { Entry, Message } from "../report/error.ts";
import { type Failure, type PathStep, raise } from "../report/failure.ts";
import { readSite } from "../report/site.ts";
import { oneLine } from "../report/source.ts";

/** A failure with the message that goes with it. */
export type Complaint = [
  failure: Failure,
  message: Message | undefined,
  args: unknown[],
];

/** What surrounds a step. Each `has`, `each` and `because` adds one link. */
export interface Scope {
  parent?: Scope;
  /** The key or the function by which `has` picked the subject. */
  pick?: unknown;
  /** The key under which `each` found the subject. */
  item?: PropertyKey;
  reason?: string;
  /** The public function to point at, while a rule runs the steps. */
  entry?: Entry;
  /** The message of `assertThat`, or of the step that runs a rule. */
  message?: Message;
  args?: unknown[];
  /** Where a rule gathers failures, in place of raising them. */
  sink?: Sink;
}

/** The failures of one run of a rule. */
export interface Sink {
  found: Complaint[];
  /** The run ends when it has this many. */
  limit: number;
}

/** A scope inside `parent`. */
export function inner(parent: Scope | undefined, link: Scope): Scope {
  return { parent, sink: parent?.sink, ...link };
}

/** Whether a rule has found as much as it was asked for. */
export function isDone(scope: Scope | undefined): boolean {
  return !!scope?.sink && scope.sink.found.length >= scope.sink.limit;
}

/** `(o) => o.items[0]` gives `items` and `0`; anything else stands as written. */
function stepsOf(pick: unknown): PathStep[] {
  if (typeof pick !== "function") return [{ key: pick as PropertyKey }];
  const source = oneLine(String(pick));
  const tail = /^\(?([\w$]+)\)?\s*=>\s*\1((?:\??\.[\w$]+|(?:\?\.)?\[\d+\])*)$/
    .exec(source)?.[2];
  if (tail === undefined) return [{ key: source, isData: true }];
  return [...tail.matchAll(/[\w$]+/g)].map(([key]) => ({
    key: /^\d/.test(key) ? +key : key,
  }));
}

/** Whether a message says anything, beside marking a secret or a cause. */
export function hasText(message: Message | undefined): boolean {
  return (typeof message === "object" ? message?.message : message) !==
    undefined;
}

/** Raises or gathers the failure of a step, with its path and reasons. */
export function complain(
  scope: Scope | undefined,
  ...[failure, message, args]: Complaint
): void {
  const path: PathStep[] = [], notes: string[] = [];
  let { entry, secret, chain } = failure;
  let replaces = hasText(message);
  const isSecret = (said?: Message) => typeof said === "object" && said?.secret;
  secret ||= isSecret(message);
  for (let s = scope; s; s = s.parent) {
    if (s.pick !== undefined) path.unshift(...stepsOf(s.pick));
    if (s.item !== undefined) path.unshift({ key: s.item, isData: true });
    if (s.reason !== undefined) notes.unshift(`Because ${s.reason}`);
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
  const complaint: Complaint = [
    {
      ...failure,
      entry,
      secret,
      chain,
      notes,
      path,
      yields: replaces,
      bare: !!scope?.sink,
    },
    message,
    args,
  ];
  if (scope?.sink) scope.sink.found.push(complaint);
  else raise(...complaint);
}
