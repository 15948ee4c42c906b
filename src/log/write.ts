import { exit, host, isBrowser, wantsColour } from "../platform.ts";
import {
  type Callee,
  createError,
  escapeControls,
  shared,
  trace,
} from "../report/error.ts";
import { settings } from "../report/settings.ts";
import { literal, liveArgs, METHODS } from "./browser.ts";
import { compose, evaluated } from "./compose.ts";
import type { Level } from "./level.ts";
import type { LogOptions } from "./types.ts";

const COLOURS: Record<Level, number> = {
  trace: 90,
  debug: 36,
  info: 32,
  warn: 33,
  error: 31,
  fatal: 35,
  panic: 35,
};

/** The options, which every copy of the package shares. */
export function logOptions(): LogOptions {
  return shared<{ log: LogOptions }>().log ??= {};
}

/** One call of a log function. */
interface Call {
  entry: Callee;
  level: Level;
  channel: string | undefined;
  caller: string | undefined;
  values: unknown[];
}

function originOf({ channel, caller }: Call): string {
  return `${channel ? `[${channel}] ` : ""}${caller ? `${caller}: ` : ""}`;
}

function textOf(call: Call, message: string, frames: string[]): string {
  return [originOf(call) + message, ...frames].map(escapeControls)
    .join("\n    ");
}

function lineOf(call: Call, { format, output }: LogOptions): string {
  const { entry, level, channel, caller, values } = call;
  const { message, stack: frames } = compose(entry, values);
  const time = new Date().toISOString();
  if (format === "json") {
    const stack = frames.join("\n") || undefined;
    return JSON.stringify({ time, level, channel, caller, message, stack });
  }
  const label = level.toUpperCase().padEnd(5);
  return [
    time,
    !output && wantsColour()
      ? `\x1b[${COLOURS[level]}m${label}\x1b[39m`
      : label,
    textOf(call, message, frames),
  ].join(" ");
}

/** The arguments for a browser's console, which shows the time itself. */
function consoleArguments(call: Call, options: LogOptions): unknown[] {
  if (options.format === "json") return ["%s", lineOf(call, options)];
  const label = call.level.toUpperCase();
  if (!settings().veil) return liveArgs(label, originOf(call), call.values);
  // With redaction on, pass only text: DevTools would expand an object and show its secrets.
  const { message, stack } = compose(call.entry, call.values);
  return [`%s ${literal(textOf(call, message, stack))}`, label];
}

/** Writes one line for a call of `entry`, then ends the program or throws if its level does. */
export function write(
  entry: Callee,
  level: Level,
  channel: string | undefined,
  given: unknown[],
): void {
  const options = logOptions(), values = evaluated(given);
  const caller = options.caller
    ? trace(entry).location?.function ?? "(top level)"
    : undefined;
  const call = { entry, level, channel, caller, values };
  if (options.output) options.output(lineOf(call, options));
  else if (!isBrowser()) host().console?.error("%s", lineOf(call, options));
  else host().console?.[METHODS[level]](...consoleArguments(call, options));

  if (level === "fatal") exit(1);
  if (level === "fatal" || level === "panic") {
    const stack = trace(entry);
    throw createError(
      escapeControls(compose(entry, values).message),
      { check: level, location: stack.location },
      stack,
      !!settings().veil,
    );
  }
}
