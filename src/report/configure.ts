import { exit, host, wantsColour } from "../platform.ts";
import type { AssertionError } from "./error.ts";
import { halt } from "./failure.ts";
import { redaction } from "./redact_setting.ts";
import { type Settings, settings, type Unset } from "./settings.ts";
import { show } from "./show.ts";
import { reportOf } from "./thrown.ts";

/** The options of {@linkcode configure}. One that is left out keeps its value. */
export interface ReportOptions {
  /**
   * What a failure does. `"throw"` is the default. `"warn"` prints once per
   * call site and goes on. `"abort"` prints and exits with 1, past any `catch`.
   */
  mode?: "throw" | "warn" | "abort" | undefined;
  /** Sees each failure before it is thrown or printed. */
  onFailure?: ((error: AssertionError) => unknown) | undefined;
  /** Hides every value (`true`), or the values under matching key names. */
  redact?: boolean | RegExp | undefined;
  /**
   * The form of the error's message. `"brief"` is one line, with the whole report in `stack`.
   * It is the default where `NODE_ENV` is `production`, unless the build is a debug one. Elsewhere `"full"` is.
   */
  format?: "full" | "brief" | "line" | "json" | undefined;
  /**
   * An equality for types that you do not own. It is asked about each pair of
   * objects, and `undefined` leaves the pair to the usual rules. `equal`
   * compares their parts.
   */
  equals?:
    | ((
      a: object,
      b: object,
      equal: (a: unknown, b: unknown) => boolean,
    ) => boolean | undefined)
    | undefined;
}

interface State extends Settings {
  options: ReportOptions;
  warned: Set<string>;
  /** Set while `onFailure` runs, so that its own failures do not call it. */
  observing: boolean;
}

const state: () => Unset<State> = settings;

function framesOf(error: AssertionError): string {
  return error.stack?.match(/\n( {4}at |\S*@).*/g)?.join("") ?? "";
}

function print(error: AssertionError): void {
  const format = state().options?.format ?? "full";
  if (format === "json") return host().console?.error("%s", error.message);
  const text = format === "line"
    ? `${error}`
    : `AssertionError: ${reportOf(error)}${framesOf(error)}`;
  host().console?.error(
    "%s",
    wantsColour()
      ? text.replace(/^AssertionError|^ {4}- .*/gm, "\x1b[31m$&\x1b[39m")
        .replace(/^ {4}\+ .*/gm, "\x1b[32m$&\x1b[39m")
      : text,
  );
}

function observe(error: AssertionError): void {
  const current = state();
  const complain = (thrown: unknown) =>
    host().console?.error(
      "%s",
      `falsework: onFailure threw ${
        current.options?.redact ? "an error" : show(thrown)
      }`,
    );
  current.observing = true;
  try {
    const result = current.options?.onFailure?.(error);
    if (result instanceof Promise) {
      observer[OBSERVER_FRAME](result).catch(complain);
    }
  } catch (thrown) {
    complain(thrown);
  } finally {
    current.observing = false;
  }
}

// `observing` is off again after an `await` in `onFailure`. Awaiting the handler from a
// function of this name puts the name on the async stack, where `deliver` finds it.
const OBSERVER_FRAME = "falsework$observer";

const observer = {
  [OBSERVER_FRAME]: async (result: Promise<unknown>) => await result,
};

function deliver(error: AssertionError, mustThrow: boolean): boolean {
  const { options, observing, collecting, warned } = state();
  if (observing || collecting === "silent") return false;
  if (error.stack?.includes(OBSERVER_FRAME)) return false;
  observe(error);
  if (collecting) return false;
  if (options?.mode === "abort") {
    print(error);
    exit(1);
  }
  if (options?.mode !== "warn" || mustThrow) return false;
  const site = JSON.stringify(error.location ?? error.message);
  if (!warned?.has(site)) print(error);
  warned?.add(site);
  return true;
}

function restyle(error: AssertionError, lines: string[], place: string): void {
  const frames = framesOf(error);
  const summary = lines.map((line) => line.trim());
  const end = summary.findIndex((line) => line.startsWith("Diff ("));
  error.message = summary.slice(0, end < 0 ? undefined : end).join("; ")
    .replaceAll(":; ", ": ") + (place && ` (${place})`);
  if (state().options?.format === "json") {
    const json = { ...error.toJSON(), message: error.message.slice(0, 2000) };
    Object.defineProperty(error, "toJSON", { value: () => json });
    error.message = JSON.stringify(json);
  }
  error.stack = `${error}${frames}`;
}

function oneOf(name: string, value: unknown, allowed: string[]): void {
  if (value === undefined || allowed.includes(value as string)) return;
  throw new TypeError(
    `Cannot configure ${name}: ${show(value)} is not one of ${
      allowed.join(", ")
    }`,
  );
}

/**
 * Sets how failures are reported, for every copy of the package in this thread.
 * An option that is left out keeps its value; `undefined` resets it.
 *
 * @example
 * ```ts
 * import { configure } from "@falsework/assert/report";
 *
 * configure({
 *   redact: /password|token/i,
 *   onFailure: (error) => console.error(JSON.stringify(error)),
 * });
 * ```
 */
export function configure(options: ReportOptions): void {
  const current = state();
  const next = { ...current.options, ...options };
  const { mode, format, redact, onFailure } = next;
  oneOf("mode", mode, ["throw", "warn", "abort"]);
  oneOf("format", format, ["full", "brief", "line", "json"]);
  if (redact && redact !== true && !(redact instanceof RegExp)) {
    throw new TypeError("Cannot configure redact: it takes true or a RegExp");
  }
  if (onFailure && typeof onFailure !== "function") {
    throw new TypeError("Cannot configure onFailure: it takes a function");
  }
  if (next.equals !== undefined && typeof next.equals !== "function") {
    throw new TypeError("Cannot configure equals: it takes a function");
  }
  current.options = next;
  current.equals = next.equals;
  current.deliver = deliver;
  current.halt = halt;
  current.veil = redact ? (exposure) => redaction(redact, exposure) : undefined;
  current.restyle = format === "line" || format === "json"
    ? restyle
    : undefined;
  if ("mode" in options) current.warned = new Set();
}
