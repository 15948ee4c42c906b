// The empty functions of version 0.1.0 have no mark, so in a bundle they are known by their form.

import { LEVELS } from "../../src/log/level.ts";
import { FUNCTIONS } from "../analysis/names.ts";
import { findReferences } from "../analysis/scope.ts";
import {
  callOf,
  keyOf,
  nameOf,
  type Node,
  nodesIn,
  type Program,
} from "../analysis/syntax.ts";
import type { Input } from "../transform/module.ts";
import { placesIn } from "./module.ts";

/** Whether a body does nothing, or gives a name or a resolved promise. */
function isIdle([only, more]: Node[]): boolean {
  if (!only || more || only.type !== "ReturnStatement") return !only;
  const result = only.argument;
  return !result || result.type === "Identifier" ||
    result.type === "CallExpression" && !result.arguments.length &&
      keyOf(result.callee) === "resolve";
}

/** The name of a function that has the form of one of ours. */
function emptyCheckName(node: Node): Node | undefined {
  if (
    node.type !== "FunctionDeclaration" || !node.id || !node.body ||
    !isIdle(node.body.body)
  ) return undefined;
  // A bundler numbers the names that clash.
  const plain = ({ name = "" }: { name?: string }) =>
    name.replace(/\$?\d+$/, "");
  const name = plain(node.id),
    { params } = node,
    last = params.at(-1),
    signature = FUNCTIONS.get(name);
  const rest = last?.type === "RestElement"
    ? plain(last.argument as { name?: string })
    : undefined;
  const fits = !signature
    ? name.length <= 2
      ? !!rest && params.length > 1
      : (LEVELS as readonly string[]).includes(name) && rest === "values"
    : signature.messageAt < 0
    ? signature.kind !== "must" &&
      params.length === (signature.kind === "identity" ? 2 : 1)
    : !!rest && params.length > 1;
  return fits ? node.id : undefined;
}

/** One line for each call of such a function that has arguments. */
export function emptyCallsIn(input: Input, program: Program): string[] {
  const empty = nodesIn(program).flatMap((node) => emptyCheckName(node) ?? []);
  const placeOf = placesIn(input);
  return findReferences(program, input.source, empty.map(nameOf))
    .filter(({ path, binding }) =>
      empty.includes(binding!) && callOf(path)?.node.arguments.length
    ).map(({ path: { node } }) =>
      `${placeOf(node.start)}: a call of the empty check ${nameOf(node)}`
    );
}
