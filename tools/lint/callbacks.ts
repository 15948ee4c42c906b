// Finds callbacks with which a check tests nothing. At run time they cannot be told
// from correct callbacks that looked up a missing value or skipped a step.

import { namedCalls } from "../analysis/calls.ts";
import { ALL_STEPS } from "../analysis/steps.ts";
import { optionOf } from "../analysis/message_options.ts";
import { findReferences } from "../analysis/scope.ts";
import {
  type CallExpression,
  callOf,
  type FunctionNode as Callback,
  isFunction,
  keyOf,
  memberOf,
  type Node,
  ownNodes,
  type Path,
  resultsOf,
  unwrap,
  wrapped,
} from "../analysis/syntax.ts";
import type { Advice, Diagnostic, File } from "./diagnostics.ts";

type Inspection = (callback: Callback, file: File) => Advice | undefined;

const NO_RETURN: Advice = {
  message: "This condition returns nothing",
  hint: "Put `return` before its answer.",
};
const NOT_CALLED: Advice = {
  message: "This condition gives a function, which is always truthy",
  hint: "Return the answer itself.",
};
const NO_STEP: Advice = {
  message: "This function takes no step on the chain that it is given",
  hint: "It gets a chain, not the value. For a predicate, use `satisfies`.",
};

const NOT_THE_RESULT: Advice = {
  message: "A postcondition is given the call, and not its result",
  hint: "Write `({ result }) => …`.",
};

const CALL_KEYS = /^(result|returned|args|old|self)$/;
const BUILT_IN = /^(Array|Boolean|JSON|Math|Number|Object|String|isNaN)$/;
/** The parent nodes that only read or return a value, and so cannot pass a chain to a helper. */
const READERS = /^(Binary|Unary|Template|Arrow|Return|If|ExpressionStatement)/;

function inspectCondition(callback: Callback): Advice | undefined {
  const results = resultsOf(callback);
  if (!results.length) return NO_RETURN;
  return results.some(isFunction) ? NOT_CALLED : undefined;
}

function isComparison(node: Node): boolean {
  return node.type === "LogicalExpression"
    ? isComparison(node.right)
    : node.type === "BinaryExpression" ||
      node.type === "UnaryExpression" && node.operator === "!";
}

/** An entry of `assertAll` may return nothing, unless it discards a comparison, as in `() => { a === b; }`. */
function inspectEntry(callback: Callback): Advice | undefined {
  const advice = inspectCondition(callback);
  const dropsAnswer = ownNodes(callback.body!).some((node) =>
    node.type === "ExpressionStatement" && isComparison(node.expression)
  );
  return advice !== NO_RETURN || dropsAnswer ? advice : undefined;
}

/** The name that a callee starts with, as `Number` in `Number.isNaN(n)`. */
function rootOf({ callee }: CallExpression): string {
  const root = callee.type === "MemberExpression" ? callee.object : callee;
  return root.type === "Identifier" ? root.name : "";
}

/** Whether a call treats its argument as a plain value, as our checks and the built-ins do. */
function takesValue(call: CallExpression, { uses }: File): boolean {
  return BUILT_IN.test(rootOf(call)) ||
    uses.some(({ calls }) => calls.includes(call));
}

/** Whether a step is called on the chain at `path`, or the chain is passed to code that could call one. */
function mayTakeStep(path: Path, file: File): boolean {
  const member = memberOf(path);
  if (!member) {
    const { node } = wrapped(path).parent!;
    return node.type === "CallExpression"
      ? !takesValue(node, file)
      : !READERS.test(node.type);
  }
  const { name } = member, call = callOf(member.path);
  if (name === "not") return mayTakeStep(member.path, file);
  if (!call) return false;
  return name === "because" ? mayTakeStep(call, file) : ALL_STEPS.has(name);
}

function inspectSteps({ params }: Callback, file: File): Advice | undefined {
  const [chain] = params;
  if (!chain || chain.type === "ObjectPattern") return NO_STEP;
  if (chain.type !== "Identifier") return undefined;
  const isUsed = findReferences(file.program, file.source, [chain.name])
    .some(({ path, binding }) => binding === chain && mayTakeStep(path, file));
  return isUsed ? undefined : NO_STEP;
}

/** A postcondition must read one of `CALL_KEYS` from its parameter, or pass the parameter to a helper. */
function inspectPostcondition(
  callback: Callback,
  file: File,
): Advice | undefined {
  const [call] = callback.params;
  const isMisread = call?.type === "Identifier" &&
    findReferences(file.program, file.source, [call.name]).some(
      ({ path, binding }) => {
        if (binding !== call) return false;
        const { node } = wrapped(path).parent!, member = memberOf(path);
        if (member) return !CALL_KEYS.test(member.name);
        return node.type === "CallExpression"
          ? BUILT_IN.test(rootOf(node))
          : READERS.test(node.type) || node.type === "LogicalExpression";
      },
    );
  return isMisread ? NOT_THE_RESULT : inspectCondition(callback);
}

/** Which argument of a check or a step holds callbacks, and what they are for. */
const CALLBACKS = new Map<string, [position: number, inspect: Inspection]>([
  ["requires", [0, inspectCondition]],
  ["ensures", [0, inspectCondition]],
  ["invariant", [0, inspectCondition]],
  ["pre", [0, inspectCondition]],
  ["post", [0, inspectPostcondition]],
  ["classInvariant", [0, inspectCondition]],
  ["addInvariant", [1, inspectCondition]],
  ["contract", [1, inspectCondition]],
  ["assertEvery", [1, inspectCondition]],
  ["assertEventually", [0, inspectCondition]],
  ["assertConsistently", [0, inspectCondition]],
  ["satisfies", [0, inspectCondition]],
  ["containsMatching", [0, inspectCondition]],
  ["containsOnlyMatching", [0, inspectCondition]],
  ["containsExactlyMatching", [0, inspectCondition]],
  ["assertAll", [1, inspectEntry]],
  ["has", [1, inspectSteps]],
  ["each", [0, inspectSteps]],
]);

/** The function literals in an argument of the check or step `name`. */
function callbacksIn(given: Node | null | undefined, name: string): Callback[] {
  const node = given && unwrap(given);
  if (!node) return [];
  if (isFunction(node)) return [node];
  if (node.type === "ArrayExpression" && name === "containsExactlyMatching") {
    return node.elements.flatMap((item) => callbacksIn(item, ""));
  }
  if (node.type !== "ObjectExpression") return [];
  return node.properties.flatMap((property) => {
    const isCondition = name === "assertAll" ||
      name === "contract" && /^(requires|ensures)$/.test(keyOf(property) ?? "");
    return isCondition && property.type === "Property"
      ? callbacksIn(property.value, "")
      : [];
  });
}

/** The rule `no-vacuous-callback`. */
export function vacuousCallbacks(file: File): Diagnostic[] {
  return file.uses.flatMap((use) =>
    namedCalls(use).flatMap(({ name, args }) => {
      const entry = use.origin.is !== "foreign" && CALLBACKS.get(name);
      if (!entry) return [];
      const [position, inspect] = entry;
      return callbacksIn(args[position], name).flatMap((node) => {
        const isPost = name === "contract" &&
          optionOf(args[position]!, "ensures") === node;
        const advice = (isPost ? inspectPostcondition : inspect)(node, file);
        return advice ? { node, ...advice } : [];
      });
    })
  );
}
