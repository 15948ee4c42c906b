// The aliases, channels, `require`s and `await import`s that only the removed code used.

import { statementOf } from "../analysis/bindings.ts";
import { type Analysis, awaitsImport } from "../analysis/calls.ts";
import type { Origin } from "../analysis/origins.ts";
import {
  boundNames,
  contains,
  isWithin,
  nameOf,
  type Node,
  type Path,
} from "../analysis/syntax.ts";
import type { Cuts } from "./cuts.ts";

type Declaration = Extract<Node, { type: "VariableDeclaration" }>;
type Declarator = Declaration["declarations"][number];

/** Whether a declaration can be removed once unused: it only binds something of ours, and has no other effect. */
function isRemovable(declaration: Path, value: Origin): boolean {
  const { node } = declaration;
  // An exported declaration and a loop's header are not in a statement list, so their `index` is -1.
  if (statementOf(declaration).index < 0 || value.is === "chain") return false;
  if (node.type !== "VariableDeclarator") {
    return node.type === "TSImportEqualsDeclaration";
  }
  const isOfChannel = value.is === "channel" ||
    value.is === "log" && value.channel;
  return !isOfChannel || !contains(
    node.init!,
    (part) =>
      part.type === "AwaitExpression" || part.type === "CallExpression" &&
        part.arguments.some(({ type }) => type !== "Literal"),
  );
}

/** Removes the declarations of ours that have no use left. Another module may be required for its effects, so it stays. */
export function dropUnusedDeclarations(
  { bindings }: Analysis,
  cuts: Cuts,
  isInMarkup: (name: string) => boolean,
): void {
  const unused = new Map<Node, Path>(), freed = new Map<Node, number>();
  const isGone = (use: Node) =>
    cuts.isGone(use) || [...unused.keys()].some((node) => isWithin(use, node));
  // In reverse order, since a later declaration may be the only user of an earlier one.
  for (const [name, binding] of [...bindings].reverse()) {
    const { declaration, value, references } = binding, { node } = declaration;
    if (
      !isRemovable(declaration, value) || cuts.isGone(node) ||
      isInMarkup(nameOf(name)) || !references.every(isGone)
    ) continue;
    freed.set(node, (freed.get(node) ?? 0) + 1);
    if (freed.get(node) === boundNames(node).length) {
      unused.set(node, statementOf(declaration));
    }
  }
  for (const node of unused.keys()) {
    const { init } = node as Declarator;
    if (!init || !awaitsImport(init)) continue;
    // The `await` stays, so that the code after it still runs asynchronously.
    cuts.cut(node.start, node.end, "{} = await 0");
    unused.delete(node);
  }
  const statements = new Map([...unused.values()].map((at) => [at.node, at]));
  for (const [statement, path] of statements) {
    const all: Node[] = (statement as Declaration).declarations ?? [statement];
    const last = all.findLastIndex((node) => !unused.has(node));
    if (last < 0) cuts.statement(path);
    else {
      all.forEach((node, i) => {
        if (i > last) cuts.cut(all[i - 1]!.end, node.end);
        else if (unused.has(node)) cuts.cut(node.start, all[i + 1]!.start);
      });
    }
  }
}
