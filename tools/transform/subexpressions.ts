// Which parts of a condition a failure shows.

import { eachChild, type Node, unwrap } from "../analysis/syntax.ts";

const MOST_PARTS = 30;
const COMPARES = /^([=!]==?|[<>]=?|in|instanceof)$/;

/** An expression whose value is recorded. */
export interface Part {
  node: Node;
  /** Whether short-circuiting can leave it unevaluated. */
  isOptional: boolean;
}

/** Whether a member or call chain contains `?.`. Parentheses around it would end the short-circuiting. */
function hasOptionalLink(node: Node): boolean {
  if (node.type === "TSNonNullExpression") {
    return hasOptionalLink(node.expression);
  }
  if (node.type === "MemberExpression") {
    return node.optional || hasOptionalLink(node.object);
  }
  return node.type === "CallExpression" &&
    (node.optional || hasOptionalLink(node.callee));
}

/** Whether a name is, by custom, a class or a namespace, whose value tells nothing. */
function isNamespace(node: Node): boolean {
  return node.type === "Identifier" &&
    /^([A-Z]\w*[a-z]\w*|JSON|URL|globalThis)$/.test(node.name);
}

/** Whether an expression can only be true or false. */
export function isBoolean(node: Node): boolean {
  return node.type === "LogicalExpression"
    ? isBoolean(node.left) && isBoolean(node.right)
    : "operator" in node &&
      (node.operator === "!" || COMPARES.test(node.operator ?? ""));
}

/**
 * The parts of a condition, in the order in which they get their values.
 * Wrapping any of them in an assignment changes nothing that a program can see.
 */
export function partsOf(
  condition: Node,
  isDeclared: (name: Node) => boolean,
): Part[] {
  const parts: Part[] = [];

  /** Records an expression, after what is inside it. */
  function visit(node: Node, isOptional: boolean): void {
    if (enter(node, isOptional) && !hasOptionalLink(node)) {
      parts.push({ node, isOptional });
    }
  }

  /** Records what is inside an expression, and tells whether it is worth showing itself. */
  function enter(node: Node, isOptional: boolean): boolean {
    switch (node.type) {
      case "Identifier":
        return !/^(undefined|NaN|Infinity)$/.test(node.name);
      case "TSAsExpression":
      case "TSSatisfiesExpression":
      case "TSTypeAssertion":
        visit(node.expression, isOptional);
        return false;
      case "TSNonNullExpression":
      case "ChainExpression":
        return enter(node.expression, isOptional);
      case "MemberExpression":
        if (node.object.type === "CallExpression") {
          visit(node.object, isOptional);
        } else enter(node.object, isOptional);
        if (node.computed) {
          visit(node.property, isOptional || hasOptionalLink(node));
        }
        return true;
      case "CallExpression":
      case "NewExpression": {
        // The callee itself stays as it is, and so does the `this` that it gives.
        const { callee } = node;
        if (
          callee.type === "MemberExpression" &&
          node.type === "CallExpression" && !isNamespace(callee.object)
        ) {
          visit(callee.object, isOptional);
        }
        for (const argument of node.arguments) {
          visit(argument, isOptional || hasOptionalLink(node));
        }
        return true;
      }
      case "BinaryExpression":
        visit(node.left, isOptional);
        if (node.operator !== "instanceof") visit(node.right, isOptional);
        return !COMPARES.test(node.operator);
      case "LogicalExpression":
        visit(node.left, isOptional);
        visit(node.right, true);
        return false;
      case "ConditionalExpression":
        visit(node.test, isOptional);
        visit(node.consequent, true);
        visit(node.alternate, true);
        return false;
      case "UnaryExpression": {
        const { operator, argument } = node, operand = unwrap(argument);
        // `typeof x` is legal for an undeclared `x`, but recording `x` would throw.
        if (
          operator === "delete" ||
          operator === "typeof" && operand.type === "Identifier" &&
            !isDeclared(operand)
        ) return true;
        visit(argument, isOptional);
        return false;
      }
      case "AwaitExpression":
        enter(node.argument, isOptional);
        return true;
      case "SpreadElement":
      case "ArrayExpression":
      case "SequenceExpression":
        eachChild(node, (item) => visit(item, isOptional));
        return false;
      case "TemplateLiteral":
        return node.expressions.length > 0;
    }
    return /^(Assignment|Update|Yield|TaggedTemplate|Object)Expression$/.test(
      node.type,
    );
  }

  visit(condition, false);
  return parts.slice(0, MOST_PARTS);
}
