// Effects that can be seen in the text. What a called function does cannot.

import { isDebugOnly, type Use } from "./calls.ts";
import {
  boundNames,
  eachChild,
  isFunction,
  keyOf,
  type Node,
  unwrap,
} from "./syntax.ts";

const MUTATES =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear|next|append|enqueue|dequeue|insert|remove|write|writeSync|close|getOrInsert(Computed)?|set[A-Z]\w*)$/;
const MUTATES_ARGUMENT =
  /^(Object\.(assign|freeze|seal|preventExtensions|definePropert(y|ies)|setPrototypeOf)|Reflect\.(set|setPrototypeOf|defineProperty|deleteProperty|preventExtensions)|Atomics\.(add|sub|and|or|xor|store|exchange|compareExchange))$/;
const COPIES =
  /^(slice|map|filter|concat|flat|flatMap|split|match|matchAll|from|of|fromEntries|keys|values|entries|getOwnPropertyNames|ownKeys|structuredClone|clone|union|intersection|difference|to[A-Z]\w*)$/;
const RETURNS_ITSELF = /^(sort|reverse|fill|copyWithin|set|add)$/;

/** The names declared in the callbacks around a node, and whether each holds a new object. */
type Locals = ReadonlyMap<string, boolean>;

/** Whether an expression gives an object that nothing outside the check can see. */
function isFresh(given: Node | null | undefined, locals: Locals): boolean {
  const node = given && unwrap(given);
  if (node?.type === "Identifier") return locals.get(node.name) === true;
  if (node?.type !== "CallExpression") {
    return /^(Array|Object|New)Expression$/.test(node?.type ?? "");
  }
  const callee = unwrap(node.callee);
  if (callee.type !== "MemberExpression") {
    return callee.type === "Identifier" &&
      /^(structuredClone|Array)$/.test(callee.name);
  }
  const name = keyOf(callee);
  if (name === undefined) return keyOf(callee.property) === "iterator";
  return COPIES.test(name) ||
    RETURNS_ITSELF.test(name) && isFresh(callee.object, locals);
}

function isLocalTarget(given: Node, locals: Locals): boolean {
  const node = unwrap(given);
  return node.type === "MemberExpression"
    ? isFresh(node.object, locals)
    : node.type === "Identifier" && locals.has(node.name);
}

function isEffect(node: Node, locals: Locals): boolean {
  switch (node.type) {
    case "YieldExpression":
      return true;
    case "AssignmentExpression":
      return !isLocalTarget(node.left, locals);
    case "ForInStatement":
    case "ForOfStatement":
      return node.left.type !== "VariableDeclaration" &&
        !isLocalTarget(node.left, locals);
    case "UpdateExpression":
    case "UnaryExpression":
      return /^(delete|\+\+|--)$/.test(node.operator) &&
        !isLocalTarget(node.argument, locals);
    case "CallExpression": {
      const callee = unwrap(node.callee);
      if (callee.type === "Super") return true;
      if (callee.type !== "MemberExpression") return false;
      const name = callee.property.type === "PrivateIdentifier"
        ? callee.property.name
        : keyOf(callee) ?? "";
      if (name === "call" || name === "apply") {
        return MUTATES.test(keyOf(callee.object) ?? "") &&
          !isFresh(node.arguments[0], locals);
      }
      return callee.object.type === "Identifier" &&
          MUTATES_ARGUMENT.test(`${callee.object.name}.${name}`)
        ? !isFresh(node.arguments[0], locals)
        : MUTATES.test(name) && !isFresh(callee.object, locals);
    }
  }
  return false;
}

function localsOf(
  fn: Extract<Node, { generator: boolean }>,
  caller: Node | undefined,
  outer: Locals,
): Locals {
  const locals = new Map(outer);
  const gathers = caller?.type === "CallExpression" &&
    /^reduce/.test(keyOf(caller.callee) ?? "") &&
    isFresh(caller.arguments[1], outer);
  (fn.params as Node[]).forEach((param, i) => {
    for (const name of boundNames(param)) locals.set(name, gathers && i === 0);
  });
  return locals;
}

/** The locals inside a block or a loop, with what it declares itself. */
function localsIn(node: Node, outer: Locals): Locals {
  let locals: Map<string, boolean> | undefined;
  eachChild(node, (child) => {
    if (child.type !== "VariableDeclaration") return;
    for (const { id, init } of child.declarations) {
      const isNew = child.kind === "const" && id.type === "Identifier" &&
        isFresh(init, locals ?? outer);
      for (const name of boundNames(id)) {
        (locals ??= new Map(outer)).set(name, isNew);
      }
    }
  });
  return locals ?? outer;
}

function search(
  node: Node,
  unrun: ReadonlySet<Node>,
  locals: Locals,
  parent?: Node,
): Node | undefined {
  if (
    node.type === "Identifier" || node.type === "Literal" || unrun.has(node)
  ) return undefined;
  if (isEffect(node, locals)) return node;
  const inner = isFunction(node)
    ? localsOf(node, parent, locals)
    : node.type.endsWith("Statement")
    ? localsIn(node, locals)
    : locals;
  let found: Node | undefined;
  eachChild(node, (child) => found ??= search(child, unrun, inner, node));
  return found;
}

/** The functions handed to our calls, which a release build never runs. */
export function lazyParts(uses: Use[]): Set<Node> {
  const lazy = new Set<Node>();
  function add(given: Node): void {
    const node = unwrap(given);
    if (isFunction(node)) lazy.add(node);
    else if (node.type === "ObjectExpression") {
      for (const property of node.properties) {
        if (property.type === "Property") add(property.value);
      }
    }
  }
  for (const use of uses) {
    if (isDebugOnly(use)) droppedArguments(use).forEach(add);
  }
  return lazy;
}

/** The arguments that go when a call is stripped. */
function droppedArguments({ origin, calls }: Use): Node[] {
  const all = calls.length === 1
    ? calls[0].arguments
    : calls.flatMap((call) => call.arguments);
  return origin.is === "function" && origin.signature.kind === "identity"
    ? all.slice(1)
    : all;
}

const NO_LOCALS: Locals = new Map();

/** The first effect that stripping a call would lose. What is in `unrun` does not count. */
export function effectOf(use: Use, unrun: ReadonlySet<Node>): Node | undefined {
  for (const argument of droppedArguments(use)) {
    const effect = search(argument, unrun, NO_LOCALS);
    if (effect) return effect;
  }
}
