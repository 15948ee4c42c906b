// Recognises a check that `explain` has inlined, so that explained code can still be stripped.

import { SITE_MARK } from "../../src/report/site.ts";
import {
  type CallExpression,
  isNamed,
  type Node,
  type Path,
  stringOf,
  unwrap,
} from "./syntax.ts";

/** Whether `explain` has added a site to a call, and after it the recorded values. */
export function recordsValues(node: Node): node is CallExpression {
  return node.type === "CallExpression" &&
    !!stringOf(node.arguments.at(-2))?.startsWith(SITE_MARK);
}

/** For the call in `{let _fw0; if (test) check(_fw0, …); …}`, the test, which holds its operands, and the block. */
export function inlinedAt(
  { node, parent }: Path,
): { test: Node; block: Path } | undefined {
  const branch = parent?.parent;
  if (branch?.node.type !== "IfStatement" || !recordsValues(node)) {
    return undefined;
  }
  const first = unwrap(node.arguments[0]!);
  const { test } = branch.node;
  const start = test.type === "SequenceExpression" && test.expressions[0]!;
  const kept = start && start.type === "SequenceExpression"
    ? start.expressions.at(-1)!
    : start;
  return kept && kept.type === "AssignmentExpression" &&
      first.type === "Identifier" && isNamed(kept.left, first.name) &&
      /^_fw_*\d+$/.test(first.name)
    ? { test, block: branch.parent! }
    : undefined;
}
