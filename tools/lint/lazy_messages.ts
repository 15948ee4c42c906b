// Whether a message can be wrapped in `() =>` without changing its behaviour or its types.

import type { Use } from "../analysis/calls.ts";
import { effectIn } from "../analysis/effects.ts";
import {
  boundNames,
  calleeName,
  contains,
  eachChild,
  isFunction,
  isNamed,
  isWithin,
  type Node,
  nodesIn,
  unwrap,
} from "../analysis/syntax.ts";
import type { File } from "./diagnostics.ts";

/** The functions that turn a value of any type into a string. */
const STRINGIFIES = /^(String|stringify|inspect)$/;
/** The built-in methods that only read. Any other call may have an effect that the program needs. */
const READS =
  /^(join|toString|toFixed|toISOString|toUpperCase|toLowerCase|trim|padStart|padEnd|slice|map|filter|at|keys|values|entries)$/;

function mayHaveEffect(node: Node): boolean {
  if (node.type !== "CallExpression") {
    return /^(Await|Yield|New|TaggedTemplate|Import)Expression$/.test(
      node.type,
    );
  }
  const name = calleeName(node);
  if (STRINGIFIES.test(name)) return false;
  return node.callee.type === "Identifier" || !READS.test(name) ||
    /^(map|filter)$/.test(name) && !node.arguments.every(isFunction);
}

/** The names and property paths in an expression, normalised so that `a?.b`, `a!.b` and `a["b"]` are equal. */
function referencesIn(
  given: Node,
  source: string,
  skipsShown = false,
): string[] {
  const found: string[] = [];
  function visit(part: Node, isShown: boolean): void {
    const node = unwrap(part);
    if (
      /^(Identifier|MemberExpression)$/.test(node.type) &&
      !(isShown && skipsShown)
    ) {
      found.push(
        source.slice(node.start, node.end).replace(/\[["'](\w+)["']\]/g, ".$1")
          .replace(/[\s?!]/g, ""),
      );
    }
    if (node.type === "MemberExpression" && !node.computed) {
      return visit(node.object, false);
    }
    const shows = node.type === "TemplateLiteral" ||
      node.type === "CallExpression" && STRINGIFIES.test(calleeName(node));
    eachChild(node, (child) => visit(child, shows));
  }
  visit(given, false);
  return found;
}

/** The part of a node from which TypeScript may learn a narrower type. */
function narrowingPartOf(node: Node): Node | null | undefined {
  switch (node.type) {
    case "LogicalExpression":
    case "AssignmentExpression":
      return node.left;
    case "SwitchStatement":
      return node.discriminant;
    case "ExpressionStatement":
      return node.expression.type === "CallExpression"
        ? node.expression.arguments[0]
        : undefined;
    case "VariableDeclarator":
      return node.id.typeAnnotation ? undefined : node.init;
  }
  return "test" in node ? node.test : undefined;
}

/** Whether TypeScript infers a variable's type from later assignments, as for `let x;` or `const list = []`. */
function evolves(
  { id, init }: Extract<Node, { type: "VariableDeclarator" }>,
): boolean {
  return !id.typeAnnotation &&
    (!init || init.type === "Literal" && init.value === null ||
      isNamed(init, "undefined") ||
      init.type === "ArrayExpression" && !init.elements.length);
}

/** Whether a closure would lose a narrowing: TypeScript resets those of properties and mutable variables. */
function losesType(
  message: Node,
  use: Use,
  { program, source }: File,
): boolean {
  const narrowed = new Set<string>(),
    changing = new Set<string>(),
    evolving = new Set<string>();
  const add = (set: Set<string>, names: string[]) =>
    names.forEach((name) => set.add(name));
  const loopVariables = new Set<Node>();
  for (const node of nodesIn(program)) {
    const part = narrowingPartOf(node);
    if (part && part.end <= use.path.node.start) {
      add(narrowed, referencesIn(part, source));
    }
    if (node.type === "ForOfStatement" || node.type === "ForInStatement") {
      loopVariables.add(node.left);
    }
    if (node.type === "AssignmentExpression") {
      add(changing, boundNames(node.left));
    }
    if (node.type === "ImportSpecifier") changing.add(node.local.name);
    if (node.type !== "VariableDeclaration" || loopVariables.has(node)) {
      continue;
    }
    for (const declarator of node.declarations) {
      const names = boundNames(declarator.id);
      if (evolves(declarator)) add(evolving, names);
      if (node.kind !== "const") add(changing, names);
      if (declarator.id.typeAnnotation) add(narrowed, names);
    }
  }
  return referencesIn(message, source).some((name) => evolving.has(name)) ||
    referencesIn(message, source, true).some((name) =>
      narrowed.has(name) && (/[.[]/.test(name) || changing.has(name))
    );
}

/** Whether a message can be put into a function with no change to what the program does, or to its types. */
export function canDefer(message: Node, use: Use, file: File): boolean {
  // Arguments after a string message fill its placeholders, which a function message does not have.
  const isFormat = use.calls.some(({ arguments: args }) =>
    args.slice(0, -1).some((part) => isWithin(message, part))
  );
  return !isFormat && !contains(message, mayHaveEffect) &&
    !effectIn(message, use) &&
    (/\.[cm]?jsx?$/.test(file.filename) || !losesType(message, use, file));
}
