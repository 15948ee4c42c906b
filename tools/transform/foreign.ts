// Other packages' assertions do run in production, so a program may lean on
// them. These are the ones that `also` leaves alone.

import type { Use } from "../analysis/calls.ts";
import { type Node, unwrap } from "../analysis/syntax.ts";

const TEST_NAME =
  /(^|[/\\])(__tests__|tests?|spec)[/\\]|(^|[/\\._-])(test|spec|bench)\.[cm]?[jt]sx?$/;
const TEST_TEXT =
  /\bDeno\.test\b|["'](node:test|bun:test|vitest|@jest\/globals|(jsr:)?@std\/testing[^"']*)["']/;
const THROWS =
  /^(fail|unreachable|unimplemented|assertNever|assertUnreachable)$/;
const WANTS_TRUTH = /^(default|strict|assert|ok|invariant)$/;

/** Whether a file is a test, by its name within the project or by its text. */
export function isTestFile(name: string, source: string): boolean {
  return TEST_NAME.test(name) || TEST_TEXT.test(source);
}

/** The value of a literal, in a list; nothing for any other expression. */
function literal(given: Node | undefined): [unknown] | undefined {
  const node = given && unwrap(given);
  if (!node || node.type === "Identifier" && node.name === "undefined") {
    return [undefined];
  }
  if (node.type === "Literal") return [node.value];
  if (node.type === "TemplateLiteral" && !node.expressions.length) {
    return [node.quasis[0].value.cooked];
  }
  if (node.type === "LogicalExpression" && node.operator === "&&") {
    return [literal(node.left), literal(node.right)].find((value) =>
      value && !value[0]
    );
  }
  const inner = node.type === "UnaryExpression" && literal(node.argument);
  if (!inner) return undefined;
  return node.operator === "!"
    ? [!inner[0]]
    : node.operator === "void"
    ? [undefined]
    : inner;
}

/** Whether a foreign call is there to throw, as `assert(false)` is. One on nothing but literals counts. */
export function alwaysThrows(name: string, { calls: [call] }: Use): boolean {
  if (THROWS.test(name)) return true;
  const first = literal(call.arguments[0]);
  if (WANTS_TRUTH.test(name)) return !!first && !first[0];
  return !!first &&
    (/False|Exists|ifError/.test(name) || !!literal(call.arguments[1]));
}
