// Other packages' assertions do run in production, so a program may rely on
// them. These are the ones that `also` leaves alone.

import { awaited, type Use } from "../analysis/calls.ts";
import {
  callOf,
  isDiscarded,
  isFunction,
  isNamed,
  memberOf,
  type Node,
  ownNodes,
  type Path,
  stringOf,
  unwrap,
  wrapped,
} from "../analysis/syntax.ts";

const TEST_NAME =
  /(^|[/\\])(__tests__|tests?|spec)[/\\]|(^|[/\\._-])(test|spec|bench)\.[cm]?[jt]sx?$/;
const TEST_TEXT =
  /\bDeno\.test\b|["'](node:test|bun:test|vitest|@jest\/globals|(jsr:)?@std\/testing[^"']*)["']/;
const THROWS =
  /^(fail|unreachable|unimplemented|assertNever|assertUnreachable)$/;
const JUMPS = /^(Return|Break|Continue)Statement$/;
const WANTS_TRUTH = /^(default|strict|assert|ok|invariant)$/;

/** What checks ask of their arguments, by their names without `assert`. */
const VERDICTS: [RegExp, (a: unknown, b: unknown) => boolean][] = [
  [/^(deep)?(strict)?equals?$/i, Object.is],
  [/^not(deep)?(strict)?equals?$/i, (a, b) => a != b],
  [/^false$/i, (a) => !a],
  [/^exists$/i, (a) => a !== null && a !== undefined],
  [/^greater$/i, (a, b) => Number(a) > Number(b)],
  [/^greaterOrEqual$/i, (a, b) => Number(a) >= Number(b)],
  [/^less$/i, (a, b) => Number(a) < Number(b)],
  [/^lessOrEqual$/i, (a, b) => Number(a) <= Number(b)],
  [/^stringIncludes$/i, (a, b) => String(a).includes(String(b))],
  [/^match$/i, (a, b) => b instanceof RegExp && String(a).search(b) >= 0],
];

/** Whether a file is a test, by its name within the project or by its text. */
export function isTestFile(name: string, source: string): boolean {
  return TEST_NAME.test(name) || TEST_TEXT.test(source);
}

/** The value of a literal, in a list; nothing for any other expression. */
function literal(given: Node | undefined): [unknown] | undefined {
  const node = given && unwrap(given);
  if (!node || isNamed(node, "undefined")) return [undefined];
  if (node.type === "Literal") return [node.value];
  if (stringOf(node) !== undefined) return [stringOf(node)];
  if (node.type === "LogicalExpression" && node.operator === "&&") {
    return [literal(node.left), literal(node.right)].find((value) =>
      value && !value[0]
    );
  }
  const inner = node.type === "UnaryExpression" && literal(node.argument);
  if (!inner) return undefined;
  if (node.operator === "!") return [!inner[0]];
  if (node.operator === "-") return [-Number(inner[0])];
  return node.operator === "void" ? [undefined] : inner;
}

/** Whether a call is there to throw, as `assert(false)` is. One on literals counts, unless it is known to pass. */
function alwaysThrows(name: string, { calls: [call] }: Use): boolean {
  if (THROWS.test(name)) return true;
  const first = literal(call!.arguments[0]);
  if (!first) return false;
  if (WANTS_TRUTH.test(name)) return !first[0];
  const second = literal(call!.arguments[1]);
  if (!second && !/False|Exists/.test(name)) return false;
  const passes = VERDICTS.find(([names]) =>
    names.test(name.replace(/^assert/, ""))
  )?.[1];
  return !passes?.(first[0], second?.[0]);
}

/** Whether a call hands the program's own error on, as `ifError(e)` and `assert(ok, new HttpError())` do. */
function throwsGiven(name: string, { calls: [call] }: Use): boolean {
  return name === "ifError" ||
    WANTS_TRUTH.test(name) && call!.arguments[1]?.type === "NewExpression";
}

function stopsErrors(
  { handler, finalizer }: Extract<Node, { type: "TryStatement" }>,
): boolean {
  return !!handler || !!finalizer &&
      ownNodes(finalizer).some(({ type }) => JUMPS.test(type));
}

function hasRejectionHandler(path: Path): boolean {
  const member = memberOf(path), call = member && callOf(member.path);
  return !!call &&
    (member.name === "catch" ||
      member.name === "then" && call.node.arguments.length > 1);
}

/** Whether the code around a call catches what it throws. A callback is taken to run where it is passed. */
function isCaught(path: Path): boolean {
  for (let at = path; at.parent; at = at.parent) {
    const { node } = at.parent;
    if (
      node.type === "TryStatement" && at.key === "block" && stopsErrors(node)
    ) return true;
    if (at.key === "object" && hasRejectionHandler(at)) return true;
    if (isFunction(at.node) && !/^(arguments|callee)$/.test(wrapped(at).key)) {
      return false;
    }
  }
  return false;
}

/** How the program relies on a foreign call, if it does. */
export function reliance(name: string, use: Use): string | undefined {
  if (throwsGiven(name, use)) return "it throws the program's own error";
  if (alwaysThrows(name, use)) return "it always throws";
  if (!isDiscarded(awaited(use))) return "its result is used";
  if (isCaught(use.path)) return "the program catches its failure";
  return undefined;
}
