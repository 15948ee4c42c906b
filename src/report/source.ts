import { readQuietly } from "../platform.ts";
import { locate, type SourceLocation, type Trace } from "./error.ts";
import { clip, show } from "./show.ts";
import { activeRedactor } from "./redactor.ts";

const LINES = 12;
const LINES_BEFORE = 60;
const LONGEST_INDENT = 120;

/** Source text on one line, as it would be written there. */
export function oneLine(source: string): string {
  return source.trim().replace(/,\s*\n\s*(?=[)\]])/g, "")
    .replace(/(?<=[(\[])\s*\n\s*|\s*\n\s*(?=[)\].])/g, "")
    .replace(/\s*\n\s*/g, " ");
}

// One report reads its file several times, and a bundle is long.
let lastRead: { file: string; lines: string[] } | undefined;

function linesOf(file: string): string[] | undefined {
  if (lastRead?.file !== file && !/^\w\w+:/.test(file)) {
    const lines = readQuietly(file)?.split("\n");
    lastRead = lines && { file, lines };
  }
  return lastRead?.file === file ? lastRead.lines : undefined;
}

/** The earlier lines of the expression at `location`, such as the start of a chain. */
function sourceBefore({ file, line, column }: SourceLocation): string {
  const lines = linesOf(file)?.slice(0, line) ?? [];
  let text = (lines.pop() ?? "").slice(0, column - 1).slice(-2000);
  for (const earlier of lines.slice(-LINES_BEFORE).reverse()) {
    const code = earlier.replace(/(^|\s)(\/\/.*|\/\*.*\*\/)|^\s*\/?\*.*/g, "");
    const bare = text.replace(/(["'`])(?:\\.|(?!\1).)*\1/g, "");
    const goesOn = /^\s*\??\./.test(bare) || /([(.]|=>|^)\s*$/.test(code) ||
      bare.split(")").length > bare.split("(").length;
    if (!goesOn) break;
    text = `${code}\n${text}`;
  }
  return text;
}

/** The source that leads up to a failure. Inside `has` and `each`, the subject is up to `depth` frames out. */
export function leadUp({ frames, location }: Trace, depth: number): string[] {
  return frames.flatMap((frame) => locate(frame) ?? [])
    .filter(({ file }) => file === location?.file).slice(0, depth + 1)
    .map(sourceBefore);
}

/** The line at `location` up to the end of its call, if the file is readable. A longer lead than `indent` is left out. */
export function sourceAt(
  { file, line, column }: SourceLocation,
  indent: number = LONGEST_INDENT,
): string | undefined {
  const text = linesOf(file)?.slice(line - 1, line - 1 + LINES).join("\n")
    .slice(0, column + 2000);
  if (!text) return undefined;
  const start = column > indent ? column - 1 : 0;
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
  const redactor = activeRedactor();
  if (source.includes("[native code]")) return condition.name;
  return redactor ? redactor.source(source) ?? "its condition" : source;
}
