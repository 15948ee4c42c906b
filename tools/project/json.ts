// JSON as Deno reads a config: with comments, single quotes, bare keys, and
// extra or missing commas. No library accepts all of that.

import { Problem } from "./problem.ts";

/** A parsed value, and its offsets in the text. */
interface Parsed {
  value: unknown;
  start: number;
  end: number;
  /** An object's members, each with the start of its key. */
  members?: Map<string, Parsed & { keyStart: number }>;
}

const BLANK = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
const STRING = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'/y;
const WORD = /[\p{L}\p{N}_$.+-]+/uy;
const CONSTANTS = new Map([["true", true], ["false", false], ["null", null]]);
const MAX_DEPTH = 512;

function unquote(quoted: string): string {
  return quoted.slice(1, -1).replace(
    /\\(?:u[\da-fA-F]{4}|[^])/g,
    (escape) => escape === "\\'" ? "'" : JSON.parse(`"${escape}"`),
  );
}

/** A Problem that starts with `file:line`, for the line that holds `offset`. */
export function problemAt(
  file: string,
  text: string,
  offset: number,
  why: string,
): Problem {
  const line = text.slice(0, offset).split("\n").length;
  return new Problem(`${file}:${line}: ${why}`);
}

/** The error for a text whose bytes at `offset` were not UTF-8. */
export function notUtf8(file: string, text: string, offset: number): Problem {
  const why = "this line is not UTF-8: save the file as UTF-8";
  return problemAt(file, text, offset, why);
}

/** Whether a JSON value is an object, and not a list or null. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object(value) === value && !Array.isArray(value);
}

function read(text: string, file: string): Parsed | undefined {
  let at = 0;
  const refuse = (why: string) =>
    problemAt(file, text, at, `cannot parse it (${why})`);
  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  }
  function skip(mark: string): boolean {
    take(BLANK);
    return text[at] === mark && !!++at;
  }
  function string(): string | undefined {
    const quoted = take(STRING);
    try {
      return quoted && unquote(quoted);
    } catch {
      throw refuse("a string has an unknown escape");
    }
  }
  function scalar(): unknown {
    const quoted = string();
    if (quoted !== undefined) return quoted;
    const word = take(WORD);
    if (word && CONSTANTS.has(word)) return CONSTANTS.get(word);
    const number = Number(word?.replace(/^[+-]/, "") || NaN);
    if (!Number.isFinite(number)) throw refuse("expected a value");
    return word![0] === "-" ? -number : number;
  }
  function value(depth: number): Parsed {
    if (depth > MAX_DEPTH) throw refuse("it is nested too deeply");
    take(BLANK);
    const start = at;
    if (skip("[")) {
      const items = [];
      for (; !skip("]"); skip(",")) items.push(value(depth + 1).value);
      return { value: items, start, end: at };
    }
    if (!skip("{")) return { value: scalar(), start, end: at };
    const members: Parsed["members"] = new Map();
    for (; !skip("}"); skip(",")) {
      const keyStart = at, key = string() ?? take(WORD);
      if (key === undefined) throw refuse("expected a key");
      if (!skip(":")) throw refuse("expected a colon");
      members.set(key, { ...value(depth + 1), keyStart });
    }
    const entries = [...members].map(([key, { value }]) => [key, value]);
    return { value: Object.fromEntries(entries), start, end: at, members };
  }

  take(BLANK);
  const root = at < text.length ? value(0) : undefined;
  take(BLANK);
  if (at < text.length) throw refuse("expected the end of the file");
  return root;
}

/** The value of a text; nothing if it is blank. It throws a Problem with the file and line. */
export function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return read(text, file)?.value;
  }
}

/**
 * A text with the member at `path` set, or removed if `value` is undefined. A
 * new member goes first, which leaves the others and their comments in place.
 */
export function editJson(
  text: string,
  file: string,
  path: string[],
  value: unknown,
): string {
  // Writing the text back would lose the bytes that were not UTF-8.
  const garbled = text.indexOf("\ufffd");
  if (garbled >= 0) throw notUtf8(file, text, garbled);
  const eol = text.includes("\r\n") ? "\r\n" : "\n";
  const indent = /^[ \t]+(?=["'\w])/m.exec(text)?.[0] ?? "  ";
  const line = (depth: number) => eol + indent.repeat(depth);
  const jsonAt = (depth: number) =>
    JSON.stringify(
      path.slice(depth).reduceRight((inner, key) => ({ [key]: inner }), value),
      null,
      indent,
    ).replaceAll("\n", line(depth));
  const splice = (start: number, end: number, put: string) =>
    text.slice(0, start) + put + text.slice(end);

  let node = read(text, file), depth = 0;
  if (!node) return value === undefined ? text : text + jsonAt(0) + eol;
  for (let member; (member = node.members?.get(path[depth]!)); node = member) {
    if (++depth < path.length || value !== undefined) continue;
    const comma = /^\s*,/.exec(text.slice(member.end))?.[0].length ?? 0;
    const before = text.slice(0, member.keyStart);
    // Removing the last member would leave a trailing comma, which plain JSON refuses.
    const lead = comma ? /\r?\n?[ \t]*$/ : /,?\s*$/;
    return splice(before.search(lead), member.end + comma, "");
  }
  if (value === undefined) return text;
  if (depth === path.length || !node.members) {
    return splice(node.start, node.end, jsonAt(depth));
  }
  const member = `${line(depth + 1)}${JSON.stringify(path[depth])}: ${
    jsonAt(depth + 1)
  }`;
  const inside = node.start + 1;
  return text.slice(inside, node.end - 1).trim()
    ? splice(inside, inside, member + (node.members.size ? "," : ""))
    : splice(inside, node.end - 1, member + line(depth));
}
