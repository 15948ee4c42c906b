// The arguments that the `explain` transform adds to a call. The first is a constant string, so a
// passing check allocates nothing. A condition's values follow it: an array if the condition
// failed, or, for a lazy condition, a function that returns the array.

import { pathKey } from "../platform.ts";
import type { SourceLocation } from "./error.ts";
import { clip, show } from "./show.ts";
import { oneLine } from "./source.ts";
import { activeRedactor } from "./redactor.ts";

/** Starts the constant. The JSON of a {@linkcode Recorded} follows. */
export const SITE_MARK = "@falsework-site:";

/** The value of an expression that was not evaluated. */
export const SKIPPED = "@falsework-skipped";

/** A call, and where in its text each shown expression starts and ends. */
export type Recorded = [
  file: string,
  line: number,
  column: number,
  text: string,
  ...parts: [number, number][],
];

/** A call as it was written. */
export interface Site extends SourceLocation {
  text: string;
  /** The expressions that were evaluated, with their values. */
  rows: [string, unknown][];
}

/** Where the arguments that `explain` added start, or the number of arguments. */
export function siteIndex(args: unknown[]): number {
  const at = args.findLastIndex((arg) =>
    typeof arg === "string" && arg.startsWith(SITE_MARK)
  );
  return at < 0 || at < args.length - 2 ? args.length : at;
}

/** The site among a check's last arguments, if there is one. */
export function readSite(args: unknown[]): Site | undefined {
  const [tag, given] = args.slice(siteIndex(args));
  if (tag === undefined) return undefined;
  try {
    const [file, line, column, text, ...parts]: Recorded = JSON.parse(
      (tag as string).slice(SITE_MARK.length),
    );
    const values: unknown[] = typeof given === "function"
      ? given()
      : given || [];
    const rows = values.map((
      value,
      i,
    ): [string, unknown] => [oneLine(text.slice(...parts[i]!)), value])
      .filter(([label, value]) => label && value !== SKIPPED);
    return { file, line, column, text: oneLine(text), rows };
  } catch {
    return undefined;
  }
}

/** The aligned lines of a site's values, without those that say nothing new. */
export function describeRows({ rows }: Site): string[] {
  const redactor = activeRedactor();
  const shown = rows.map((
    [label, value],
  ): [string, string] => [
    clip(label, 60),
    redactor && !redactor.showsRow?.(label, value)
      ? redactor.mask
      : show(value),
  ])
    .filter(([label, value]) => label !== value);
  const width = Math.max(...shown.map(([label]) => label.length));
  return [
    ...new Set(
      shown.map(([label, value]) => `  ${label.padEnd(width)}  => ${value}`),
    ),
  ];
}

/**
 * Merges a site's location with the stack's. The stack has the function name, the full path and
 * the line of a chain's step, but in a bundle or a browser it names another file.
 */
export function locateSite(
  { file, line, column, text }: Site,
  found: SourceLocation | undefined,
  isChain: boolean,
): SourceLocation {
  // Jest's source maps name a frame after the function that it calls.
  const { function: name, ...unnamed } = found ?? { file, line, column };
  const callee = text.split("(", 1)[0]!.split(".").at(-1);
  const frame = name?.split(".").at(-1) === callee ? unnamed : found;
  const agrees = frame && !/^\w\w+:/.test(frame.file) &&
    pathKey(`/${frame.file}`)
      .endsWith(pathKey(`/${file.replace(/^(\.{0,2}\/)+/, "")}`));
  if (!agrees) return { ...frame, file, line, column };
  return isChain ? frame : { ...frame, line, column };
}
