import { escapeControls, format } from "../report/error.ts";
import { showArgument } from "../report/show.ts";
import { VALUE_WIDTH } from "./compose.ts";
import type { Level } from "./level.ts";

/** The method by which a browser files each level. Its `trace` is no level: it prints a stack. */
export const METHODS: Record<Level, "debug" | "info" | "warn" | "error"> = {
  trace: "debug",
  debug: "debug",
  info: "info",
  warn: "warn",
  error: "error",
  fatal: "error",
  panic: "error",
};

/** Stands for an object. Escaped text cannot hold it. */
const SLOT = "\0";

/** Text as part of a console's format, where it must take no argument. */
export function literal(text: string): string {
  return text.replaceAll("%", "%%");
}

/** The arguments by which a console shows a line with its objects themselves, to be opened. */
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
