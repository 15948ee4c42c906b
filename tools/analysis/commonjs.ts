// The forms of `require` and `exports`, as people and compilers write them.

import {
  calleeName,
  type CallExpression,
  isMemberOf,
  isNamed,
  keyOf,
  type Node,
  nodesIn,
  type Path,
  type Program,
  stringOf,
  wrapped,
} from "./syntax.ts";

/** The helpers by which tsc, esbuild, Babel, SWC and Rollup make a required module look imported. */
const INTEROP =
  /^_*(import(Default|Star)|toESM|interop_?(require_?)?(default|wildcard|namespace)\w*)(\$?\d+)?$/i;
/** The helpers into which they compile `export *`. */
const EXPORTS_ALL = /^_*(export_?star|reExport)$/i;

function helperName(call: CallExpression): string {
  const { callee } = call,
    last = callee.type === "SequenceExpression"
      ? callee.expressions.at(-1)!
      : callee;
  // SWC's helpers are `_name._(…)`.
  const isShort = last.type === "MemberExpression" && keyOf(last) === "_" &&
    last.object.type === "Identifier";
  return calleeName({ callee: isShort ? last.object : last });
}

function callAround({ key, parent }: Path, helper: RegExp): Path | undefined {
  return key === "arguments" && parent!.node.type === "CallExpression" &&
      helper.test(helperName(parent!.node))
    ? parent
    : undefined;
}

/** The module at `path`, with any helper that is wrapped around it. */
export function withInterop(path: Path): Path {
  return path.index === 0 && callAround(path, INTEROP) || path;
}

/** The `(0, m.name)` around `path`, if any. Compilers write it to call a member without a `this`. */
export function unboundCallee(path: Path): Path | undefined {
  const { parent, index } = wrapped(path), { node } = parent!;
  return node.type === "SequenceExpression" && index === 1 &&
      node.expressions.length === 2 && node.expressions[0]!.type === "Literal"
    ? parent
    : undefined;
}

/** Turns `f.call(self, a)` or `f.apply(self, [a])` into `f(a)`. The result's `end` is that of its argument list. */
export function asPlainCall(
  method: string,
  call: CallExpression,
): CallExpression | undefined {
  const [self, ...rest] = call.arguments, [list] = rest;
  if (!list || !/^(Literal|Identifier|ThisExpression)$/.test(self!.type)) {
    return undefined;
  }
  if (method === "call") return { ...call, arguments: rest };
  if (method !== "apply" || rest.length > 1) return undefined;
  if (list.type === "ArrayExpression" && !list.elements.includes(null)) {
    const items = list.elements as CallExpression["arguments"];
    return { ...call, end: list.end, arguments: items };
  }
  const { start, end } = list;
  const spread = { type: "SpreadElement", start, end, argument: list };
  return { ...call, arguments: [spread] as CallExpression["arguments"] };
}

function isModuleExports(node: Node): boolean {
  return isMemberOf(node, "module", "exports");
}

function isExports(node: Node): boolean {
  return isNamed(node, "exports") || isModuleExports(node);
}

/** The export that an assignment to `target` sets: `name` for `exports.name`, and "" for `module.exports`. */
function assignedExport(target: Node): string | undefined {
  if (isModuleExports(target)) return "";
  const isMember = target.type === "MemberExpression" &&
    isExports(target.object);
  return isMember ? keyOf(target) : undefined;
}

/** Whether an expression is a whole statement of the module, and so runs under no condition. */
function isTopLevel({ parent }: Path): boolean {
  return parent!.node.type === "ExpressionStatement" &&
    parent!.parent!.node.type === "Program";
}

/** The function that only returns the value at `path`, as in `get: () => value`. */
function getterOf({ key, parent }: Path): Path | undefined {
  if (key === "body" && parent!.node.type === "ArrowFunctionExpression") {
    return parent;
  }
  const block = parent!.parent;
  return parent!.node.type === "ReturnStatement" && parent!.index === 0 &&
      block!.key === "body"
    ? block!.parent
    : undefined;
}

/** The name under which the value at `path` is exported: "*" for each of its members, and "" for the module as a whole. */
export function exportedAs(path: Path): string | undefined {
  // `import()` gives a promise, not the module.
  if (path.node.type === "ImportExpression") return undefined;
  const all = callAround(path, EXPORTS_ALL);
  if (all) return isTopLevel(all) ? "*" : undefined;
  const getter = getterOf(path),
    { key, parent } = getter ?? path,
    { node } = parent!;
  if (
    !getter && node.type === "AssignmentExpression" && key === "right" &&
    node.operator === "=" && isTopLevel(parent!)
  ) return assignedExport(node.left);
  const object = parent!.parent,
    name = node.type === "SpreadElement" ? "*" : key === "value" && keyOf(node);
  if (!name || object?.node.type !== "ObjectExpression") return undefined;
  if (!getter) return exportedAs(object) === "" ? name : undefined;
  const call = object.parent!;
  if (call.node.type !== "CallExpression" || !isTopLevel(call)) {
    return undefined;
  }
  const helper = helperName(call.node),
    [target, property] = call.node.arguments;
  if (helper === "defineProperty") {
    return name === "get" && isExports(target!)
      ? stringOf(property)
      : undefined;
  }
  return /^_+export$/.test(helper) ? name : undefined;
}

/** How often a CommonJS module assigns each export. "" is `module.exports` itself. */
export function exportCounts(program: Program): Map<string, number> {
  const counts = new Map<string, number>();
  const add = (name: string | undefined) =>
    name === undefined || counts.set(name, (counts.get(name) ?? 0) + 1);
  const addKeys = (node: Node | undefined) =>
    node?.type === "ObjectExpression" &&
    node.properties.map(keyOf).forEach(add);
  for (const node of nodesIn(program)) {
    if (node.type === "CallExpression") {
      const helper = helperName(node), [target, second] = node.arguments;
      if (helper === "defineProperty" && target && isExports(target)) {
        add(stringOf(second));
      } else if (
        /^_+export$/.test(helper) ||
        helper === "assign" && target && isExports(target)
      ) addKeys(second);
    }
    if (node.type !== "AssignmentExpression") continue;
    let value: Node = node;
    while (value.type === "AssignmentExpression") value = value.right;
    // tsc starts by setting every export to `void 0`.
    if (value.type === "UnaryExpression" && value.operator === "void") continue;
    add(assignedExport(node.left));
    if (isModuleExports(node.left)) addKeys(node.right);
  }
  return counts;
}
