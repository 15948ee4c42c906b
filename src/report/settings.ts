import { isVariable } from "../platform.ts";
import { type AssertionError, type Halt, shared } from "./error.ts";

/** A verdict on two objects, or `undefined` to leave them to the usual rules. `equal` compares their parts. */
export type Equals = (
  a: object,
  b: object,
  equal: (a: unknown, b: unknown) => boolean,
) => boolean | undefined;

/** The form of an error's message. */
type Format = "full" | "brief" | "line" | "json";

/** Decides what one report must not show. */
export interface Redactor {
  /** What stands in for a hidden value. */
  mask: string;
  /** Whether every value is hidden. */
  all?: boolean;
  /** Searches a value for more secrets before it is printed, such as an error that a check caught. */
  meet?(value: unknown): void;
  /** Whether `value`, found under `key`, is hidden. */
  hides(value: unknown, key?: unknown): boolean;
  /** Whether the value of the expression `label` may be shown, as far as `hides` allows. */
  showsRow?(label: string, value: unknown): boolean;
  /** A value that is safe to keep in a field of the error. */
  field(value: unknown): unknown;
  /** The cause that a caller named, as the error may keep it. */
  cause(value: unknown): unknown;
  /** Whether a user's text holds a hidden name. */
  mentions(text: string): boolean;
  /** Whether a user's text holds a hidden name together with its value. */
  spells(text: string): boolean;
  /** Free text, without the hidden values that it may quote. */
  text(text: string): string;
  /** Source text, or nothing if it may spell out a hidden value. */
  source(text: string): string | undefined;
}

/** What a {@linkcode Redactor} is made from. */
export interface Exposure {
  /** The values that the report is about. */
  values: unknown[];
  /** The keys under which the subject was found. */
  keys: unknown[];
  /** The call as written, and other source that tells what the values are. */
  sources?: (string | undefined)[];
  /** The `sources` joined, for a copy of the package's first release, which knows only this field. */
  source?: string;
}

/**
 * What `configure` and `check` have set. The reporter only calls these, so a
 * program that never configures does not carry their code.
 */
export interface Settings {
  /** Takes a failure, and returns true if the program goes on without a throw. */
  deliver(error: AssertionError, mustThrow: boolean): boolean;
  /** Makes the redactor for one report. Copies of other versions know it by this key. */
  veil(exposure: Exposure): Redactor;
  /** Rewrites a finished error in another format. */
  restyle(error: AssertionError, lines: string[], place: string): void;
  /** The reporter, for the release build's `fail` and its like. */
  halt: Halt;
  /** The user's equality, asked about every pair of objects. */
  equals: Equals | undefined;
  /** What `configure` was given. */
  options: { format?: Format | undefined };
  /** Set by the debug build as it loads. */
  tier: string;
  /** Set while failures are collected: they throw whatever the mode. */
  collecting: "observed" | "silent";
}

/** `T` with any of its fields missing or reset. */
export type Unset<T> = { [K in keyof T]?: T[K] | undefined };

/** The settings of this program. */
export const settings: () => Unset<Settings> = shared;

/** Whether a failure's message is to be brief. By default it is in production, where a server may send it to a client. */
export function isBrief(): boolean {
  const { options, tier } = settings();
  return options?.format
    ? options.format === "brief"
    : !tier && isVariable("NODE_ENV", "production") &&
      !isVariable("FALSEWORK_BUILD", "debug");
}

/** The redactor that `configure` asked for. One from a copy of the first release lacks three methods. */
export function configuredRedactor(exposure: Exposure): Redactor | undefined {
  const made = settings().veil?.({
    ...exposure,
    source: exposure.sources?.join(" ") ?? "",
  });
  if (!made || "cause" in (made as object)) return made;
  const spells = (text: string) => !made.all && made.hides(text);
  return { ...made, cause: made.field, mentions: spells, spells };
}

/** Runs `run` with failures thrown. `onFailure` sees them unless `silent`. */
export function collect<T>(how: Settings["collecting"], run: () => T): T {
  const current = settings();
  const before = current.collecting;
  current.collecting = before === "silent" ? before : how;
  try {
    return run();
  } finally {
    current.collecting = before;
  }
}
