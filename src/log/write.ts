import { exit, wantsColour } from "../platform.ts";
import {
  createError,
  type Entry,
  escapeControls,
  format,
  shared,
  trace,
} from "../report/error.ts";
import { settings } from "../report/settings.ts";
import { show, showArgument } from "../report/show.ts";
import { behind, fullVeil } from "../report/veil.ts";
import type { Level } from "./level.ts";
import type { LogOptions } from "./types.ts";

const VALUE_WIDTH = 4000;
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

function compose(given: unknown[]): string {
  const values = [...given];
  try {
    if (typeof values[0] === "function") values[0] = values[0]();
  } catch (error) {
    values[0] = `(making the message threw ${show(error)})`;
  }
  let veil = settings().veil?.({ values, keys: [], source: "" });
  let text = values.length ? "%s" : "";
  const [first] = values;
  if (typeof first === "string") {
    // A first string is the format, unless it spells out a hidden key. Then it
    // is data, or else its arguments are that key's values.
    if (!veil || veil.all || !veil.hides(first)) {
      text = values.shift() as string;
    } else if (values.length > 1 && first.includes("%")) {
      text = values.shift() as string;
      veil = fullVeil(veil.mask, values);
    }
  }
  return behind(
    veil,
    () =>
      format(
        text,
        values,
        (value, directive) => showArgument(value, directive, VALUE_WIDTH),
      ),
  );
}

/** Writes one line for a call of `entry`, then ends the program or throws if its level does. */
export function write(
  entry: Entry,
  level: Level,
  channel: string | undefined,
  values: unknown[],
): void {
  const options = logOptions();
  const message = compose(values);
  const time = new Date().toISOString();
  const caller = options.caller
    ? trace(entry).location?.function ?? "(top level)"
    : undefined;
  const label = level.toUpperCase().padEnd(5);
  const line = options.format === "json"
    ? JSON.stringify({ time, level, channel, caller, message })
    : [
      time,
      !options.output && wantsColour()
        ? `\x1b[${COLOURS[level]}m${label}\x1b[39m`
        : label,
      escapeControls(
        `${channel ? `[${channel}] ` : ""}${
          caller ? `${caller}: ` : ""
        }${message}`,
      ),
    ].join(" ");
  if (options.output) options.output(line);
  else console.error("%s", line);

  if (level === "fatal") exit(1);
  if (level === "fatal" || level === "panic") {
    const stack = trace(entry);
    throw createError(
      escapeControls(message),
      { check: level, location: stack.location },
      stack,
    );
  }
}
