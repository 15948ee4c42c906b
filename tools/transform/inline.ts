// Inlines a check's test at the call site, so that the check is called only when it may fail.

import type { Check } from "../../src/checks/check.ts";
import {
  atLeast,
  atMost,
  greaterThan,
  lessThan,
} from "../../src/checks/order.ts";
import { isDebugOnly, type Use } from "../analysis/calls.ts";
import { hasOtherKeys } from "../analysis/message_options.ts";
import {
  contains,
  isFunction,
  isWithin,
  type Node,
  ownNodes,
  unwrap,
} from "../analysis/syntax.ts";

/** Source text that is true only if a check of the variables `a` and `b` passes. */
export type Passes = (a: string, b: string) => string;

/** The inline test of an ordering check on numbers. The operator is found by probing the check's `test`. */
function onNumbers(check: Check<unknown>): Passes {
  const operator = (check.test(0, 1) === true ? "<" : ">") +
    (check.test(0, 0) === true ? "=" : "");
  return (a, b) =>
    `typeof ${a} === "number" && typeof ${b} === "number" && ${a} ${operator} ${b}`;
}

/** The checks of two operands. Zeros and NaN, on which `===` and `Object.is` differ, are left to the check. */
export const COMPARISONS: ReadonlyMap<string, Passes> = new Map<string, Passes>(
  [
    ["assertLess", onNumbers(lessThan)],
    ["assertLessOrEqual", onNumbers(atMost)],
    ["assertGreater", onNumbers(greaterThan)],
    ["assertGreaterOrEqual", onNumbers(atLeast)],
    ["assertStrictEquals", (a, b) => `${a} === ${b} && ${a} !== 0`],
    ["assertNotStrictEquals", (a, b) => `${a} !== ${b} && ${a} === ${a}`],
  ],
);
const EFFECTS =
  /^(Call|New|Import|TaggedTemplate|Await|Yield|Assignment|Update|Class)Expression$|^(Spread|JSX)/;

/** Whether evaluating an expression does more than read. */
function hasEffect(expression: Node): boolean {
  return ownNodes(expression).some((node) =>
    EFFECTS.test(node.type) ||
    node.type === "UnaryExpression" && node.operator === "delete"
  );
}

/** Whether an operand can be moved out of its call. `strip` looks for `await` and our other calls only inside the call. */
function canMove(operand: Node, ours: ReadonlySet<Node>): boolean {
  const value = unwrap(operand);
  // Assigning a function or class to a temporary would set its `name`.
  return !isFunction(value) && value.type !== "ClassExpression" &&
    !contains(
      operand,
      (node) => ours.has(node) || /^(Await|Yield)Expression$/.test(node.type),
    );
}

/** Whether a call is a statement of which only the first `count` arguments need evaluating when it passes. */
export function canInline(
  use: Use,
  count: number,
  ours: ReadonlySet<Node>,
  chains: Node[],
): boolean {
  // Inside `each` or `has` the operand may be a chain by mistake, which only the check itself detects.
  if (chains.some((chain) => isWithin(use.head, chain))) return false;
  const call = use.calls[0]!, rest = call.arguments.slice(count);
  const statement = use.path.parent!.node;
  // A check throws on an unknown option even when it would pass.
  if (rest[0] && hasOtherKeys(rest[0])) return false;
  return statement.type === "ExpressionStatement" && call === use.path.node &&
    call.arguments.length >= count && !hasEffect(call.callee) &&
    call.arguments.slice(0, count).every((operand) => canMove(operand, ours)) &&
    (isDebugOnly(use)
      ? !rest.some(hasEffect)
      : rest.every(({ type }) => type === "Literal"));
}
