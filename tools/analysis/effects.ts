// Finds the side effects that are visible in the source. The bodies of called functions are not analysed.

import { isDebugOnly, kindOf, type Use } from "./calls.ts";
import { inlinedAt, recordsValues } from "./inlined.ts";
import {
  className,
  isDefinedAs,
  isImportedClass,
  isStatefulPattern,
  lastName,
  valueOf,
} from "./receivers.ts";
import {
  boundNames,
  calleeName,
  type CallExpression,
  eachChild,
  type FunctionNode,
  isFunction,
  keyOf,
  type Node,
  nodesIn,
  type Program,
  programOf,
  unwrap,
} from "./syntax.ts";

function anyOf(...groups: string[]): RegExp {
  return new RegExp(`^(${groups.join(" ").replaceAll(" ", "|")})$`);
}

const MUTATES = anyOf(
  "push pop shift unshift splice sort reverse fill copyWithin",
  "set add delete clear append enqueue dequeue insert remove getOrInsert(Computed)?",
  "(set|write|remove|append|insert)[A-Z]\\w* swap(16|32|64) resize transfer",
  "read readSync write seek seekSync consume advance flush close end cancel abort destroy",
  "getReader getWriter releaseLock send emit postMessage dispatchEvent",
);
/** Called without an offset, these advance a cursor, as `reader.readUint8()` does. */
const MOVES_CURSOR = anyOf("(read|next)[A-Z]\\w* take");
/** These advance a cursor even with one argument, which is a length or a bound. */
const TAKES_LENGTH = anyOf(
  "(read|next)(Bytes|Bits|Chars|String) next(Int|Float|Double)",
);
const CONSUMES = anyOf("some every find forEach reduce toArray");
const ADVANCES = anyOf("next return throw");
const STARTS_ITERATOR = anyOf("keys values entries matchAll");
const WRAPS_ITERATOR = anyOf(
  "map filter flatMap take drop iterator asyncIterator",
);
/** Constructors whose result shares state with their first argument, as in `new Uint8Array(buffer)`. */
const VIEWS = anyOf(
  "\\w+\\d+(Clamped)?Array DataView Buffer Proxy Object Iterator",
);
/** The methods that mutate an argument, each with that argument's index. */
const FILLS_ARGUMENT = new Map([
  ["getRandomValues", 0],
  ["randomFillSync", 0],
  ["copy", 0],
  ["encodeInto", 1],
]);
/** With this many arguments, a static method works on them and not on its class, as `Big.add(a, b)` does. */
const STATIC_ARITY = new Map(
  Object.entries({ add: 2, sort: 2, reverse: 1, shift: 1 }),
);
const MUTATES_ARGUMENT =
  /^(Object\.(assign|freeze|seal|preventExtensions|definePropert(y|ies)|setPrototypeOf)|Reflect\.(set|setPrototypeOf|defineProperty|deleteProperty|preventExtensions)|Atomics\.(add|sub|and|or|xor|store|exchange|compareExchange|notify))$/;
const COPIES =
  /^(slice|map|filter|concat|flat|flatMap|split|match|matchAll|from|of|fromEntries|keys|values|entries|getOwnPropertyNames|ownKeys|structuredClone|clone|union|intersection|difference|to[A-Z]\w*)$/;
const RETURNS_ITSELF = /^(sort|reverse|fill|copyWithin|set|add)$/;

/** The names declared in the callbacks around a node, and whether each holds a new object. */
type Locals = ReadonlyMap<string, boolean>;

/** The object and the method's name in `object.name(…)` or `object[Symbol.name](…)`. */
function methodOf(node: Node): [object: Node, name: string] | undefined {
  const callee = node.type === "CallExpression" && unwrap(node.callee);
  if (!callee || callee.type !== "MemberExpression") return undefined;
  return [callee.object, lastName(callee) ?? keyOf(callee.property) ?? ""];
}

/** Whether the argument of one of `VIEWS` is a length or a new object, so that the view shares no state. */
function isUnshared(node: Node | undefined, locals: Locals): boolean {
  return !node || valueOf(node).type === "Literal" ||
    /^(length|byteLength|size)$/.test(lastName(node) ?? "") ||
    isFresh(node, locals);
}

/** Whether an expression gives an object that nothing outside the check can see. */
function isFresh(given: Node | null | undefined, locals: Locals): boolean {
  if (!given) return false;
  const node = valueOf(given);
  if (node.type === "Identifier") return locals.get(node.name) === true;
  if (node.type === "NewExpression") {
    return !VIEWS.test(lastName(node.callee) ?? "") ||
      isUnshared(node.arguments[0], locals);
  }
  if (node.type !== "CallExpression") {
    return /^((Array|Object)Expression|Literal)$/.test(node.type);
  }
  const [object, name = ""] = methodOf(node) ?? [];
  if (!object) {
    return /^(structuredClone|Array)$/.test(lastName(node.callee) ?? "");
  }
  if (name === "from" && /^(Buffer|Iterator)$/.test(lastName(object) ?? "")) {
    return isUnshared(node.arguments[0], locals);
  }
  return COPIES.test(name) ||
    (RETURNS_ITSELF.test(name) || name === "iterator") &&
      isFresh(object, locals);
}

/** Whether advancing an iterator affects none from outside the check. `.map()` and the like advance their source. */
function isFreshIterator(given: Node, locals: Locals): boolean {
  const [object, name = ""] = methodOf(valueOf(given)) ?? [];
  if (object && WRAPS_ITERATOR.test(name)) {
    return isFreshIterator(object, locals);
  }
  return STARTS_ITERATOR.test(name) || isFresh(given, locals);
}

/** Whether the module's text shows that a value, or a type, is an iterator. */
function isIterator(node: Node, program: Program, seen: Set<Node>): boolean {
  const isGenerator = (fn: Node) => isFunction(fn) && fn.generator;
  const recurse = (inner: Node) => isIterator(inner, program, seen);
  if (node.type !== "CallExpression") {
    return /(Iterator(Object)?|^(Async)?Generator)$/.test(className(node)) &&
        node.type === "TSTypeReference" ||
      isDefinedAs(node, program, recurse, seen);
  }
  const [object, name = ""] = methodOf(node) ?? [];
  if (!object) return isDefinedAs(node.callee, program, isGenerator);
  // `Object.keys(o)` gives an array.
  return /^(iterator|asyncIterator|matchAll)$/.test(name) ||
    STARTS_ITERATOR.test(name) && !node.arguments.length ||
    lastName(object) === "Iterator" ||
    WRAPS_ITERATOR.test(name) && recurse(valueOf(object));
}

/** Whether iterating over a value consumes an iterator that the program has stored. */
function isStoredIterator(
  given: Node,
  locals: Locals,
  program: Program,
): boolean {
  const node = valueOf(given), [object, name = ""] = methodOf(node) ?? [];
  if (object && WRAPS_ITERATOR.test(name)) {
    return isStoredIterator(object, locals, program);
  }
  return node.type !== "CallExpression" &&
    !(node.type === "Identifier" && locals.has(node.name)) &&
    isIterator(node, program, new Set());
}

/** Whether an argument is a flag, such as `littleEndian`, and so not an offset. */
function isFlag(given: Node): boolean {
  const node = valueOf(given);
  return node.type === "Literal"
    ? typeof node.value === "boolean"
    : /endian|^(is)?(le|little)$/i.test(lastName(node) ?? "");
}

function callMutates(
  call: CallExpression,
  locals: Locals,
  program: Program,
): boolean {
  const [object, name = ""] = methodOf(call) ?? [], args = call.arguments;
  if (!object) return call.callee.type === "Super";
  if (name === "call" || name === "apply") {
    const [callee, self] = lastName(object) === "Reflect"
      ? args
      : [object, args[0]];
    const method = (callee && lastName(callee)) ?? "";
    return (MUTATES.test(method) || ADVANCES.test(method)) &&
      !isFresh(self, locals);
  }
  if (
    object.type === "Identifier" &&
    MUTATES_ARGUMENT.test(`${object.name}.${name}`)
  ) {
    return !isFresh(args[0], locals);
  }
  const filled = args[FILLS_ARGUMENT.get(name) ?? -1];
  if (filled) return !isFresh(filled, locals);
  if (name === "test" || name === "exec") {
    return !isFresh(object, locals) &&
      isDefinedAs(object, program, isStatefulPattern);
  }
  if (ADVANCES.test(name)) return !isFreshIterator(object, locals);
  if (CONSUMES.test(name) && isStoredIterator(object, locals, program)) {
    return true;
  }
  if (name === "from" && lastName(object) === "Array" && args[0]) {
    return isStoredIterator(args[0], locals, program);
  }
  const [source, made = ""] = methodOf(valueOf(object)) ?? [];
  if (name === "toArray" && /^(take|drop)$/.test(made)) {
    return !isFreshIterator(object, locals);
  }
  // Only a Buffer has these, and its slices share its bytes.
  if (made === "slice" && /^(write|swap)/.test(name)) {
    return !isFresh(source, locals);
  }
  if (
    args.length >= (STATIC_ARITY.get(name) ?? Infinity) &&
    isImportedClass(object, program)
  ) return false;
  const moves = MOVES_CURSOR.test(name) && args.every(isFlag) ||
    TAKES_LENGTH.test(name) && args.length === 1;
  return (MUTATES.test(name) || moves) &&
    !isFresh(object, locals);
}

function isLocalTarget(given: Node, locals: Locals): boolean {
  const node = unwrap(given);
  return node.type === "MemberExpression"
    ? isFresh(node.object, locals)
    : node.type === "Identifier" && locals.has(node.name);
}

function isEffect(node: Node, locals: Locals, program: Program): boolean {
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
    case "NewExpression":
      return /^(Set|Map)$/.test(className(node)) &&
        node.arguments.some((from) => isStoredIterator(from, locals, program));
    case "SpreadElement":
      return isStoredIterator(node.argument, locals, program);
    case "CallExpression":
      return callMutates(node, locals, program);
  }
  return false;
}

function functionLocals(
  fn: FunctionNode,
  caller: Node | undefined,
  outer: Locals,
): Locals {
  const locals = new Map(outer);
  const hasAccumulator = caller?.type === "CallExpression" &&
    /^reduce/.test(keyOf(caller.callee) ?? "") &&
    isFresh(caller.arguments[1], outer);
  (fn.params as Node[]).forEach((param, i) => {
    for (const name of boundNames(param)) {
      locals.set(name, hasAccumulator && i === 0);
    }
  });
  return locals;
}

/** The locals inside a block or a loop, with what it declares itself. */
function blockLocals(node: Node, outer: Locals): Locals {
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

/** The callbacks passed to debug-only calls, which a release build never runs. */
export function lazyCallbacks(uses: Use[]): Set<Node> {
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

/** The arguments that are removed when a call is stripped. */
export function droppedArguments(use: Use): Node[] {
  const { calls, path } = use;
  const inlined = inlinedAt(path);
  if (inlined) return [inlined.test, ...calls[0]!.arguments];
  const all = calls.flatMap((call) => call.arguments);
  return kindOf(use) === "identity" ? all.slice(1) : all;
}

const NO_LOCALS: Locals = new Map();

/** The temporaries that `explain` added to a call. They are listed in the argument after the call's site. */
function temporariesOf(call: Node): Locals {
  const names = nodesIn(call).filter(recordsValues)
    .flatMap((inner) => nodesIn(inner.arguments.at(-1)!))
    .filter((node) => node.type === "Identifier");
  return new Map(names.map(({ name }) => [name, false]));
}

/** The first effect in a part of a call. What is in `neverRun` does not count. */
export function effectIn(
  part: Node,
  { path }: Use,
  neverRun: ReadonlySet<Node> = new Set(),
): Node | undefined {
  const program = programOf(path);
  function search(node: Node, locals: Locals, parent?: Node): Node | undefined {
    if (
      node.type === "Identifier" || node.type === "Literal" ||
      neverRun.has(node)
    ) return undefined;
    if (isEffect(node, locals, program)) return node;
    const inner = isFunction(node)
      ? functionLocals(node, parent, locals)
      : node.type.endsWith("Statement")
      ? blockLocals(node, locals)
      : locals;
    let found: Node | undefined;
    eachChild(node, (child) => found ??= search(child, inner, node));
    return found;
  }
  // Finding the temporaries takes another walk, so it is done only to confirm an effect.
  return search(part, NO_LOCALS) && search(part, temporariesOf(path.node));
}

/** The function under test, as in `assertThrows(fn)` or `assertThat(fn).doesNotThrow()`, and whether it is meant to fail. */
export function subjectOf(
  { origin, calls }: Use,
): [fn: FunctionNode, fails: boolean] | undefined {
  const [first] = calls[0]?.arguments ?? [], fn = first && unwrap(first);
  if (origin.is !== "function" || !fn || !isFunction(fn)) return undefined;
  const names = [origin.name, ...calls.slice(1).map(calleeName)].join(" ");
  return /throw|reject|resolve/i.test(names)
    ? [fn, /(throw|reject)s/i.test(names)]
    : undefined;
}

/** The first effect that stripping a call would lose. */
export function effectOf(
  use: Use,
  neverRun: ReadonlySet<Node>,
): Node | undefined {
  for (const argument of droppedArguments(use)) {
    const effect = effectIn(argument, use, neverRun);
    if (effect) return effect;
  }
  const [fn, fails] = subjectOf(use) ?? [];
  if (!fn) return undefined;
  // `neverRun` holds `fn` itself, so a shallow copy is searched.
  const effect = effectIn({ ...fn }, use, neverRun);
  // A function that is meant to throw should do so in its last statement, whose effect then never happens.
  const last = fn.body!.type === "BlockStatement"
    ? fn.body!.body.at(-1)
    : fn.body;
  const isLast = effect && last &&
    /^(\w+Expression|ExpressionStatement|ReturnStatement)$/.test(last.type) &&
    effect.start >= last.start;
  return fails && isLast ? undefined : effect;
}
