// `verify`'s policy for the walk of bindings. The stripper looks for the calls that it can
// remove; this looks for uses of any form, also of the marked functions that a bundler copied in.

import { type Flow, walkBindings } from "../analysis/bindings.ts";
import { importsIn } from "../analysis/imports.ts";
import { ENTRIES, memberOrigin, type Origin } from "../analysis/origins.ts";
import { findReferences } from "../analysis/scope.ts";
import {
  calleeName,
  type CallExpression,
  callOf,
  eachChild,
  isFunction,
  isWithin,
  nameOf,
  type Node,
  type Path,
  rootPath,
  stringOf,
} from "../analysis/syntax.ts";
import { type Input, parse } from "../transform/module.ts";
import { type Marked, markedIn } from "./marks.ts";
import { factoryOf, listedIn, passedIn } from "./wrappers.ts";

/** Something of ours that a script holds or imports. */
export interface Value {
  origin: Origin;
  /** The marked function, if this script declares it. */
  marked?: Marked & { declaration: Node };
  /** Whether an AMD or SystemJS list names it, where the stripper does not look. */
  isListed?: boolean;
  /** Why it may not be ours. With a doubt, the finding is "unsure". */
  doubt?: string | undefined;
}

/** What an import gives. A computed one has no specifier. */
export type Find = (specifier: string | undefined) => Value | undefined;

/** What a script does with our code, and what else it names. */
export interface Uses {
  uses: Flow<Value>[];
  exports: Map<string, Value | undefined>;
  /** The markers outside any function declaration, as when a minifier has inlined the function. */
  loose: Marked[];
  /** Its imports, each with whether it is required. A `require` inside `try` is not. */
  specifiers: Map<string | undefined, boolean>;
  /** The files that it names by `new URL`, `new Worker` or `require.resolve`. */
  assets: string[];
}

const CHECKS = ENTRIES.get("mod")!;
const OUR_NAME = /^@(jsr\/falsework__|falsework\/)/;
/** Stripping leaves a call of these where the result is stored. Only a use of that result costs anything. */
const FACTORIES = ["assertThat", "channel"];

/** If a function's first statement holds a marker, removes that from `marks` and returns the function's value. */
function takeMark(node: Node, marks: Marked[]): Value | undefined {
  const first = node.type === "FunctionDeclaration" && node.id &&
    node.body?.body[0];
  if (!first || first.type !== "IfStatement") return undefined;
  const index = marks.findIndex(({ at }) =>
    first.test.type === "MetaProperty" && at > first.start &&
    at < first.consequent.end
  );
  if (index < 0) return undefined;
  const marked = { ...marks.splice(index, 1)[0]!, declaration: node };
  const { name } = marked;
  return { marked, origin: memberOrigin(CHECKS, name) ?? { is: "log", name } };
}

/** An IIFE does not say which package a global stands for. The platform's own are not ours. */
function globalValue(name: string): Value | undefined {
  if (/^(console|window|self|global(This)?)\b/.test(name)) return undefined;
  const get = (member: string) => memberOrigin(CHECKS, member);
  return {
    origin: { is: "module", key: name, get },
    doubt: /assert|falsework/i.test(name)
      ? undefined
      : `the global ${name} is not in the output`,
  };
}

function isTopLevel({ parent }: Path): boolean {
  return !parent || !isFunction(parent.node) && isTopLevel(parent);
}

function isInTry({ parent, key }: Path): boolean {
  if (!parent || isFunction(parent.node)) return false;
  return key === "block" || isInTry(parent);
}

function member(value: Value, name: string): Value | undefined {
  if (name === "default" && value.origin === CHECKS) return value;
  const origin = memberOrigin(value.origin, name);
  if (origin) return { ...value, origin };
  // `assert.bind` is as much a use as `assert` is, and `import(…).then` passes the whole module to a callback.
  return value.origin.is === "module" && name !== "then" ? undefined : value;
}

function use(flow: Flow<Value>): Flow<Value> | undefined {
  const { path, value } = flow, { marked, origin } = value, call = callOf(path);
  // A marked function may name itself.
  if (marked && isWithin(path.node, marked.declaration)) return undefined;
  return call && "name" in origin && FACTORIES.includes(origin.name!) &&
      call.node.arguments.every((part) => stringOf(part) !== undefined)
    ? { path: call, value }
    : flow;
}

/** Follows each import and each marked function of a script to where it is used. */
export function usesIn(
  { source, filename }: Pick<Input, "source" | "filename">,
  find: Find,
): Uses {
  const { program } = parse(source, filename), loose = markedIn(source);
  const starts: Flow<Value>[] = [], parameters = new Map<Node, Value>();
  const specifiers: Uses["specifiers"] = new Map(), assets: string[] = [];
  const aliases = ["require", "__require"];

  function load(specifier?: string, path?: Path, parameter?: Node): void {
    const value = find(specifier);
    if (value && parameter) {
      parameters.set(parameter, { ...value, isListed: true });
    } else if (value && path) starts.push({ path, value });
  }

  function readCall(path: Path<CallExpression>): void {
    const call = path.node;
    const text = stringOf(call.arguments[0]) ?? "", name = calleeName(call);
    const callee = text && source.slice(call.callee.start, call.callee.end);
    if (
      /^([\w$.]*\.)?(URL|Worker|meta\.resolve|require\.resolve)$/.test(callee)
    ) {
      assets.push(text);
    } else if (OUR_NAME.test(text)) {
      // A minifier renames the `require` that a bundle makes for itself.
      if (call.callee.type === "Identifier") aliases.push(name);
      else if (name === "import" || name === "require") load(text, path);
    }
    for (const { from, parameter } of listedIn(path)) {
      // In AMD's `require([…], callback)` with a callback declared elsewhere, the module cannot be followed, so it counts as used.
      const item = { ...path, node: from, parent: path, key: "arguments" };
      // A bundled package keeps its UMD wrapper, whose `define` names files of its own.
      specifiers.set(stringOf(from), name !== "define" || isTopLevel(path));
      load(stringOf(from), name === "require" ? item : undefined, parameter);
    }
    for (const { from, parameter } of isTopLevel(path) ? passedIn(call) : []) {
      const value = globalValue(source.slice(from.start, from.end));
      if (value) parameters.set(parameter!, value);
    }
  }

  (function visit(path: Path): void {
    const value = takeMark(path.node, loose);
    if (value) starts.push({ path, value });
    if ("callee" in path.node) readCall(path as Path<CallExpression>);
    eachChild(
      path.node,
      (node, key, index) => visit({ node, parent: path, key, index }),
    );
  })(rootPath(program));
  for (const { path, specifier } of importsIn(program, source, aliases)) {
    // UMD lists the same modules for `define`, where they are followed already.
    const { node } = path.parent!;
    const isListed = node.type === "CallExpression" &&
      specifiers.has(specifier) && factoryOf(calleeName(node), path);
    if (isListed) continue;
    const isOptional = path.node.type === "CallExpression" && isInTry(path);
    specifiers.set(specifier, specifiers.get(specifier) || !isOptional);
    load(specifier, path);
  }
  const names = [...parameters.keys()].flatMap((node) =>
    node.type === "Identifier" ? nameOf(node) : []
  );
  for (const { path, binding } of findReferences(program, source, names)) {
    const value = parameters.get(binding!);
    if (value) starts.push({ path, value });
  }
  const policy = { member, use };
  const { exports, escapes } = walkBindings(program, source, starts, policy);
  escapes.sort((a, b) => a.path.node.start - b.path.node.start);
  return { uses: escapes, exports, loose, specifiers, assets };
}
