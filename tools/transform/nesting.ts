// The parser is native and recursive: a stack overflow on a deeply nested source kills the process.
// So a source that may be too deep is first parsed in a child process, `probe.ts`.

import { spawnSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { host } from "../../src/platform.ts";
import { Problem, tooDeep } from "../project/problem.ts";
import type { Parsed } from "./parser.ts";

/** The depth that the parser can handle on the smaller stack of a worker thread. */
const SAFE_DEPTH = 1000;

const BLANKS = /\s+/y, WORD = /[\w$\x80-\uffff]+/y;
/** A string, or a comment after a blank. */
const TEXT =
  /(["'])(?:[^\\\n]|\\.){0,2000}?\1|(?<!\S)(?:\/\/.*|\/\*[^]*?\*\/)/y;
/** Matches after a `}` that ends its statement: a line break, then code that does not continue the statement. */
const ENDS_BLOCK =
  /(?=[\r\n])(?!(?:\s|\/\/.*$|\/\*(?:[^*]|\*(?!\/))*\*\/)*(?:else\b|[^\w\s/@]|\/[^/*]))/my;
const ELSE = /\s*else\b/y;

/**
 * Whether the tree may be deeper than is safe. No node is deeper than the
 * number of tokens before it in the statements and list items around it.
 */
function mayBeTooDeep(source: string): boolean {
  const floors: number[] = [];
  let at = 0, floor = 0, depth = 0, angles = 0;
  function isAt(pattern: RegExp, offset: number): boolean {
    pattern.lastIndex = offset;
    return pattern.test(source);
  }
  function skips(pattern: RegExp): boolean {
    const isThere = isAt(pattern, at);
    if (isThere) at = pattern.lastIndex - 1;
    return isThere;
  }
  // Character by character, since a match object for each token doubled the time of stripping.
  for (; at < source.length && depth + angles <= SAFE_DEPTH; at++) {
    const char = source[at]!;
    if (char === " " || char === "\n") continue;
    if (char === "(" || char === "[" || char === "{") {
      floors.push(floor);
      floor = ++depth;
    } else if (char === ")" || char === "]" || char === "}") {
      depth = floor;
      floor = floors.pop() ?? 0;
      if (char === "}" && isAt(ENDS_BLOCK, at + 1)) depth = floor;
    } else if (char === ";") {
      angles = 0;
      if (!isAt(ELSE, at + 1)) depth = floor;
    } else if (char === ",") {
      // The commas in `A<B, A<B, …` do not end anything.
      if (!angles) depth = floor;
    } else if (skips(WORD) || !skips(TEXT) && !skips(BLANKS)) depth++;
    if (char === "<") angles++;
    else if (char === ">" && angles) angles--;
  }
  return depth + angles > SAFE_DEPTH;
}

/** The output of `probe.ts`. */
export interface Probed extends Pick<Parsed, "errors"> {
  depth: number;
}

/** Throws if a source is too deep to parse here. Returns the syntax errors that the probe found, if it ran. */
export function checkNesting(
  source: string,
  filename: string,
  syntax: string,
): Parsed["errors"] {
  if (source.length < SAFE_DEPTH || !mayBeTooDeep(source)) return [];
  const probe = import.meta.resolve("./probe.ts");
  let ended;
  try {
    ended = spawnSync(process.execPath, [
      ...host().Deno ? ["run", "--allow-all", "--no-config"] : [],
      probe.startsWith("file:") ? fileURLToPath(probe) : probe,
      syntax,
    ], { input: source, encoding: "utf8" });
    if (ended.error && !ended.signal) throw ended.error;
  } catch (error) {
    throw new Problem(
      `${filename}: cannot start the process that tries a deeply nested source: ${error}`,
    );
  }
  const found: Probed | undefined = ended.status === 0
    ? JSON.parse(ended.stdout)
    : undefined;
  if (!found || found.depth > SAFE_DEPTH) throw tooDeep(filename);
  return found.errors;
}
