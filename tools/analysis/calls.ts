// Finds the calls of this package in a module, and classifies them. This is the `Policy`
// for `walkBindings` that stripping, explaining and lint share.

import { type Bindings, type Flow, walkBindings } from "./bindings.ts";
import { asPlainCall, exportedAs, unboundCallee } from "./commonjs.ts";
import { exportsIn } from "./declared.ts";
import { type Import, importsIn } from "./imports.ts";
import type { Unimported } from "./modules.ts";
import {
  ENTRIES,
  isDebugFunction,
  memberOrigin,
  type Origin,
} from "./origins.ts";
import { findReferences } from "./scope.ts";
import type { Signature } from "./signature.ts";
import { ALL_STEPS, WAITING_STEPS } from "./steps.ts";
import {
  type CallExpression,
  callOf,
  importedName,
  isTypeOnly,
  isWithin,
  keyOf,
  memberOf,
  nameOf,
  type Node,
  type Path,
  type Program,
  stringOf,
  unwrap,
  wrapped,
} from "./syntax.ts";

/** One call, one whole chain, or one reading of `DEBUG`. */
export interface Use {
  origin: Origin;
  /** The whole expression. */
  path: Path;
  /** The expression that names the function, or the stored chain. */
  head: Node;
  /** The calls that make it up, in order: a chain or `channel(…).info(…)` has several. */
  calls: CallExpression[];
  /** Whether the call returns a promise, at least in a release build. */
  waits: boolean;
}

/** What a module does with the package. */
export interface Analysis extends Bindings<Origin> {
  /** In source order. */
  uses: Use[];
  /** All of its imports, ours or not. */
  imports: Import[];
  /** The imports of checks from `./release`, whose checks are empty in every build. */
  releaseImports: Import[];
}

/** The warning for one of `releaseImports`. */
export const RELEASE_IMPORT =
  "The checks of `/release` are empty in every build, so they cannot fail";

/** The call with its `await`, if it has one. */
export function awaited({ path }: Use): Path {
  const { parent } = wrapped(path);
  return parent!.node.type === "AwaitExpression" ? parent! : path;
}

/** Whether a call is one of ours that some build leaves empty. */
export function isDebugOnly({ origin }: Use): boolean {
  return isDebugFunction(origin);
}

/** The kind of function that is called, or what else of ours is used. */
export function kindOf({ origin }: Use): Signature["kind"] | Origin["is"] {
  return origin.is === "function" ? origin.signature.kind : origin.is;
}

/** The calls of a use, each with the name of its check or chain step. An imported alias is resolved. */
export function namedCalls(
  { origin, calls }: Use,
): { name: string; args: Node[]; isStep: boolean }[] {
  return calls.map(({ callee, arguments: args }, i) => {
    const isStep = origin.is !== "function" || i > 0;
    return { name: isStep ? keyOf(callee) ?? "" : origin.name, args, isStep };
  });
}

/** The condition of a check that only tests truthiness or existence, so that any function or promise passes. */
export function conditionOf({ origin, calls }: Use): Node | undefined {
  const testsTruthiness = origin.is === "function" &&
    /^assert(Exists|Sometimes)?$/.test(origin.name);
  return testsTruthiness ? calls[0]?.arguments[0] : undefined;
}

/** Whether an expression is `await import(…)`, or a member of that. */
export function awaitsImport(given: Node): boolean {
  const node = unwrap(given);
  return node.type === "MemberExpression"
    ? awaitsImport(node.object)
    : node.type === "AwaitExpression" &&
      node.argument.type === "ImportExpression";
}

/** The parent nodes through which a function is passed to other code. */
const PASSES_VALUE = [
  "Property",
  "ArrayExpression",
  "CallExpression",
  "NewExpression",
  "ReturnStatement",
  "ConditionalExpression",
  "AssignmentExpression",
  "AssignmentPattern",
  "VariableDeclarator",
  "TSImportEqualsDeclaration",
];

/** Whether a debug check, or the whole package, is passed to code in which its calls cannot be found. */
export function isUsedAsValue({ path, value }: Flow<Origin>): boolean {
  const isPackage = value === ENTRIES.get("mod");
  if (path.node.type === "ImportExpression") return isPackage;
  const outer = wrapped(path), { type } = outer.parent!.node;
  if (exportedAs(outer) !== undefined) return false;
  if (value.is === "function") {
    return !value.stays && PASSES_VALUE.includes(type);
  }
  if (isPackage) {
    return type === "MemberExpression" || PASSES_VALUE.includes(type);
  }
  // The log, or a module that re-exports a debug check, has other exports too: only an assignment counts.
  return value.is === "module" && /^(log$|\[.*"stays":false)/.test(value.key) &&
    /^(AssignmentExpression|VariableDeclarator)$/.test(type);
}

/** Whether an import may include a debug-only check. Only a list of named imports can rule that out. */
function mayImportCheck(node: Node): boolean {
  return node.type !== "ImportDeclaration" ||
    node.specifiers.some((item) =>
      item.type !== "ImportSpecifier" || !isTypeOnly(item) &&
        isDebugFunction(memberOrigin(ENTRIES.get("mod")!, importedName(item)))
    );
}

/** Extends `use` over the steps that follow the start of a chain, as in `.not.equals(1)`. */
function followSteps(use: Use): void {
  for (let member, at = use.path; !use.waits && (member = memberOf(at));) {
    const call = callOf(member.path);
    if (member.name === "not") use.path = at = member.path;
    else if (call && ALL_STEPS.has(member.name)) {
      use.path = at = call;
      use.calls.push(call.node);
      use.waits = WAITING_STEPS.has(member.name);
    } else break;
  }
}

/** The references to `console.assert` and to the module's own assertions, except inside those assertions' bodies. */
function unimportedFlows(
  program: Program,
  source: string,
  { own, console }: Unimported,
): Flow<Origin>[] {
  const values = new Map<Node, Origin>(), bodies: Node[] = [];
  for (const [path, declared] of own ? exportsIn(program) : []) {
    const value = path.split(".").reduce(
      (it, name) => it && memberOrigin(it, name),
      own,
    );
    if (value?.is !== "foreign") continue;
    bodies.push(...declared.map(({ node }) => node));
    for (const { id } of path.includes(".") ? [] : declared) {
      if (id) values.set(id, value);
    }
  }
  const names = [
    ...[...values.keys()].map(nameOf),
    ...console ? ["console"] : [],
  ];
  return findReferences(program, source, names).flatMap(({ path, binding }) => {
    const value = binding ? values.get(binding) : console;
    const isOuter = !bodies.some((body) => isWithin(path.node, body));
    return value && isOuter ? { path, value } : [];
  });
}

/** Finds our calls in a module, by scope and import. `find` tells what an imported module holds. */
export function analyse(
  program: Program,
  source: string,
  find: (specifier: string) => Origin | undefined,
  unimported: Unimported = {},
): Analysis {
  const uses: Use[] = [];
  /** The calls of `channel`. Each maps to itself, or for `channel.call(…)` to the equivalent plain call. */
  const channels = new Map<Node, CallExpression>();

  function readUse(flow: Flow<Origin>): Flow<Origin> | undefined {
    const { path, value: origin } = flow, { node } = path;
    const channelCall = node.type === "MemberExpression" &&
      channels.get(unwrap(node.object));
    const calls = channelCall ? [channelCall] : [];
    const use: Use = { origin, path, head: node, calls, waits: false };
    if (origin.is === "module" || origin.is === "channel") return flow;
    if (origin.is === "DEBUG") return void uses.push(use);
    if (origin.is === "chain") {
      followSteps(use);
      return calls.length ? void uses.push(use) : flow;
    }

    const member = memberOf(path), indirect = member && callOf(member.path);
    const plain = indirect && asPlainCall(member.name, indirect.node);
    const call = plain ? indirect : callOf(unboundCallee(path) ?? path);
    if (!call) return flow;
    const made = plain || call.node;
    if (origin.is === "log" && origin.name === "channel") {
      channels.set(call.node, made);
      const name = stringOf(made.arguments[0]);
      return { path: call, value: { is: "channel", name } };
    }
    const kind = kindOf(use);
    use.path = call;
    use.waits = kind === "async" || kind === "either";
    calls.push(made);
    uses.push(use);
    if (origin.is !== "function" || kind !== "chain") return undefined;
    followSteps(use);
    return use.waits
      ? undefined
      : { path: use.path, value: { is: "chain", stays: origin.stays } };
  }

  const imports = importsIn(program, source);
  const starts = imports.flatMap(({ path, specifier }) => {
    const value = specifier && find(specifier);
    return value ? { path, value } : [];
  });
  starts.push(...unimportedFlows(program, source, unimported));
  const policy = { member: memberOrigin, use: readUse };
  const bindings = walkBindings(program, source, starts, policy);
  uses.sort((a, b) => a.head.start - b.head.start);
  const releaseImports = imports.filter(({ path, specifier }) =>
    specifier && find(specifier) === ENTRIES.get("release") &&
    mayImportCheck(path.node)
  );
  return { ...bindings, uses, imports, releaseImports };
}
