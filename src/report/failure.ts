// The cold path: everything here runs only after a check has failed.

import { host } from "../platform.ts";
import {
  type AssertionError,
  type Callee,
  createError,
  escapeControls,
  type FailureFields,
  format,
  type Halt,
  type Message,
  readMessage,
  type Trace,
  trace,
} from "./error.ts";
import { formatMessage } from "./message.ts";
import { configuredRedactor, isBrief, settings } from "./settings.ts";
import { clip, show, showArgument, showStep } from "./show.ts";
import {
  describeRows,
  locateSite,
  readSite,
  type Site,
  siteIndex,
} from "./site.ts";
import { showPlace, sourceAt } from "./source.ts";
import { completeStack } from "./deno_stack.ts";
import { fullRedactor, withRedactor } from "./redactor.ts";

const LINE_WIDTH = 1000;
const MAX_LINES = 150;
// Leaves room in 20 kB for the stack that follows the message.
const MAX_BYTES = 15_000;

/** A key on the way to a failing part. One that `isData` can be a secret. */
export interface PathStep {
  key: PropertyKey;
  isData?: boolean | undefined;
}

/** A failed check, not yet put into words. */
export interface Failure extends Omit<FailureFields, "location" | "path"> {
  path?: PathStep[] | undefined;
  /** Hides the values, whatever the message says. */
  secret?: boolean | undefined;
  /** The public function that was called. The stack starts at its caller. */
  entry: Callee;
  /** What was expected, in one line. Values go through `show`. */
  sentence(): string;
  /** More lines that are safe to show as they are. */
  notes?: string[] | undefined;
  /** What was found. Left out when all values are secret. */
  details?(): string[];
  /** An error that the check ran into. */
  cause?: unknown;
  /** Other keys, beside `path`, under which the values were found. */
  keys?: unknown[] | undefined;
  /** Other values that the report shows, beside `actual` and `expected`. */
  others?: unknown[] | undefined;
  /** Other source text that tells what the values are. */
  source?: string | undefined;
  /** Reads the source before the failing call from its file, for redaction. Used when `explain` gave no site. */
  leadUp?(stack: Trace): string[];
  /** The chain as it was written, for a failure of one of its steps. */
  chain?: Site | undefined;
  /** The site is a contract's condition, written elsewhere than the failing call, so it gives values but not the location. */
  isLater?: boolean | undefined;
  /** The user's message replaces the sentence, instead of being printed above it. */
  replaces?: boolean | undefined;
  /** A rule's validation failure: the message has no source text or location. */
  bare?: boolean | undefined;
  /** The caller cannot go on, so no mode may swallow the failure. */
  mustThrow?: boolean | undefined;
}

function attempt(write: (() => string[]) | undefined): string[] {
  try {
    return write?.() ?? [];
  } catch (error) {
    return [`Reading the values threw ${show(error)}`];
  }
}

function bounded(lines: string[]): string[] {
  const kept: string[] = [];
  let bytes = 0;
  for (const line of lines) {
    const safe = clip(escapeControls(clip(line, LINE_WIDTH)), LINE_WIDTH);
    // UTF-8 takes at most three bytes for a code unit, and the line's indent three more.
    bytes += safe.replace(/[^\0-~]/g, "...").length + 3;
    if (bytes > MAX_BYTES || kept.length === MAX_LINES) return [...kept, "…"];
    kept.push(safe);
  }
  return kept;
}

/** The error for a failure, with its report as the message. It never throws. */
export function explainFailure(
  failure: Failure,
  message: Message | undefined,
  allArgs: unknown[],
): AssertionError {
  const { entry, actual, expected, bare, replaces, chain } = failure;
  const args = allArgs.slice(0, siteIndex(allArgs));
  const site = chain ?? readSite(allArgs);

  const stack = trace(entry);
  // A failure inside a helper points at another call than the site's.
  const here = stack.helped || failure.isLater ? undefined : site;
  const location = here
    ? locateSite(here, stack.location, !!chain)
    : stack.location;
  const [written = here?.text, lead] = location && !bare && !here
    ? sourceAt(location)
    : [];

  const { text, secret, ...given } = readMessage(message);
  const values = [
    actual,
    expected,
    ...failure.others ?? [],
    ...args,
    ...site?.rows.map(([, value]) => value) ?? [],
  ];
  const configured = configuredRedactor({
    values: [...values, given.cause, failure.cause],
    keys: [...failure.path?.map(({ key }) => key) ?? [], ...failure.keys ?? []],
    sources: [
      lead,
      written,
      site?.text,
      failure.source,
      ...!bare && !here && failure.leadUp?.(stack) || [],
    ],
  });
  const redactor = secret || failure.secret
    ? fullRedactor("[secret]", values, configured)
    : configured;

  const path = failure.path?.map(({ key, isData }) =>
    isData && redactor?.hides(key) ? redactor.mask : key
  );
  const where = path?.map(showStep).join("");
  // Another step of the chain may have `secret: true` and a secret literal, so then the source is left out.
  const isMarked = /\bsecret\s*(:\s*true|[,}])/.test(written ?? "");
  const source = written && !isMarked &&
    (redactor ? redactor.source(written) : written);
  const place = location
    ? showPlace({ ...location, file: (here ?? location).file }) +
      (location.function ? ` in ${location.function}` : "")
    : "";
  const report = withRedactor(redactor, () => {
    const custom = formatMessage(text, args);
    const replaced = custom && replaces;
    const rows = site && (!redactor || redactor.source(site.text))
      ? attempt(() => describeRows(site))
      : [];
    // Beside the values, "Expected false to be truthy" says nothing.
    const isObvious = custom && rows.length && !failure.kind;
    const [sentence = ""] = replaced || isObvious
      ? []
      : attempt(() => [failure.sentence()]);
    return [
      custom || sentence,
      ...rows,
      custom && sentence,
      replaced && !bare ? `Got ${show(actual)}` : "",
      where && !(bare && custom) ? `At ${where}` : "",
      ...failure.notes?.map((note) => formatMessage(note, [])) ?? [],
      ...redactor?.all || replaced && bare ? [] : attempt(failure.details),
    ].filter(Boolean).map((line) => redactor?.text(line) ?? line);
  });
  const call = bare ? "" : source ? `${clip(source, 300)}    ${place}` : place;
  const [headline = "", ...rest] = report;
  const lines = bounded([headline, call, ...rest].filter(Boolean));

  const field = (value: unknown) =>
    redactor && value !== undefined ? redactor.field(value) : value;
  const cause = given.cause !== undefined
    ? redactor ? redactor.cause(given.cause) : given.cause
    : redactor?.all
    ? undefined
    : field(failure.cause);
  const brief = !bare && isBrief();
  // Deno would print the source line: a secret, or the call for a second time.
  const hidesLine = !!(brief || redactor || source && host().Deno);
  const error = createError(
    lines.join("\n  "),
    {
      check: failure.check ?? entry.name,
      actual: field(actual),
      expected: field(expected),
      location,
      path,
      kind: failure.kind,
      blame: failure.blame,
      ...cause !== undefined && { cause },
    },
    stack,
    hidesLine,
  );
  if (brief) {
    error.stack = [error, ...stack.frames].join("\n");
    // The first line may quote a whole object. One that seems to hold a secret is cut off.
    error.message = text
      ? lines[0]!
      : lines[0]!.replace(/{.*(passw|secret|token).*/i, "…");
  } else if (hidesLine || stack.helped) completeStack(error, stack.frames);
  if (!bare) settings().restyle?.(error, bounded(report), place);
  return error;
}

/** Reports a failure. It returns only in the mode `"warn"`. */
export function raise(
  failure: Failure,
  message: Message | undefined,
  args: unknown[],
): void {
  const error = explainFailure(failure, message, args);
  if (!settings().deliver?.(error, failure.mustThrow === true)) throw error;
}

/** Reports the failure of a check that throws in every build. */
export function halt(
  ...[entry, sentence, message, args, values = []]: Parameters<Halt>
): never {
  const error = explainFailure(
    {
      entry,
      actual: values[0],
      sentence: () => format(sentence, values, showArgument),
    },
    message,
    args,
  );
  settings().deliver?.(error, true);
  throw error;
}
