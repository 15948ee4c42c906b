// `// @build` lines.

import { quietly } from "../cache/store.ts";
import { problemAt } from "../project/json.ts";
import type { Problem } from "../project/problem.ts";
import type { parse } from "../transform/module.ts";

/** The parser is passed in, since it is slow to load and few files need it. */
export type Parse = typeof parse;

const LEADING_COMMENT = /\s*(?:#!.*|\/\*[^]*?\*\/|\/\/(.*))/gy;
/** `@build`, and then only tags joined by operators: not a sentence, a date or a build number. */
const CONDITION =
  /@build(?![\w-])[ \t!(]*[a-z_][\w-]*(?:[ \t)]*(?:&&|\|\|)[ \t!(]*[\w-]+)*[ \t)]*(?=\*+\/|$)/gim;

/** The value of a condition such as `pro && !(windows || trial)`. */
function evaluate(
  condition: string,
  tags: Set<string>,
  problem: (why: string) => Problem,
): boolean {
  const tokens = condition.match(/&&|\|\||[\w-]+|\S/g) ?? [];
  const refuse = (wanted: string) =>
    problem(
      `malformed @build line: expected ${wanted}, but found ${
        tokens[0] ? `"${tokens[0]}"` : "its end"
      }`,
    );
  const take = (token: string) => tokens[0] === token && !!tokens.shift();
  if (tokens.length > 1000) throw problem("the @build line is too long");

  function operand(): boolean {
    if (take("!")) return !operand();
    if (take("(")) {
      const value = any();
      if (!take(")")) throw refuse('")"');
      return value;
    }
    if (!/^\w/.test(tokens[0] ?? "")) throw refuse("a tag");
    return tags.has(tokens.shift()!);
  }
  function all(): boolean {
    let value = operand();
    while (take("&&")) value = operand() && value;
    return value;
  }
  function any(): boolean {
    let value = all();
    while (take("||")) value = all() || value;
    return value;
  }
  const value = any();
  if (tokens.length) throw refuse('"&&" or "||"');
  return value;
}

/** A comment's text up to the offset `at`, if `at` starts a line of that comment and is outside a fenced example. */
function commentBefore(
  source: string,
  at: number,
  file: string,
  parse: Parse,
): string | undefined {
  // The host reports a syntax error.
  const comments = quietly(() => parse(source, file).comments);
  const comment = comments?.find(({ start, end }) => start < at && at < end);
  const before = comment && source.slice(comment.start, at);
  const startsLine = before &&
    /(^\/[/*][/*!]*|\n[ \t]*\**)[ \t]*$/.test(before) &&
    before.split("```").length % 2 === 1;
  return startsLine ? before : undefined;
}

/** Whether a source's `// @build` lines are all true. A misplaced one would be ignored, so it is an error or a warning. */
export function meetsConditions(
  source: string,
  tags: Set<string>,
  file: string,
  parse: Parse,
): boolean {
  const used = new Set<number>();
  let isMet = true;
  for (const match of source.matchAll(LEADING_COMMENT)) {
    const condition = /^\s*@build(?![\w-])(.*)/.exec(match[1] ?? "")?.[1];
    if (condition === undefined) continue;
    const at = source.indexOf("@build", match.index);
    const problem = (why: string) => problemAt(file, source, at, why);
    isMet = evaluate(condition, tags, problem) && isMet;
    used.add(at);
  }
  for (const { 0: text, index } of source.matchAll(CONDITION)) {
    const before = !used.has(index) &&
      commentBefore(source, index, file, parse);
    if (!before) continue;
    const problem = problemAt(
      file,
      source,
      index,
      `@build has no effect here: write \`// ${text.trim()}\` as a line comment at the top of the file, above every import and directive`,
    );
    // A banner may give the id of a build, as in `@build abc123f`.
    if (before.startsWith("//") && !/\d/.test(text)) throw problem;
    console.warn("%s", `falsework: ${problem.message}`);
  }
  return isMet;
}
