// What a module's own text says about the object that a method is called on.

import {
  keyOf,
  type Node,
  nodesIn,
  type Program,
  stringOf,
  unwrap,
} from "./syntax.ts";

/** The expression that gives a value, inside any type syntax and assignments. */
export function valueOf(given: Node): Node {
  const node = unwrap(given);
  return node.type === "AssignmentExpression" && node.operator === "="
    ? valueOf(node.right)
    : node;
}

/** The last name in `name`, `a.name` or `a.#name`. */
export function lastName(given: Node): string | undefined {
  const node = valueOf(given);
  if (node.type === "Identifier" || node.type === "PrivateIdentifier") {
    return node.name;
  }
  return node.type === "MemberExpression" && !node.computed
    ? node.property.name
    : keyOf(node);
}

/** Whether an expression makes a pattern that remembers where it last matched. */
function isStatefulPattern(given: Node): boolean {
  const node = unwrap(given);
  if (node.type === "Literal") {
    return "regex" in node && /[gy]/.test(node.regex.flags);
  }
  if (
    node.type !== "NewExpression" && node.type !== "CallExpression" ||
    lastName(node.callee) !== "RegExp"
  ) return false;
  const [pattern, flags] = node.arguments;
  return flags
    ? /[gy]/.test(stringOf(flags) ?? "g")
    : !!pattern && isStatefulPattern(pattern);
}

function assignmentIn(
  node: Node,
): [target: Node, value: Node | null] | undefined {
  switch (node.type) {
    case "VariableDeclarator":
      return [node.id, node.init];
    case "AssignmentExpression":
    case "AssignmentPattern":
      return [node.left, node.right];
    case "Property":
    case "PropertyDefinition":
      return [node.key, node.value];
  }
  return undefined;
}

const patternNames = new WeakMap<Program, Set<string | undefined>>();

/** Whether the module ever gives the name of `receiver` to a `/g` or `/y` pattern. */
export function namesStatefulPattern(
  receiver: Node,
  program: Program,
): boolean {
  let names = patternNames.get(program);
  if (!names) {
    names = new Set();
    for (const node of nodesIn(program)) {
      const [target, value] = assignmentIn(node) ?? [];
      const isAlias = value?.type === "Identifier" && names.has(value.name);
      if (isAlias || value && isStatefulPattern(value)) {
        names.add(lastName(target!) ?? "");
      }
    }
    patternNames.set(program, names);
  }
  return names.has(lastName(receiver));
}

/** Whether `receiver` is an imported namespace or, by its capital, an imported class. */
export function isImportedClass(receiver: Node, program: Program): boolean {
  const node = valueOf(receiver);
  return node.type === "Identifier" &&
    program.body.some((statement) =>
      statement.type === "ImportDeclaration" &&
      statement.specifiers.some(({ type, local: { name } }) =>
        name === node.name &&
        (type === "ImportNamespaceSpecifier" || /^[A-Z]([^A-Z_]|$)/.test(name))
      )
    );
}
