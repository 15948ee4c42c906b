// The formats that hand a script its imports as parameters: AMD, UMD, SystemJS and IIFE.

import {
  calleeName,
  type CallExpression,
  isFunction,
  isNamed,
  keyOf,
  type Node,
  nodesIn,
  type Path,
  stringOf,
  unwrap,
} from "../analysis/syntax.ts";

/** A parameter that receives a module. */
export interface Received {
  parameter: Node | undefined;
  /** The module's specifier, or the global that an IIFE takes it from. */
  from: Node;
}

function parametersOf(node: Node | null | undefined): Node[] {
  const inner = node && unwrap(node);
  return inner && isFunction(inner) ? inner.params : [];
}

/** The first parameter of each of the `setters` in a SystemJS module. */
function settersOf(declare: Node): (Node | undefined)[] {
  const list = nodesIn(declare).find((node) =>
    node.type === "Property" && keyOf(node) === "setters"
  );
  return list?.type === "Property" && list.value.type === "ArrayExpression"
    ? list.value.elements.map((setter) => parametersOf(setter)[0])
    : [];
}

/** The function passed for the parameter `name` of an IIFE around `path`, as UMD passes its `factory`. */
export function factoryOf(name: string, { parent }: Path): Node | undefined {
  if (!parent) return undefined;
  const { node } = parent;
  const given = node.type === "CallExpression" && node.arguments[
    parametersOf(node.callee).findIndex((one) => isNamed(one, name))
  ];
  return given && isFunction(unwrap(given)) ? given : factoryOf(name, parent);
}

/** What `define([…], factory)`, `require([…], callback)` or `System.register([…], declare)` hands over. */
export function listedIn(path: Path<CallExpression>): Received[] {
  const name = calleeName(path.node), all = path.node.arguments;
  // A module's own name may come first.
  const [list, last] = stringOf(all[0]) ? all.slice(1) : all;
  if (list?.type !== "ArrayExpression" || !last) return [];
  if (!/^(define|require|register)$/.test(name)) return [];
  const factory = last.type === "Identifier"
    ? factoryOf(last.name, path)
    : last;
  const parameters = name === "register"
    ? settersOf(last)
    : parametersOf(factory);
  return list.elements.flatMap((from, index) =>
    from && !/^(exports|module|require|)$/.test(stringOf(from) ?? "")
      ? { from, parameter: parameters[index] }
      : []
  );
}

/** The parameters of an IIFE that are passed a variable or a member, as in `(function (a) {…})(Falsework)`. */
export function passedIn(call: CallExpression): Received[] {
  return parametersOf(call.callee).flatMap((parameter, index) => {
    const from = call.arguments[index];
    return from && /^(Identifier|MemberExpression)$/.test(from.type)
      ? { from, parameter }
      : [];
  });
}
