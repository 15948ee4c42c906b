// The one answer to "is this one of our calls, and of which kind?". The
// stripper, the explainer, the linter and `verify` all start from it.

import {
  asPlainCall,
  detached,
  exportedAs,
  isRequire,
  requiredBy,
  withInterop,
} from "./commonjs.ts";
import { Exports } from "./exports.ts";
import { STEPS, WAITING_STEPS } from "./names.ts";
import { ENTRIES, memberOrigin, type Origin } from "./origins.ts";
import { findReferences, isRedeclared, isWritten } from "./scope.ts";
import {
  boundNames,
  type CallExpression,
  callOf,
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
  /** Whether it gives a promise, at least in release. */
  waits: boolean;
}

/** What a module does with the package. */
export interface Analysis {
  /** In source order, but for those through a constant, which come last. */
  uses: Use[];
  /** The uses of each identifier that is bound to something of ours. */
  references: Map<Node, Node[]>;
  /** What each of those identifiers stands for. */
  origins: Map<Node, Origin>;
  /** The declarations of constants that hold a log channel. */
  channels: Path[];
  /** The declarators that take something of ours from a `require` or an `await import`, directly or from another of them. */
  requires: Path[];
  /** Where a debug check, or the whole package, goes somewhere that it cannot be followed. */
  escapes: Node[];
  /** What the module exports of ours. */
  exports?: Origin | undefined;
}

/** The call with its `await`, if it has one. */
export function awaited({ path }: Use): Path {
  const { parent } = wrapped(path);
  return parent!.node.type === "AwaitExpression" ? parent! : path;
}

/** Whether a call is one of ours that some build leaves empty. */
export function isDebugOnly({ origin }: Use): boolean {
  return origin.is === "log" || "stays" in origin && !origin.stays;
}

/** Whether an expression does nothing but wait for a module and read from it. */
export function awaitsImport(given: Node): boolean {
  const node = unwrap(given);
  return node.type === "MemberExpression"
    ? awaitsImport(node.object)
    : node.type === "AwaitExpression" &&
      node.argument.type === "ImportExpression";
}

/** The nodes in which a function is handed to other code. */
const HANDS_ON = [
  "Property",
  "ArrayExpression",
  "CallExpression",
  "NewExpression",
  "ReturnStatement",
  "ConditionalExpression",
  "AssignmentExpression",
];

type Finder = (specifier: string) => Origin | undefined;

/** Takes in the steps that follow the start of a chain. */
function followSteps(use: Use): void {
  for (let member, at = use.path; !use.waits && (member = memberOf(at));) {
    const call = callOf(member.path);
    if (member.name === "not") use.path = at = member.path;
    else if (
      call && (STEPS.has(member.name) || WAITING_STEPS.has(member.name))
    ) {
      use.path = at = call;
      use.calls.push(call.node);
      use.waits = WAITING_STEPS.has(member.name);
    } else break;
  }
}

class Analyser {
  uses: Use[] = [];
  references = new Map<Node, Node[]>();
  origins = new Map<Node, Origin>();
  channels: Path[] = [];
  requires: Path[] = [];
  escapes: Node[] = [];
  #find: Finder;
  /** The bindings whose references are still to be followed. */
  #waiting = new Map<Node, Origin>();
  #exports: Exports;
  #program: Program;
  /** The bindings that are variables, which count only if nothing else is ever put in them. */
  #variables = new Set<Node>();

  constructor(program: Program, source: string, find: Finder) {
    this.#find = find;
    this.#program = program;
    this.#exports = new Exports(program);
    for (const [index, node] of program.body.entries()) {
      this.#readLinks({
        node,
        index,
        key: "body",
        parent: { node: program, parent: undefined, key: "", index: -1 },
      });
    }
    let loaders = ["import", "require"].filter((name) =>
      source.includes(name) && new RegExp(`\\b${name}\\s*\\(`).test(source)
    );
    for (; this.#waiting.size || loaders.length; loaders = []) {
      const origins = this.#waiting;
      this.#waiting = new Map();
      const names = new Set([...loaders, ...[...origins.keys()].map(nameOf)]);
      const found = findReferences(program, source, names);
      for (const { path, binding } of this.#variables.size ? found : []) {
        if (this.#variables.has(binding!) && isWritten(path)) {
          origins.delete(binding!);
        }
      }
      for (const [binding, origin] of origins) {
        this.references.set(binding, []);
        this.origins.set(binding, origin);
      }
      for (const { path, binding } of found) {
        if (path.node.type === "ImportExpression") {
          this.#readDynamicImport(path, stringOf(path.node.source));
        } else if (binding && origins.has(binding)) {
          this.references.get(binding)!.push(path.node);
          this.#follow(path, origins.get(binding)!, []);
        } else if (loaders.length && nameOf(path.node) === "require") {
          this.#readRequire(path, binding);
        }
      }
    }
  }

  get exports(): Origin | undefined {
    return this.#exports.origin;
  }

  #readLinks(path: Path): void {
    const { node } = path;
    if (node.type === "TSImportEqualsDeclaration") {
      const { moduleReference: from, importKind, id } = node;
      const module = from.type === "TSExternalModuleReference" &&
        importKind !== "type" && this.#find(from.expression.value);
      if (!module) return;
      this.#waiting.set(id, module);
      this.requires.push(path);
    } else if (node.type === "ImportDeclaration") {
      const module = node.importKind !== "type" && node.specifiers.length &&
        this.#find(node.source.value);
      for (const specifier of module ? node.specifiers : []) {
        const origin = specifier.type === "ImportNamespaceSpecifier"
          ? module as Origin
          : memberOrigin(
            module as Origin,
            specifier.type === "ImportSpecifier"
              ? nameOf(specifier.imported)
              : "default",
          );
        if (origin) this.#waiting.set(specifier.local, origin);
      }
    } else if (
      node.type === "ExportAllDeclaration" && node.exportKind !== "type"
    ) {
      const module = this.#find(node.source.value);
      if (node.exported) this.#exports.named.set(nameOf(node.exported), module);
      else if (module) this.#exports.stars.push(module);
    } else if (node.type === "ExportNamedDeclaration") {
      const module = node.source && this.#find(node.source.value);
      for (const name of boundNames(node.declaration)) {
        this.#exports.named.set(name, undefined);
      }
      for (const { local, exported } of node.specifiers) {
        this.#exports.named.set(
          nameOf(exported),
          module ? memberOrigin(module, nameOf(local)) : undefined,
        );
      }
    }
  }

  #readDynamicImport(path: Path, specifier: string | undefined): void {
    const module = specifier && this.#find(specifier), parent = path.parent!;
    if (!module) return;
    if (parent.node.type === "AwaitExpression") {
      this.#follow(parent, module, []);
    } else if (
      module === ENTRIES.get("mod") && memberOf(path)?.name === "then"
    ) this.escapes.push(path.node);
  }

  #readRequire(path: Path, binding: Node | undefined): void {
    const call = callOf(path), specifier = stringOf(call?.node.arguments[0]);
    const module = specifier && this.#find(specifier);
    if (module && isRequire(binding, this.#program)) {
      this.#follow(withInterop(call!), module, []);
    }
  }

  #follow(path: Path, origin: Origin, calls: CallExpression[]): void {
    const member = memberOf(path);
    const inner = member && memberOrigin(origin, member.name);
    if (inner) return this.#follow(member.path, inner, calls);

    const borrowed = member && callOf(member.path);
    const plain = borrowed && origin.is !== "chain" &&
      asPlainCall(member.name, borrowed.node);
    const call = plain ? borrowed : callOf(detached(path) ?? path),
      made = plain || call?.node;
    const use: Use = { origin, path, head: path.node, calls, waits: false };
    if (origin.is === "chain") {
      followSteps(use);
      if (calls.length) this.uses.push(use);
    } else if (origin.is === "DEBUG" && !/^(local|exprName)$/.test(path.key)) {
      this.uses.push(use);
    } else if (!call || origin.is === "module" || origin.is === "channel") {
      this.#store(path, origin);
    } else if (origin.is === "log" && origin.name === "channel") {
      this.#follow(call, {
        is: "channel",
        name: stringOf(made!.arguments[0]),
      }, [made!]);
    } else {
      const kind = origin.is === "function" && origin.signature.kind;
      use.path = call;
      use.waits = kind === "async" || kind === "either";
      calls.push(made!);
      this.uses.push(use);
      if (origin.is !== "function" || kind !== "chain") return;
      followSteps(use);
      if (!use.waits) {
        this.#store(use.path, { is: "chain", stays: origin.stays });
      }
    }
  }

  /** Follows a value of ours into an export or a constant. */
  #store(path: Path, origin: Origin): void {
    const parent = wrapped(path).parent!, { node } = parent;
    if (node.type === "ExportSpecifier") {
      this.#exports.named.set(nameOf(node.exported), origin);
    }
    if (node.type === "ExportDefaultDeclaration") {
      this.#exports.named.set("default", origin);
    }
    const exported = exportedAs(wrapped(path));
    if (exported !== undefined) this.#exports.assign(exported, origin);
    else if (
      origin.is === "function" && !origin.stays && HANDS_ON.includes(node.type)
    ) this.escapes.push(path.node);
    const declaration = parent.parent;
    if (
      node.type !== "VariableDeclarator" ||
      declaration?.node.type !== "VariableDeclaration"
    ) return;
    const { kind } = declaration.node,
      isExported = declaration.key === "declaration";
    // CommonJS is often written with `var`.
    const isVariable = kind === "var" || kind === "let";
    if (
      isVariable
        ? origin.is === "chain" || origin.is === "channel"
        : kind !== "const"
    ) return;
    if (
      !isExported &&
      (requiredBy(node.init!) || awaitsImport(node.init!) ||
        this.requires.length && origin.is !== "chain" &&
          origin.is !== "channel")
    ) this.requires.push(parent);
    const bind = (target: Node, value: Origin | undefined) => {
      if (target.type !== "Identifier" || !value) return;
      if (kind === "var" && isRedeclared(target, declaration)) return;
      if (isVariable) this.#variables.add(target);
      this.#waiting.set(target, value);
      if (isExported && !isVariable) {
        this.#exports.named.set(target.name, value);
      }
    };
    bind(node.id, origin);
    for (
      const property of node.id.type === "ObjectPattern"
        ? node.id.properties
        : []
    ) {
      if (property.type === "Property") {
        bind(
          property.value,
          memberOrigin(origin, keyOf(property) ?? "constructor"),
        );
      }
    }
    if (origin.is === "channel" && !isExported) this.channels.push(declaration);
  }
}

/** Finds our calls in a module, by scope and import. `find` tells what an imported module holds. */
export function analyse(
  program: Program,
  source: string,
  find: Finder,
): Analysis {
  return new Analyser(program, source, find);
}
