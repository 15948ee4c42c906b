// The parser is native and recursive: too deep a source ends the whole process.
// So a source that may be deep is first parsed in a process of its own.

import { spawnSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { host } from "../../src/platform.ts";
import { Problem } from "../project/problem.ts";
import type { Parsed } from "./parser.ts";

/** The levels that the parser can take on the smaller stack of a thread. */
const SAFE_DEPTH = 1000;

const SEPARATOR = 1,
  OPENER = 2,
  CLOSER = 3,
  QUOTE = 4,
  SLASH = 5,
  OPERATOR = 6,
  WORD = 7;
const CLASSES = Uint8Array.from(
  { length: 128 },
  (_, code) =>
    [/[,;]/, /[([{]/, /[)\]}]/, /["']/, /\//, /[!-#%-/:-@^`|~]/, /[\w$]/]
      .findIndex((pattern) => pattern.test(String.fromCharCode(code))) + 1,
);
const QUOTED = /(["'])(?:[^\\\n]|\\.){0,2000}?\1/y;
const CONTINUES =
  /(?:\s|\/\/.*$|\/\*(?:[^*]|\*(?!\/))*\*\/)*(?:else\b|[^\w\s/@]|\/[^/*])/my;
const ELSE = /\s*else\b/y;

function matchesAt(pattern: RegExp, source: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(source);
}

/**
 * Whether the tree may be deeper than is safe. No node is deeper than the
 * number of tokens before it in the statements and list items around it.
 */
function mayBeTooDeep(source: string): boolean {
  const floors: number[] = [];
  let floor = 0, depth = 0, angles = 0, last = 0;
  for (let i = 0; i < source.length; i++) {
    const code = source.charCodeAt(i), kind = code < 128 ? CLASSES[code] : WORD;
    if (kind === WORD) {
      if (last !== WORD) depth++;
    } else if (kind === OPERATOR) {
      depth++;
      // The commas in `A<B, A<B, …` do not end anything.
      if (code === 60) angles++;
      else if (code === 62 && angles) angles--;
    } else if (kind === OPENER) {
      floors.push(floor);
      floor = ++depth;
    } else if (kind === CLOSER) {
      depth = floor;
      floor = floors.pop() ?? 0;
      if (
        code === 125 && source.charCodeAt(i + 1) < 32 &&
        !matchesAt(CONTINUES, source, i + 1)
      ) depth = floor;
    } else if (kind === SEPARATOR) {
      if (code === 59) angles = 0;
      if (!angles && !(code === 59 && matchesAt(ELSE, source, i + 1))) {
        depth = floor;
      }
    } else if (kind === QUOTE) {
      if (matchesAt(QUOTED, source, i)) i = QUOTED.lastIndex - 1;
    } else if (kind === SLASH) {
      const next = source[i + 1];
      const end = last
        ? -1
        : source.indexOf(next === "/" ? "\n" : next === "*" ? "*/" : "", i + 2);
      if (end > i + 2) i = end;
      else depth++;
    }
    if (depth + angles > SAFE_DEPTH) return true;
    last = kind!;
  }
  return false;
}

/** What the other process found. */
export interface Probed extends Pick<Parsed, "errors"> {
  depth: number;
}

/** The refusal of a source that is too deep. */
export function tooDeep(filename: string): Problem {
  return new Problem(`${filename}: it is nested too deeply for the parser`);
}

/** Throws if a source is too deep to parse here. It gives the syntax errors that it met. */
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
