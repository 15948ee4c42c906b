// The only module that a release build loads, so it imports nothing. It holds
// the error class and the little that `fail` needs to make one in any build.

/** The long form of a {@linkcode Message}. */
export interface MessageOptions {
  /** The text, or a function that makes it on failure. */
  message?: string | (() => string);
  /** Becomes the error's `cause`. */
  cause?: unknown;
  /** Keeps the checked values and the source line out of the error. */
  secret?: boolean;
}

/**
 * What to say on failure: text, a function called only then, or options. When
 * more arguments follow, the text is a format such as `"got %d"`.
 */
export type Message = string | (() => string) | MessageOptions;

/** Where a check was called. */
export interface SourceLocation {
  /** A path for a local file, else a URL. */
  file: string;
  /** Counted from 1. */
  line: number;
  /** Counted from 1. */
  column: number;
  /** The enclosing function, if it has a name. */
  function?: string;
}

/** What an {@linkcode AssertionError} knows beside its message. */
export interface FailureFields {
  /** The name of the check, such as `"assertLess"`. */
  check?: string | undefined;
  /** The value that was checked. */
  actual?: unknown;
  /** What it was checked against. */
  expected?: unknown;
  /** Where the check was called. */
  location?: SourceLocation | undefined;
  /** The keys that lead to the failing part, inside `has` and `each`. */
  path?: PropertyKey[] | undefined;
  /** The kind of contract that was broken. */
  kind?: "precondition" | "postcondition" | "invariant" | undefined;
  /** Who broke the contract. */
  blame?: "caller" | "function" | undefined;
}

const FIELDS = [
  "check",
  "actual",
  "expected",
  "location",
  "path",
  "kind",
  "blame",
] as const;
const BRAND = "falsework.error";
const JSON_VALUES = 200;

/**
 * A failed check. `instanceof` holds across entry points and across copies of
 * the package.
 *
 * @example
 * ```ts
 * import { AssertionError, assertLess } from "@falsework/assert";
 *
 * try {
 *   assertLess(8, 8);
 * } catch (error) {
 *   if (!(error instanceof AssertionError)) throw error;
 *   console.log(error.check, error.actual, error.location?.line);
 * }
 * ```
 */
export class AssertionError extends Error {
  /** The name of the check, such as `"assertLess"`. */
  declare readonly check?: string | undefined;
  /** The value that was checked. */
  declare readonly actual?: unknown;
  /** What it was checked against. */
  declare readonly expected?: unknown;
  /** Where the check was called. */
  declare readonly location?: SourceLocation | undefined;
  /** The keys that lead to the failing part, inside `has` and `each`. */
  declare readonly path?: PropertyKey[] | undefined;
  /** The kind of contract that was broken. */
  declare readonly kind?: FailureFields["kind"];
  /** Who broke the contract. */
  declare readonly blame?: FailureFields["blame"];

  /** Makes an error with the given fields. */
  constructor(message?: string, options?: ErrorOptions & FailureFields) {
    super(message, options);
    // Bundlers rename classes, and Node prints the class's name. Set here, it lets an unused class be dropped.
    Reflect.defineProperty(AssertionError, "name", { value: "AssertionError" });
    // Not enumerable: runtimes print enumerable fields whole, however large.
    const hide = (key: PropertyKey, value: unknown) =>
      Object.defineProperty(this, key, {
        value,
        writable: true,
        configurable: true,
      });
    hide("name", "AssertionError");
    hide(Symbol.for(BRAND), true);
    // The message has the diff. These keep Mocha and Vitest, and Jest, from adding their own.
    hide("showDiff", false);
    hide("operator", "fail");
    for (const field of FIELDS) hide(field, options?.[field]);
  }

  /** Recognises the errors of other copies of the package too. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === AssertionError
      ? Symbol.for(BRAND) in Object(value)
      : Function.prototype[Symbol.hasInstance].call(this, value);
  }

  /** The error as bounded data that `JSON.stringify` always accepts. */
  toJSON(): FailureFields & { name: string; message: string } {
    const json: Record<string, unknown> = {};
    for (const field of FIELDS) json[field] = toData(this[field]);
    return { name: this.name, message: this.message, ...json };
  }
}

function toData(value: unknown): unknown {
  let left = JSON_VALUES;
  const replace = (_key: string, item: unknown): unknown => {
    if (left-- < 0) throw new RangeError();
    if (item instanceof Map || item instanceof Set) return [...item];
    if (item instanceof Error) return `${item.name}: ${item.message}`;
    if (typeof item === "function") return `[Function ${item.name}]`;
    const isLost = typeof item === "number"
      ? !isFinite(item)
      : /^(bigint|symbol)/.test(typeof item) || item instanceof RegExp;
    return isLost ? String(item) : item;
  };
  try {
    const text = JSON.stringify(value, replace);
    return text && text.length > 2000
      ? "[too large]"
      : text && JSON.parse(text);
  } catch {
    return left < 0 ? "[too large]" : "[not JSON]";
  }
}

/** Any function, used only to find its frame on the stack. */
export type Callee = (...args: never[]) => unknown;

/** The name of the frames that `helper` puts on the stack. */
export const HELPER_FRAME = "falsework$helper";

/** The stack from the caller of some function outwards. */
export interface Trace {
  entry: Callee;
  frames: string[];
  location: SourceLocation | undefined;
  /** Whether the call came from inside a `helper`. */
  helped: boolean;
}

/** Runs `run` with stacks of at most `limit` frames, on an engine that has such a limit. */
export function withStackLimit<T>(limit: number, run: () => T): T {
  const before = Reflect.get(Error, "stackTraceLimit");
  if (before === undefined) return run();
  Reflect.set(Error, "stackTraceLimit", limit);
  try {
    return run();
  } finally {
    Reflect.set(Error, "stackTraceLimit", before);
  }
}

/** The stack from the caller of `entry`, or of the outermost `helper`. */
export function trace(entry: Callee): Trace {
  let all: string[] = [];
  try {
    const holder = { stack: "" };
    withStackLimit(50, () => Error.captureStackTrace(holder, entry));
    all = holder.stack.split("\n").filter((line) => /^\s+at |@/.test(line));
  } catch { /* The engine gives no stack, or the program has replaced it. */ }
  const start = all.findLastIndex((line) => line.includes(HELPER_FRAME)) + 1;
  const frames = all.slice(start, start + 10);
  return {
    entry,
    frames,
    location: frames.map(locate).find(Boolean),
    helped: start > 0,
  };
}

/** The place that a line of a stack names, unless it is inside the runtime. */
export function locate(frame: string): SourceLocation | undefined {
  const match =
    /^(?:\s+at (?:async )?(?:(.*?) \()?|(.*?)@)(.+?):(\d+):(\d+)\)?$/.exec(
      frame,
    );
  let file = match?.[3];
  if (!match || !file || /^(ext|node):/.test(file)) return undefined;
  if (file.startsWith("file://")) {
    file = file.replace(/^file:\/\/(\/(?=\w:))?/, "");
    try {
      file = decodeURIComponent(file);
    } catch { /* A bare percent sign: the path was not encoded. */ }
  }
  const name = match[1] ?? match[2];
  return {
    file,
    line: +match[4]!,
    column: +match[5]!,
    ...name && !name.endsWith("<anonymous>") && { function: name },
  };
}

/**
 * An error whose stack starts where `trace` does. Deno prints the source line
 * of an uncaught error's top frame, so one with a secret gets its frames as text.
 */
export function createError(
  message: string,
  options: ErrorOptions & FailureFields,
  { entry, frames, helped }: Trace,
  hidesLine?: boolean,
): AssertionError {
  const error = withStackLimit(0, () => new AssertionError(message, options));
  // Without `captureStackTrace` our frames cannot be removed, so keep the engine's own stack.
  if (!("captureStackTrace" in Error)) return error;
  if (frames.length && !helped && !hidesLine) {
    Error.captureStackTrace(error, entry);
    return error;
  }
  // For a stack set as text, Deno prints the message, then all but the stack's first line.
  const head = "Deno" in globalThis ? message.split("\n", 1)[0] : message;
  error.stack = [`AssertionError: ${head}`, ...frames].join("\n");
  return error;
}

/** Writes control characters as escapes, so that text cannot forge a line. */
export function escapeControls(text: string): string {
  return text.replace(
    // deno-lint-ignore no-control-regex -- `\p{Cc}` would cost start-up time
    /[\0-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (c) =>
      c === "\n"
        ? "\\n"
        : `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Fills `%s`, `%d`, `%o` and the like, then appends the arguments left. */
export function format(
  text: string,
  args: unknown[],
  print: (value: unknown, directive: string) => string,
): string {
  if (!args.length) return text;
  let next = 0;
  const filled = text.replace(
    /%([sdifoOj%])/g,
    (whole, directive: string) =>
      directive === "%"
        ? "%"
        : next < args.length
        ? print(args[next++], directive)
        : whole,
  );
  return [filled, ...args.slice(next).map((arg) => print(arg, "s"))].join(" ");
}

/** Normalises any form of message, and calls a lazy one. It never throws. */
export function readMessage(
  given: Message | undefined,
): { text: string; secret?: boolean | undefined; cause?: unknown } {
  let options = {};
  try {
    options = { secret: (given as MessageOptions | undefined)?.secret };
    const { message, ...rest } = typeof given === "object" && given
      ? given instanceof Error
        ? { message: given.message, cause: given }
        : given
      : { message: given };
    options = rest;
    const text = typeof message === "function" ? message() : message;
    return { ...rest, text: String(text ?? "") };
  } catch {
    return { ...options, text: "(making the message threw)" };
  }
}

/** Fails a check that throws in every build. `values` is its subject, if any. */
export type Halt = (
  entry: Callee,
  sentence: string,
  message: Message | undefined,
  args: unknown[],
  values?: unknown[],
) => never;

/** State that every copy of the package in a program shares. */
export function shared<T extends object>(): Partial<T> {
  const scope = globalThis as Record<symbol, Partial<T>>;
  return scope[Symbol.for("falsework.settings")] ??= {};
}

/** The release build's {@linkcode Halt}. Its message is brief, unless `configure` has installed the full reporter. */
export function halt(...call: Parameters<Halt>): never {
  shared<{ halt: Halt }>().halt?.(...call);
  const [entry, sentence, message, args, values = []] = call;
  const { text, secret, ...cause } = readMessage(message);
  const print = (value: unknown) => {
    const data = secret ? "[secret]" : toData(value);
    return typeof data === "string" ? data : `${JSON.stringify(data)}`;
  };
  const said = [format(text, args, print), format(sentence, values, print)];
  const stack = trace(entry);
  throw createError(
    said.filter(Boolean).map((line) => escapeControls(line.slice(0, 1000)))
      .join("\n  "),
    {
      ...cause,
      check: entry.name,
      actual: secret ? "[secret]" : values[0],
      location: stack.location,
    },
    stack,
    secret,
  );
}
