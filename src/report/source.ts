import { readQuietly, relativePath } from "../platform.ts";
import { locate, type SourceLocation, type Trace } from "./error.ts";
import { clip, show } from "./show.ts";
import { activeRedactor } from "./redactor.ts";

const LINES = 12;
const LINES_BEFORE = 60;
const LONGEST_LEAD = 120;
/** The expression before a method's name, with up to three levels of parentheses. */
const OBJECT =
  /(new )?([\w$#.?!]|\[[^\]]*]|\(([^()]|\(([^()]|\([^()]*\))*\))*\))*\.$|$/;

/** A string, an escape in a RegExp, a line comment, which is captured, a parenthesis or a line's end. */
const TOKEN = /(["'`])(?:\\.|(?!\1).)*\1|\\.|((?<!:)\/\/.*)|[()\n]/g;

/** A place as a report gives it. */
export function showPlace({ file, line, column }: SourceLocation): string {
  return `${relativePath(file)}:${line}:${column}`;
}

/** Source text on one line, as it would be written there. */
export function oneLine(source: string): string {
  return source.replace(TOKEN, (token, _, comment) => comment ? "" : token)
    .trim().replace(/,\s*\n\s*(?=[)\]])/g, "")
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

/** The source of the call at `location`, and the text before it on its line, if the file is readable. */
export function sourceAt(
  { file, line, column }: SourceLocation,
): [call?: string, lead?: string] {
  const text = linesOf(file)?.slice(line - 1, line - 1 + LINES).join("\n")
    .slice(0, column + 2000);
  if (!text) return [];
  // The column points at a method's name, so its object comes before. A very long line is a bundle's, and gives no lead.
  const lead = column > LONGEST_LEAD ? "" : text.slice(0, column - 1);
  let depth = 0, end;
  for (const { 0: token, index } of text.slice(column - 1).matchAll(TOKEN)) {
    if (token === "(") depth++;
    else if (token === ")" ? --depth <= 0 : token === "\n" && !depth) {
      end = column + index;
      break;
    }
  }
  return [oneLine(OBJECT.exec(lead)![0] + text.slice(column - 1, end)), lead];
}

/** A user's condition as it is written, unless that could give away a secret. An explained one gives its `text`. */
export function showCondition(condition: unknown, text?: string): string {
  if (typeof condition !== "function") return show(condition);
  const source = oneLine(
    clip(text ?? Function.prototype.toString.call(condition), 400),
  );
  const redactor = activeRedactor();
  if (source.includes("[native code]")) return condition.name;
  return redactor ? redactor.source(source) ?? "its condition" : source;
}
