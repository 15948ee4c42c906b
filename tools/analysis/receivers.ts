// What a module's source shows about the receiver of a method call: the `a` in `a.method()`.

import {
  eachChild,
  isFunction,
  isVar,
  isWithin,
  keyOf,
  type Node,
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

/** Whether an expression creates a RegExp with the `g` or `y` flag, whose `lastIndex` changes on a match. */
export function isStatefulPattern(given: Node): boolean {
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

/** The value and type that the module gives to a name. A declaration applies only in its `scope`. */
interface Definition {
  given: Node[];
  scope: Node | undefined;
}

function definitionsIn(program: Program): Map<string, Definition[]> {
  const all = new Map<string, Definition[]>();
  function add(
    target: Node,
    value: Node | null,
    scope?: Node,
    typed = target,
  ): void {
    const name = lastName(target);
    if (!name) return;
    const { typeAnnotation } = typed as {
      typeAnnotation?: { typeAnnotation: Node };
    };
    const given = [value ?? [], typeAnnotation?.typeAnnotation ?? []].flat();
    if (!all.has(name)) all.set(name, []);
    all.get(name)!.push({ given, scope });
  }
  function visit(node: Node, scope: Node): void {
    if (isFunction(node)) {
      if (node.id) add(node.id, node, scope);
      for (const param of node.params) add(param, null, node);
    }
    if (isFunction(node) || /^(Block|For\w*)Statement$/.test(node.type)) {
      scope = node;
    }
    switch (node.type) {
      case "VariableDeclaration":
        for (const { id, init } of node.declarations) {
          add(id, init, isVar(node) ? undefined : scope);
        }
        break;
      case "AssignmentExpression":
      case "AssignmentPattern":
        add(node.left, node.right);
        break;
      case "Property":
      case "PropertyDefinition":
        add(node.key, node.value, undefined, node);
    }
    eachChild(node, (child) => visit(child, scope));
  }
  visit(program, program);
  return all;
}

const definitions = new WeakMap<Program, Map<string, Definition[]>>();

/** Whether the module ever gives the name of `receiver` a value or a type that passes `test`. */
export function isDefinedAs(
  receiver: Node,
  program: Program,
  test: (given: Node) => boolean,
  seen: Set<Node> = new Set(),
): boolean {
  if (seen.has(receiver)) return false;
  seen.add(receiver);
  if (!definitions.has(program)) {
    definitions.set(program, definitionsIn(program));
  }
  const all = definitions.get(program)!.get(lastName(receiver) ?? "") ?? [];
  const [nearest] = all.flatMap(({ scope }) =>
    scope && isWithin(receiver, scope) ? scope : []
  )
    .sort((a, b) => b.start - a.start || a.end - b.end);
  return all.filter(({ scope }) => !scope || scope === nearest)
    .flatMap(({ given }) => given).some((node) =>
      test(unwrap(node)) ||
      node.type === "Identifier" && isDefinedAs(node, program, test, seen)
    );
}

/** The name in `new Name()`, or in the type `Name<T>`. */
export function className(node: Node): string {
  const name = node.type === "NewExpression"
    ? node.callee
    : node.type === "TSTypeReference" && node.typeName;
  return name && lastName(name) || "";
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
