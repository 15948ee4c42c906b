import { Problem } from "../project/problem.ts";

/** The value of a condition such as `pro && !(windows || trial)`. */
function evaluate(
  condition: string,
  tags: Set<string>,
  where: string,
): boolean {
  const tokens = condition.match(/&&|\|\||[\w-]+|\S/g) ?? [];
  const refuse = (wanted: string) =>
    new Problem(
      `${where}: malformed @build line: expected ${wanted}, but found ${
        tokens[0] ? `"${tokens[0]}"` : "its end"
      }`,
    );
  const take = (token: string) => tokens[0] === token && !!tokens.shift();
  if (tokens.length > 1000) {
    throw new Problem(`${where}: the @build line is too long`);
  }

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

/** Whether every `// @build` line among the comments that lead a source holds. */
export function conditionHolds(
  source: string,
  tags: Set<string>,
  file: string,
): boolean {
  let holds = true;
  for (const match of source.matchAll(/\s*(?:#!.*|\/\*[^]*?\*\/|\/\/(.*))/gy)) {
    const condition = /^\s*@build(?![\w-])(.*)/.exec(match[1] ?? "")?.[1];
    if (condition === undefined) continue;
    const line =
      source.slice(0, match.index + match[0].length).split("\n").length;
    holds = evaluate(condition, tags, `${file}:${line}`) && holds;
  }
  return holds;
}
