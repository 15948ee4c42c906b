// The `require`s that only the removed code used.

import type { Analysis } from "../analysis/calls.ts";
import { requiredBy } from "../analysis/commonjs.ts";
import {
  boundNames,
  type Node,
  type Path,
  type Program,
} from "../analysis/syntax.ts";
import type { Cuts } from "./cuts.ts";

type Declaration = Extract<Node, { type: "VariableDeclaration" }>;

/** Removes the declarations of ours that have no use left. Another module may be required for its effects, so it stays. */
export function dropUnusedRequires(
  _: Program,
  { requires, references }: Analysis,
  cuts: Cuts,
): void {
  function isUnused({ node }: Path): boolean {
    const { id, init } = node as Declaration["declarations"][number];
    const names = boundNames(id);
    const bound = [...references].filter(([{ start }]) =>
      start >= id.start && start < id.end
    );
    const isPlain = !init || requiredBy(init) !== undefined ||
      !/Call/.test(init.type);
    return isPlain && bound.length === names.length &&
      bound.every(([, uses]) => uses.every((use) => cuts.isGone(use)));
  }
  // The last first, since it may be all that uses an earlier one.
  const byStatement = Map.groupBy(
    requires.toSorted((a, b) => b.node.start - a.node.start),
    (path) =>
      path.node.type === "VariableDeclarator" ? path.parent!.node : path.node,
  );
  for (const [statement, paths] of byStatement) {
    const unused = paths.filter((path) =>
      !cuts.isGone(path.node) && isUnused(path)
    ).map(({ node }) => node);
    const at = paths[0].node === statement ? paths[0] : paths[0].parent!;
    const all: Node[] = (statement as Declaration).declarations ?? [statement];
    if (!unused.length || at.index < 0) continue;
    if (unused.length === all.length) {
      cuts.statement(at);
      continue;
    }
    const last = all.findLastIndex((node) => !unused.includes(node));
    all.forEach((node, i) => {
      if (i > last) cuts.cut(all[i - 1].end, node.end);
      else if (unused.includes(node)) cuts.cut(node.start, all[i + 1].start);
    });
  }
}
