import type MagicString from "npm:magic-string@^1.4.5";
import type { Use } from "../analysis/calls.ts";
import { effectOf } from "../analysis/effects.ts";
import { ownNodes } from "../analysis/syntax.ts";
import { isEmptied } from "./strip.ts";

/**
 * Has a log call on a level or channel that is off evaluate nothing, as in a
 * stripped build. One that waits, or has a visible effect, stays as it is.
 */
export function skipIdleLog(
  use: Use,
  logging: Parameters<typeof isEmptied>[1],
  magic: MagicString,
): void {
  const { origin, path: { node, parent } } = use;
  if (
    origin.is !== "log" || !isEmptied(origin, logging) ||
    effectOf(use, new Set()) ||
    ownNodes(node).some(({ type }) => type === "AwaitExpression")
  ) return;
  // `void` cannot run on from the line before, as a parenthesis could.
  if (parent!.node.type === "ExpressionStatement") {
    magic.appendRight(node.start, "void 0 && ");
  } else if (parent!.node.start !== node.start) {
    magic.appendRight(node.start, "(void 0 && ").appendLeft(node.end, ")");
  }
}
