// Helpers for ESTree syntax trees. The tree has no nodes for parentheses.

import type { CallExpression, Node, Program } from "npm:oxc-parser@^0.162.0";

export type { CallExpression, Node, Program } from "npm:oxc-parser@^0.162.0";

/** A function declaration, function expression or arrow function. */
export type FunctionNode = Extract<Node, { generator: boolean }>;

/** A node, with the way back to the root. */
export interface Path<Type extends Node = Node> {
  node: Type;
  parent: Path | undefined;
  /** The field of the parent that holds the node. */
  key: string;
  /** Its position, if that field is a list; else -1. */
  index: number;
}

/** A range of offsets in the source. */
export interface Range {
  start: number;
  end: number;
}

/** A line and a column, both counted from 1. */
export interface Place {
  line: number;
  column: number;
}

/** Calls `visit` with each child of a node. */
export function eachChild(
  node: Node,
  visit: (child: Node, key: string, index: number) => void,
): void {
  for (const key in node) {
    const value =
      (node as unknown as Record<string, Node | (Node | null)[] | null>)[key];
    if (typeof value !== "object" || !value) continue;
    if (Array.isArray(value)) {
      for (let i = 0; i < value.length; i++) {
        const item = value[i];
        if (item?.type) visit(item, key, i);
      }
    } else if (value.type) visit(value, key, -1);
  }
}

/** Whether `test` holds of a node or of any below it. */
export function contains(node: Node, test: (node: Node) => boolean): boolean {
  let found = test(node);
  if (!found) eachChild(node, (child) => found ||= contains(child, test));
  return found;
}

/** A node and all below it, parents first, without the branches that pass `skip`. */
export function nodesIn(root: Node, skip?: (node: Node) => boolean): Node[] {
  const nodes: Node[] = [];
  function visit(node: Node): void {
    if (skip?.(node)) return;
    nodes.push(node);
    eachChild(node, visit);
  }
  visit(root);
  return nodes;
}

/** The nodes of a piece of code, without the functions nested in it. */
export function ownNodes(code: Node): Node[] {
  return nodesIn(code, isFunction);
}

/** The path of a tree's root. */
export function rootPath(node: Node): Path {
  return { node, parent: undefined, key: "", index: -1 };
}

/** The module that a path is in. */
export function programOf(path: Path): Program {
  while (path.parent) path = path.parent;
  return path.node as Program;
}

/** What a function returns. */
export function resultsOf({ body }: FunctionNode): Node[] {
  if (body!.type !== "BlockStatement") return [unwrap(body!)];
  return ownNodes(body!).flatMap((node) =>
    node.type === "ReturnStatement" && node.argument
      ? unwrap(node.argument)
      : []
  );
}

/** The outermost nodes that pass `test`. */
export function findPaths(root: Node, test: (node: Node) => boolean): Path[] {
  const found: Path[] = [];
  function visit(path: Path): void {
    if (test(path.node)) return void found.push(path);
    eachChild(
      path.node,
      (node, key, index) => visit({ node, parent: path, key, index }),
    );
  }
  visit(rootPath(root));
  return found;
}

/** The statements at the top of a module, each followed by the declaration that it exports. */
export function statementsOf(program: Program): Path[] {
  const parent = rootPath(program);
  return program.body.flatMap((node, index) => {
    const path = { node, parent, key: "body", index };
    const inner = node.type === "ExportNamedDeclaration" && node.declaration;
    return inner
      ? [path, { node: inner, parent: path, key: "declaration", index: -1 }]
      : path;
  });
}

/** Whether one range lies within another. */
export function isWithin(inner: Range, outer: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** Whether an import or an export, or one item of its list, is of types only. */
export function isTypeOnly(node: Node): boolean {
  return "importKind" in node && node.importKind === "type" ||
    "exportKind" in node && node.exportKind === "type";
}

/** Whether a statement makes its file an ES module, even after types are erased. */
export function isModuleSyntax(node: Node): boolean {
  return /^(Import|Export)/.test(node.type) && !isTypeOnly(node);
}

/** Whether the name at `path` is part of a type. */
export function isInType(path: Path): boolean {
  while (path.parent!.node.type === "TSQualifiedName") path = path.parent!;
  return path.key === "typeName" || path.key === "exprName";
}

/** Whether a node is a function of any form. */
export function isFunction(node: Node): node is FunctionNode {
  const { type } = node;
  return type === "ArrowFunctionExpression" || type === "FunctionExpression" ||
    type === "FunctionDeclaration";
}

/** Whether a node has its own `this` or its own `var`s. */
export function isFunctionOrClassBody(node: Node): boolean {
  return isFunction(node) || node.type === "ClassBody";
}

/** Whether a node is a `var` statement. */
export function isVar(node: Node): boolean {
  return node.type === "VariableDeclaration" && node.kind === "var";
}

/** Whether a node is `...value`. */
export function isSpread(node: Node): boolean {
  return node.type === "SpreadElement";
}

function isWrapper(node: Node): node is Node & { expression: Node } {
  switch (node.type) {
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
    case "TSInstantiationExpression":
    case "ChainExpression":
      return true;
  }
  return false;
}

/** The expression inside any type syntax and optional-chain marker. */
export function unwrap(node: Node): Node {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** The outermost type syntax or optional-chain marker around `path`: the opposite of `unwrap`. */
export function wrapped(path: Path): Path {
  while (path.key === "expression" && isWrapper(path.parent!.node)) {
    path = path.parent!;
  }
  return path;
}

/** The call whose callee is at `path`. */
export function callOf(path: Path): Path<CallExpression> | undefined {
  const { key, parent } = wrapped(path);
  return key === "callee" && parent!.node.type === "CallExpression"
    ? parent as Path<CallExpression>
    : undefined;
}

/** The value of a string literal, or of a template without substitutions. */
export function stringOf(given: Node | undefined): string | undefined {
  const node = given && unwrap(given);
  if (node?.type === "TemplateLiteral" && !node.expressions.length) {
    return node.quasis[0]!.value.cooked ?? undefined;
  }
  return node?.type === "Literal" && typeof node.value === "string"
    ? node.value
    : undefined;
}

/** The name of a binding, import or export. The last two may be written as strings. */
export function nameOf(node: Node): string {
  return node.type === "Identifier" ? node.name : stringOf(node)!;
}

/** Whether a node is the identifier `name`. */
export function isNamed(node: Node, name: string): boolean {
  return node.type === "Identifier" && node.name === name;
}

/** Whether a node is `object.name`. */
export function isMemberOf(node: Node, object: string, name: string): boolean {
  return node.type === "MemberExpression" && keyOf(node) === name &&
    isNamed(unwrap(node.object), object);
}

/** The exported name that one item of an import list stands for. */
export function importedName(item: Node): string {
  return item.type === "ImportSpecifier" ? nameOf(item.imported) : "default";
}

/** The name in `a.name`, `a["name"]` or `{ name: a }`. */
export function keyOf(node: Node): string | undefined {
  if (node.type !== "MemberExpression" && node.type !== "Property") {
    return undefined;
  }
  const key = node.type === "Property" ? node.key : node.property;
  return !node.computed && key.type === "Identifier" ? key.name : stringOf(key);
}

/** The member access on the value at `path`, if the member's name is constant. */
export function memberOf(path: Path): { path: Path; name: string } | undefined {
  const { key, parent } = wrapped(path);
  const { node } = parent!;
  if (node.type === "TSQualifiedName") {
    return { path: parent!, name: node.right.name };
  }
  const name = key === "object" ? keyOf(node) : undefined;
  return name === undefined ? undefined : { path: parent!, name };
}

/** The names that a declaration or a pattern binds. */
export function boundNames(node: Node | null): string[] {
  switch (node?.type) {
    case undefined:
      return [];
    case "Identifier":
      return [node.name];
    case "VariableDeclaration":
      return node.declarations.flatMap(boundNames);
    case "ObjectPattern":
      return (node.properties as Node[]).flatMap(boundNames);
    case "ArrayPattern":
      return (node.elements as Node[]).flatMap(boundNames);
    case "Property":
      return boundNames(node.value);
    case "RestElement":
      return boundNames(node.argument);
    case "AssignmentPattern":
      return boundNames(node.left);
    default:
      return node && "id" in node ? boundNames(node.id) : [];
  }
}

/** Whether nothing reads the value of the expression at `path`. */
export function isDiscarded(path: Path): boolean {
  const { parent, key, index } = wrapped(path);
  const { node } = parent!;
  switch (node.type) {
    case "ExpressionStatement":
      return true;
    case "UnaryExpression":
      return node.operator === "void";
    case "SequenceExpression":
      return index < node.expressions.length - 1 || isDiscarded(parent!);
    case "LogicalExpression":
    case "ConditionalExpression":
      return key !== "left" && key !== "test" && isDiscarded(parent!);
    case "ForStatement":
      return key !== "test";
    case "ArrowFunctionExpression": {
      const call = parent!.parent!.node;
      return call.type === "CallExpression" && keyOf(call.callee) === "forEach";
    }
  }
  return false;
}

/** Evaluates `!`, `&&` and `||` in three-valued logic: `undefined` is unknown. `leaf` evaluates all other nodes. */
export function truthOf(
  given: Node,
  leaf: (node: Node) => boolean | undefined,
): boolean | undefined {
  const node = unwrap(given);
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const truth = truthOf(node.argument, leaf);
    return truth === undefined ? truth : !truth;
  }
  if (node.type !== "LogicalExpression" || node.operator === "??") {
    return leaf(node);
  }
  const decisive = node.operator === "||";
  const left = truthOf(node.left, leaf), right = truthOf(node.right, leaf);
  if (left === decisive || right === decisive) return decisive;
  return left === right ? left : undefined;
}

/** Returns a function from an offset in `source` to its line and column. */
export function locator(source: string): (offset: number) => Place {
  let starts: number[] | undefined;
  return (offset) => {
    starts ??= [
      source[0] === "\ufeff" ? 1 : 0,
      ...Array.from(
        source.matchAll(/\r\n?|\n/g),
        (end) => end.index + end[0].length,
      ),
    ];
    const line = Math.max(1, countBelow(starts, offset + 1));
    return { line, column: offset - starts[line - 1]! + 1 };
  };
}

/** How many numbers of a sorted list are less than `limit`. */
export function countBelow(sorted: number[], limit: number): number {
  let low = 0, high = sorted.length;
  while (low < high) {
    const middle = low + high >>> 1;
    if (sorted[middle]! < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The name in `name(…)` or `a.name(…)`, or "". */
export function calleeName({ callee }: { callee: Node }): string {
  return callee.type === "Identifier" ? callee.name : keyOf(callee) ?? "";
}
