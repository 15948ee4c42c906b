// Detects code that relies on an assertion throwing, which it does not do in a release build.
// A foreign assertion works unless it is stripped, so it is kept on any suspicion. Our checks are empty
// in a release either way, so they only get a warning, and only when the reliance is certain.

import { isAbsolute } from "node:path";
import { shown } from "../project/files.ts";
import { awaited, isDebugOnly, kindOf, type Use } from "./calls.ts";
import { lastName } from "./receivers.ts";
import {
  calleeName,
  callOf,
  isDiscarded,
  isFunction,
  isNamed,
  keyOf,
  memberOf,
  type Node,
  ownNodes,
  type Path,
  stringOf,
  truthOf,
  unwrap,
  wrapped,
} from "./syntax.ts";

const TEST_NAME =
  /(^|[/\\])(__tests__|tests?|spec)[/\\]|(^|[/\\._-])(test|spec|bench)\.[cm]?[jt]sx?$/;
const TEST_TEXT =
  /\bDeno\.test\b|["'](node:test|bun:test|vitest|@jest\/globals|(jsr:)?@std\/testing[^"']*)["']/;
const THROWS =
  /^(fail|unreachable|unimplemented|assertNever|assertUnreachable)$/;
const JUMPS = /^(Return|Break|Continue)Statement$/;
const TESTS_TRUTHY =
  /^(default|strict|ok|requires|ensures)$|(assert(True)?|invariant)$/i;
const ENDS_PROGRAM = /^(exit|reject)$/;
const TAKES_ERROR = /^(next|callback|cb|done)$/;
const CALLS_AT_ONCE = /^(forEach|map|flatMap|filter|reduce|every|some|find)$/;

/** When each check passes, keyed by its name without `assert`. */
const PASS_TESTS: [RegExp, (a: unknown, b: unknown) => boolean][] = [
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
export function isTestFile(filename: string, source: string): boolean {
  const name = isAbsolute(filename) ? shown(filename) : filename;
  return TEST_NAME.test(name.replace(/^\.\.\/.*\//, "")) ||
    TEST_TEXT.test(source);
}

/** The value of a constant expression, boxed as `[value]`; nothing for any other expression. */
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

/** Whether a call is there to throw, as `assert(false)` is. A foreign one on literals counts, unless it is known to pass. */
function alwaysThrows({ origin, calls: [call] }: Use): boolean {
  const name = "name" in origin && origin.name || "";
  if (THROWS.test(name)) return true;
  const first = literal(call!.arguments[0]);
  if (!first) return false;
  if (TESTS_TRUTHY.test(name)) return !first[0];
  if (origin.is !== "foreign" && !/^assert(False|Exists)$/.test(name)) {
    return false;
  }
  const second = literal(call!.arguments[1]);
  if (!second && !/False|Exists/.test(name)) return false;
  const passes = PASS_TESTS.find(([names]) =>
    names.test(name.replace(/^assert/, ""))
  )?.[1];
  return !passes?.(first[0], second?.[0]);
}

/** Whether a call throws an error that the program supplies, as `ifError(e)` and `assert(ok, new HttpError())` do. */
function throwsOwnError(name: string, { calls: [call] }: Use): boolean {
  return name === "ifError" ||
    TESTS_TRUTHY.test(name) && call!.arguments[1]?.type === "NewExpression";
}

/** Whether a node throws, exits or passes `error` to a callback. If `isStrict`, throwing only `error.message` does not count. */
function propagates(
  node: Node,
  error: string | undefined,
  isStrict: boolean,
): boolean {
  const isError = (it: Node | undefined) =>
    !!error && !!it && isNamed(it, error);
  if (node.type === "ThrowStatement") {
    const parts = ownNodes(node),
      read = parts.map((it) => "object" in it && it.object);
    return !isStrict ||
      parts.some((it) => isError(it) && !read.includes(it as never));
  }
  if (node.type !== "CallExpression") return false;
  const name = calleeName(node);
  return THROWS.test(name) || ENDS_PROGRAM.test(name) ||
    TAKES_ERROR.test(name) && isError(node.arguments[0]);
}

/** The result of a test on an AssertionError, if known: `e instanceof SyntaxError` and `e.code === "ENOENT"` are false. */
function guardResult(test: Node): boolean | undefined {
  if (test.type === "LogicalExpression") {
    return truthOf({ ...test, operator: "||" }, guardResult);
  }
  if (test.type !== "BinaryExpression") return undefined;
  if (test.operator === "instanceof") {
    return /Assert|^Error$/.test(lastName(test.right) ?? "Error");
  }
  const word = /^(code|name)$/.test(keyOf(unwrap(test.left)) ?? "") &&
    stringOf(test.right);
  return word ? /assert/i.test(word) !== (test.operator[0] === "!") : undefined;
}

/** Whether every path through the statements propagates a failed check's error. */
function alwaysPropagates(
  [first, ...rest]: Node[],
  error: string | undefined,
): boolean {
  if (!first) return false;
  const then = (...nodes: Node[]) =>
    alwaysPropagates([...nodes, ...rest], error);
  if (first.type === "BlockStatement") return then(...first.body);
  if (
    first.type === "IfStatement" &&
    ownNodes(first).some((it) =>
      JUMPS.test(it.type) || propagates(it, error, false)
    )
  ) {
    const { test, consequent, alternate } = first;
    const verdict = truthOf(test, guardResult);
    return (verdict === false || then(consequent)) &&
      (verdict === true || then(...alternate ? [alternate] : []));
  }
  const nodes = ownNodes(first);
  return nodes.some((node) => propagates(node, error, true)) ||
    !nodes.some(({ type }) => JUMPS.test(type) || type === "ThrowStatement") &&
      then();
}

/** Whether a `catch` clause or rejection handler propagates its error: on every path if `isStrict`, otherwise on any. */
function rethrows(handler: Node, isStrict: boolean): boolean {
  if (handler.type !== "CatchClause" && !isFunction(handler)) return true;
  const [param] = isFunction(handler) ? handler.params : [handler.param];
  const error = param?.type === "Identifier" ? param.name : undefined;
  return isStrict
    ? alwaysPropagates([handler.body!], error)
    : ownNodes(handler.body!).some((node) => propagates(node, error, false));
}

/** The function that `.catch` or `.then` is given for a rejection of the promise at `path`. */
function rejectionHandlerOf(path: Path): Node | undefined {
  const member = memberOf(path), call = member && callOf(member.path);
  return call?.node.arguments[["catch", "then"].indexOf(member!.name)];
}

/** Whether the code around a call swallows its failure. Unless `isStrict`, a handler that may rethrow does not count. */
export function isCaught(
  { origin, path, waits }: Use,
  isStrict = false,
): boolean {
  if (
    origin.is === "log" ||
    origin.is === "function" && origin.signature.failsLater
  ) return false;
  const isForeign = origin.is === "foreign";
  /** Whether the failure has become a rejection on its way out. */
  let rejects = waits;
  const stops = (handler: Node | null | undefined, isReached: boolean) =>
    !!handler && (isForeign || isReached && !rethrows(handler, isStrict));
  for (let at = path; at.parent; at = at.parent) {
    const { node } = at.parent;
    if (isFunction(at.node)) {
      const { key, parent } = wrapped(at), caller = parent!.node;
      if (key !== "arguments" && key !== "callee") return false;
      const method = caller.type === "CallExpression" && keyOf(caller.callee) ||
        "";
      // When any other callback runs is unknown.
      const isKnown = key === "callee" || method === "then" ||
        CALLS_AT_ONCE.test(method);
      if (!isForeign && (!isKnown || at.node.generator)) return false;
      rejects ||= at.node.async || method === "then";
    } else if (node.type === "ClassBody" && !isForeign) return false;
    if (node.type === "AwaitExpression") rejects = false;
    if (stops(rejectionHandlerOf(at), rejects)) return true;
    if (node.type !== "TryStatement" || at.key !== "block") continue;
    const jumps = node.finalizer &&
      ownNodes(node.finalizer).some(({ type }) => JUMPS.test(type));
    if (stops(node.handler, !rejects) || jumps && (isForeign || !rejects)) {
      return true;
    }
  }
  return false;
}

/** How the program relies on a call, if it does, and for one of ours what to write instead. */
export function reliance(use: Use): string | undefined {
  const { origin } = use;
  if (origin.is === "foreign") {
    if (throwsOwnError(origin.name, use)) {
      return "it throws the program's own error";
    }
    if (!isDiscarded(awaited(use))) return "its result is used";
  }
  // The result of `assumeExists` is used, so a missing value throws in a release too.
  if (kindOf(use) === "identity") return undefined;
  const [reason, remedy] = origin.is !== "log" && alwaysThrows(use)
    ? ["it always throws", "Call `unreachable()`"]
    : isCaught(use, true)
    ? ["the program catches its failure", "Throw an `AssertionError` on"]
    : [];
  return reason && isDebugOnly(use)
    ? `${reason}, but not in a release. ${remedy}, or import the check from @falsework/assert/always`
    : reason;
}
