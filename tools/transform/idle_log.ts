import type { Use } from "../analysis/calls.ts";
import { effectOf } from "../analysis/effects.ts";
import { contains, type Node, ownNodes } from "../analysis/syntax.ts";
import { isEmptied } from "./strip.ts";
import type { Temporaries } from "./temporaries.ts";

/**
 * Has a log call on a level or channel that is off evaluate nothing, as in a
 * stripped build. One that waits, holds a check or has a visible effect stays as it is.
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
  // `void` cannot run on from the line before, as a parenthesis could.
  if (parent!.node.type === "ExpressionStatement") {
    temporaries.wrap(node, "void 0 && ", "");
  } else if (parent!.node.start !== node.start) {
    temporaries.wrap(node, "(void 0 && ", ")");
  }
}
