// The `require`s and `await import`s that only the removed code used.

import { type Analysis, awaitsImport } from "../analysis/calls.ts";
import { requiredBy } from "../analysis/commonjs.ts";
import { boundNames, type Node, type Path } from "../analysis/syntax.ts";
import type { Cuts } from "./cuts.ts";

type Declaration = Extract<Node, { type: "VariableDeclaration" }>;
type Declarator = Declaration["declarations"][number];

/** Removes the declarations of ours that have no use left. Another module may be required for its effects, so it stays. */
export function dropUnusedRequires(
  { requires, references }: Analysis,
  cuts: Cuts,
  isInMarkup: (name: string) => boolean,
): void {
  const dropped: Node[] = [];
  const isGone = (use: Node) =>
    cuts.isGone(use) ||
    dropped.some(({ start, end }) => start <= use.start && use.end <= end);
  function isUnused({ node }: Path): boolean {
    const { id, init } = node as Declarator;
    const names = boundNames(id);
    const bound = [...references].filter(([{ start }]) =>
      start >= id.start && start < id.end
    );
    const isPlain = !init || requiredBy(init) !== undefined ||
      !/Call/.test(init.type);
    return isPlain && bound.length === names.length &&
      !names.some(isInMarkup) &&
      bound.every(([, uses]) => uses.every(isGone));
  }
  // The last first, since it may be all that uses an earlier one.
  const byStatement = new Map<Node, Path[]>();
  for (const path of requires.toSorted((a, b) => b.node.start - a.node.start)) {
    const { node } = path.node.type === "VariableDeclarator"
      ? path.parent!
      : path;
    byStatement.set(node, [...byStatement.get(node) ?? [], path]);
  }
  for (const [statement, paths] of byStatement) {
    const at = paths[0]!.node === statement ? paths[0]! : paths[0]!.parent!;
    const unused: Node[] = [];
    for (
      const path of paths.filter(({ node }) =>
        at.index >= 0 && !cuts.isGone(node)
      )
    ) {
      if (!isUnused(path)) continue;
      dropped.push(path.node);
      const { init, start, end } = path.node as Declarator;
      if (!init || !awaitsImport(init)) unused.push(path.node);
      // The code after it must still run later.
      else if (boundNames(path.node).length) {
        cuts.cut(start, end, "{} = await 0");
      }
    }
    const all: Node[] = (statement as Declaration).declarations ?? [statement];
    if (!unused.length) continue;
    if (unused.length === all.length) {
      cuts.statement(at);
      continue;
    }
    const last = all.findLastIndex((node) => !unused.includes(node));
    all.forEach((node, i) => {
      if (i > last) cuts.cut(all[i - 1]!.end, node.end);
      else if (unused.includes(node)) cuts.cut(node.start, all[i + 1]!.start);
    });
  }
}
