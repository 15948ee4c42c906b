import { readQuietly } from "../platform.ts";
import type { SourceLocation } from "./error.ts";

import { clip, show } from "./show.ts";
import { activeVeil } from "./veil.ts";

const LINES = 12;
const LONGEST_INDENT = 120;

/** Source text on one line, as it would be written there. */
export function oneLine(source: string): string {
  return source.trim().replace(/,\s*\n\s*(?=[)\]])/g, "")
    .replace(/(?<=[(\[])\s*\n\s*|\s*\n\s*(?=[)\].])/g, "")
    .replace(/\s*\n\s*/g, " ");
}

/** The line at `location` up to the end of its call, if the file is readable. */
export function sourceAt(
  { file, line, column }: SourceLocation,
): string | undefined {
  if (/^\w\w+:/.test(file)) return undefined;
  const text = readQuietly(file)?.split("\n", line - 1 + LINES).slice(line - 1)
    .join("\n").slice(0, column + 2000);
  if (!text) return undefined;
  const start = column > LONGEST_INDENT ? column - 1 : 0;
  const tokens = /[()\n]|(["'`])(?:\\.|(?!\1).)*\1/g;
  tokens.lastIndex = column - 1;
  let depth = 0;
  for (let token; (token = tokens.exec(text));) {
    if (token[0] === "(") depth++;
    else if (token[0] === ")" ? --depth <= 0 : token[0] === "\n" && !depth) {
      return oneLine(text.slice(start, tokens.lastIndex));
    }
  }
  return oneLine(text.slice(start));
}

/** A user's condition as it is written, unless that could give away a secret. */
export function showCondition(condition: unknown): string {
  if (typeof condition !== "function") return show(condition);
  const source = oneLine(
    clip(Function.prototype.toString.call(condition), 400),
  );
  const veil = activeVeil();
  if (source.includes("[native code]")) return condition.name;
  return veil ? veil.source(source) ?? "its condition" : source;
}
