// In this package's first release the empty functions had no marker, so in a bundle they are recognised by their shape.

import { FUNCTIONS } from "../analysis/names.ts";
import { findReferences } from "../analysis/scope.ts";
import { callOf, nameOf, type Node, nodesIn } from "../analysis/syntax.ts";
import { type Input, parse } from "../transform/module.ts";
import { type Finding, found } from "./findings.ts";
import { placesIn } from "./module.ts";

/** A function with no body and a rest parameter. Few scripts have one, and the others are not parsed again. */
const EMPTY_WITH_REST = /,\s*\.\.\.[\w$]+\s*\)\s*\{\s*\}/;

/** The name of a function like `assert(condition, message, ...args) {}`, which a bundler may have renamed to `assert$1` or `a`. */
function emptyCheckName(node: Node): Node[] {
  if (
    node.type !== "FunctionDeclaration" || !node.id || node.body?.body.length
  ) return [];
  const name = node.id.name.replace(/\$?\d+$/, ""), { params } = node;
  const fits = (FUNCTIONS.has(name) || name.length <= 2) && params.length > 2 &&
    params.at(-1)!.type === "RestElement";
  return fits ? [node.id] : [];
}

function hasNonLiteralArgument(call: Node | undefined): boolean {
  return call?.type === "CallExpression" &&
    call.arguments.some(({ type }) => type !== "Literal");
}

/** The calls of such functions. A call with only literal arguments costs nothing and is weak evidence, so it is skipped. */
export function unmarkedCallsIn(input: Input): Finding[] {
  const { source, filename } = input, placeOf = placesIn(input);
  if (!EMPTY_WITH_REST.test(source)) return [];
  const { program } = parse(source, filename);
  const names = nodesIn(program).flatMap(emptyCheckName);
  return findReferences(program, source, names.map(nameOf))
    .filter(({ path, binding }) =>
      names.includes(binding!) && hasNonLiteralArgument(callOf(path)?.node)
    )
    .map(({ path: { node } }) =>
      found(`${placeOf(node.start)}: a call of the empty check ${nameOf(node)}`)
    );
}
