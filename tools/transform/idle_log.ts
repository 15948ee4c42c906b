import type { Use } from "../analysis/calls.ts";
import { effectOf } from "../analysis/effects.ts";
import { contains, type Node, ownNodes } from "../analysis/syntax.ts";
import { isEmptied } from "./strip.ts";
import type { Temporaries } from "./temporaries.ts";

/**
 * Makes a log call whose level or channel is off skip its arguments, as in a stripped
 * build. A call that contains an `await`, a check or a visible side effect is left unchanged.
 */
export function skipIdleLog(
  use: Use,
  logging: Parameters<typeof isEmptied>[1],
  checks: ReadonlySet<Node>,
  temporaries: Temporaries,
): void {
  const { origin, path: { node, parent } } = use;
  if (
    origin.is !== "log" || !isEmptied(origin, logging) ||
    effectOf(use, new Set()) || contains(node, (inner) => checks.has(inner)) ||
    ownNodes(node).some(({ type }) => type === "AwaitExpression")
  ) return;
  // A leading `(` could continue the previous line if that has no semicolon. `void` cannot.
  if (parent!.node.type === "ExpressionStatement") {
    temporaries.wrap(node, "void 0 && ", "");
  } else if (parent!.node.start !== node.start) {
    temporaries.wrap(node, "(void 0 && ", ")");
  }
}
