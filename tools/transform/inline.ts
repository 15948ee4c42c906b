// Testing a check's operands in place, so that only a failure makes the call.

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

/** What an ordering check amounts to on numbers, by asking its definition. */
function onNumbers(check: Check<unknown>): Passes {
  const operator = (check.test(0, 1) === true ? "<" : ">") +
    (check.test(0, 0) === true ? "=" : "");
  return (a, b) =>
    `typeof ${a} === "number" && typeof ${b} === "number" && ${a} ${operator} ${b}`;
}

/** The checks of two operands. Zeros and NaN, on which notions of identity differ, are left to the check. */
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
const ACTS =
  /^(Call|New|Import|TaggedTemplate|Await|Yield|Assignment|Update|Class)Expression$|^(Spread|JSX)/;

/** Whether evaluating an expression does more than read. */
function acts(expression: Node): boolean {
  return ownNodes(expression).some((node) =>
    ACTS.test(node.type) ||
    node.type === "UnaryExpression" && node.operator === "delete"
  );
}

/** Whether an operand can leave its call. `strip` looks for waits and for our other calls inside the call. */
function canMove(operand: Node, ours: ReadonlySet<Node>): boolean {
  const value = unwrap(operand);
  // An assignment would give these its variable's name.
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
  // Inside `each` or `has` the operand may be a chain, which only the check can refuse.
  if (chains.some((chain) => isWithin(use.head, chain))) return false;
  const call = use.calls[0]!, rest = call.arguments.slice(count);
  const statement = use.path.parent!.node;
  // A check refuses an unknown option even when it would pass.
  if (rest[0] && hasOtherKeys(rest[0])) return false;
  return statement.type === "ExpressionStatement" && call === use.path.node &&
    call.arguments.length >= count && !acts(call.callee) &&
    call.arguments.slice(0, count).every((operand) => canMove(operand, ours)) &&
    (isDebugOnly(use)
      ? !rest.some(acts)
      : rest.every(({ type }) => type === "Literal"));
}
