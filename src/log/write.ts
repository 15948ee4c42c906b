import { exit, wantsColour } from "../platform.ts";
import {
  createError,
  type Entry,
  escapeControls,
  shared,
  trace,
} from "../report/error.ts";
import { compose } from "./compose.ts";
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

/** Writes one line for a call of `entry`, then ends the program or throws if its level does. */
export function write(
  entry: Entry,
  level: Level,
  channel: string | undefined,
  values: unknown[],
): void {
  const options = logOptions();
  const { message, stack: frames } = compose(entry, values);
  const time = new Date().toISOString();
  const caller = options.caller
    ? trace(entry).location?.function ?? "(top level)"
    : undefined;
  const label = level.toUpperCase().padEnd(5);
  const line = options.format === "json"
    ? JSON.stringify({
      time,
      level,
      channel,
      caller,
      message,
      stack: frames.join("\n") || undefined,
    })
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
    ].join(" ") + frames.map((frame) =>
      `\n    ${escapeControls(frame)}`
    ).join("");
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
