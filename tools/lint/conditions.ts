// Conditions that are truthy whatever the data: a function, or a promise.

import { conditionOf } from "../analysis/calls.ts";
import { findReferences } from "../analysis/scope.ts";
import {
  findPaths,
  type FunctionNode,
  isFunction,
  keyOf,
  nameOf,
  type Node,
  type Path,
  unwrap,
} from "../analysis/syntax.ts";
import type { Diagnostic, File } from "./diagnostics.ts";

/** The operands of a condition, split at `&&`, `||` and `??`. */
function operandsOf(given: Node): Node[] {
  const node = unwrap(given);
  return node.type === "LogicalExpression"
    ? [node.left, node.right].flatMap(operandsOf)
    : [node];
}

/** The method that `this.name` means at `path`, if its own class declares it. */
function methodAt(path: Path, name: string | undefined): Node | undefined {
  const { node, parent } = path;
  if (node.type !== "ClassBody") return parent && methodAt(parent, name);
  const member = node.body.find((it) =>
    "key" in it && it.key.type === "Identifier" && it.key.name === name
  );
  const isMethod = member?.type === "MethodDefinition" &&
    member.kind === "method";
  return isMethod ? member.value : undefined;
}

/** The function that a name stands for, if the file declares it as one or as a constant. */
function declaredAs(name: Node, { program, source }: File): Node | undefined {
  const { binding } = findReferences(program, source, [nameOf(name)])
    .find(({ path }) => path.node === name) ?? {};
  const [{ key, parent } = {}] = binding
    ? findPaths(program, (node) => node === binding)
    : [];
  if (key !== "id") return undefined;
  const { node } = parent!, statement = parent!.parent!.node;
  const isConstant = "kind" in statement && statement.kind === "const";
  return node.type === "VariableDeclarator" && isConstant && node.init
    ? unwrap(node.init)
    : node;
}

function functionFor(
  node: Node,
  path: Path,
  file: File,
): FunctionNode | undefined {
  const isOwn = node.type === "MemberExpression" &&
    node.object.type === "ThisExpression";
  const found = node.type === "Identifier"
    ? declaredAs(node, file)
    : isOwn
    ? methodAt(path, keyOf(node))
    : node;
  return found && isFunction(found) ? found : undefined;
}

function operandsIn({ uses }: File): [Node, Path][] {
  return uses.flatMap((use) => {
    const condition = conditionOf(use);
    return (condition ? operandsOf(condition) : [])
      .map((node): [Node, Path] => [node, use.path]);
  });
}

/** Functions in the place of a condition. `assert(this.handler)` may ask whether there is one, so it is left alone. */
export function uncalledConditions(file: File): Diagnostic[] {
  return operandsIn(file).filter(([node, path]) =>
    node.type !== "MemberExpression" && functionFor(node, path, file)
  ).map(([node]) => ({
    node,
    message: "This condition is a function, which is always truthy",
    hint:
      "Write the condition itself. Of the checks of one condition, only `requires`, `ensures` and `invariant` call a function.",
  }));
}

/** Calls of the file's own async functions in the place of a condition. */
export function unawaitedConditions(file: File): Diagnostic[] {
  return operandsIn(file).filter(([node, path]) =>
    node.type === "CallExpression" &&
    functionFor(unwrap(node.callee), path, file)?.async
  ).map(([node]) => ({
    node,
    message: "This condition is a promise, which is always truthy",
    hint: "Put `await` before it.",
  }));
}
