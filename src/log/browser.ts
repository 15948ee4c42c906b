import { escapeControls, format } from "../report/error.ts";
import { showArgument } from "../report/show.ts";
import { VALUE_WIDTH } from "./compose.ts";
import type { Level } from "./level.ts";

/** The console method for each level. `console.trace` prints a stack, so `trace` uses `debug`. */
export const METHODS: Record<Level, "debug" | "info" | "warn" | "error"> = {
  trace: "debug",
  debug: "debug",
  info: "info",
  warn: "warn",
  error: "error",
  fatal: "error",
  panic: "error",
};

/** The placeholder for an object. `escapeControls` removes this character from all other text. */
const SLOT = "\0";

/** Escapes `%`, so that text in a console format string consumes no argument. */
export function literal(text: string): string {
  return text.replaceAll("%", "%%");
}

/** The console arguments for a line, with objects passed as `%o` so that DevTools can expand them. */
export function liveArgs(
  label: string,
  origin: string,
  values: unknown[],
): unknown[] {
  const objects: unknown[] = [];
  function print(value: unknown, directive: string): string {
    if (Object(value) !== value) {
      return escapeControls(showArgument(value, directive, VALUE_WIDTH));
    }
    objects.push(value);
    return SLOT;
  }
  const [first, ...rest] = values;
  const message = typeof first === "string"
    ? format(escapeControls(first), rest, print)
    : values.map((value) => print(value, "s")).join(" ");
  const text = literal(escapeControls(origin) + message);
  return [`%s ${text.replaceAll(SLOT, "%o")}`, label, ...objects];
}
