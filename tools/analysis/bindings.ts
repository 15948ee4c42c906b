// The data-flow walk that all tools share. It follows values from where they enter a module, through
// members, variables and patterns, until they are used, are exported or escape.
// What a value is, and which uses matter, is the caller's policy.

import { withInterop } from "./commonjs.ts";
import { findReferences, isRedeclared, isWritten } from "./scope.ts";
import {
  boundNames,
  importedName,
  isDiscarded,
  isInType,
  isTypeOnly,
  keyOf,
  memberOf,
  nameOf,
  type Node,
  type Path,
  type Program,
  wrapped,
} from "./syntax.ts";

/** A value, and the expression or statement that produces it. */
export interface Flow<Value> {
  path: Path;
  value: Value;
}

/** What the caller of a walk decides. */
export interface Policy<Value> {
  /** What `value.name` is; nothing if it is of no interest. */
  member(value: Value, name: string): Value | undefined;
  /**
   * Called for each expression that produces a followed value. Return `flow` to let the walk
   * continue, a new flow to follow a call's result, or `undefined` to stop.
   */
  use?(flow: Flow<Value>): Flow<Value> | undefined;
}

/** A variable that is never reassigned. */
export interface Binding<Value> {
  value: Value;
  references: Node[];
  /** Its declarator, or the statement that imports or declares it. */
  declaration: Path;
}

/** Where the values went. */
export interface Bindings<Value> {
  /** Keyed by the declaring identifier. */
  bindings: Map<Node, Binding<Value>>;
  /** Every exported name, even one without a followed value, since it shadows the same name from `export *`. */
  exports: Map<string, Value | undefined>;
  /** The modules of `export *`. */
  stars: Value[];
  /** Where a value goes that the walk cannot follow: into a call, an object, an assignment, or a variable that changes. */
  escapes: Flow<Value>[];
}

/** The names that a statement exports. */
function exportedNames(node: Node): string[] {
  if (isTypeOnly(node)) return [];
  if (node.type === "ExportAllDeclaration") {
    return node.exported ? [nameOf(node.exported)] : [];
  }
  if (node.type !== "ExportNamedDeclaration") return [];
  const names = node.specifiers.filter((item) => !isTypeOnly(item));
  return [
    ...boundNames(node.declaration),
    ...names.map(({ exported }) => nameOf(exported)),
  ];
}

/**
 * Follows values through a module. Each starts at an import of any form (see `importsIn`),
 * at a function's declaration or at an expression.
 */
export function walkBindings<Value>(
  program: Program,
  source: string,
  starts: Flow<Value>[],
  policy: Policy<Value>,
): Bindings<Value> {
  const bindings: Bindings<Value>["bindings"] = new Map(),
    exports: Bindings<Value>["exports"] = new Map(),
    stars: Value[] = [],
    escapes: Flow<Value>[] = [];
  /** The names whose references are still to be found, each with the code that gives its value. */
  let pending = new Map<Node, Flow<Value> & { declaration: Path }>();

  function start({ path, value }: Flow<Value>): void {
    const { node } = path;
    switch (node.type) {
      case "ImportDeclaration":
        for (const item of node.specifiers) {
          if (isTypeOnly(item)) continue;
          const taken = item.type === "ImportNamespaceSpecifier"
            ? value
            : policy.member(value, importedName(item));
          bind(item.local, path, path, taken);
        }
        return;
      case "ExportNamedDeclaration":
        for (const item of node.specifiers) {
          if (isTypeOnly(item)) continue;
          const taken = policy.member(value, nameOf(item.local));
          exports.set(nameOf(item.exported), taken);
        }
        return;
      case "ExportAllDeclaration":
        if (node.exported) exports.set(nameOf(node.exported), value);
        else stars.push(value);
        return;
      case "TSImportEqualsDeclaration":
      case "FunctionDeclaration":
        return bind(node.id!, path, path, value);
      case "ImportExpression": {
        const parent = wrapped(path).parent!;
        return parent.node.type === "AwaitExpression"
          ? follow(parent, value)
          : escape(path, value);
      }
    }
    follow(withInterop(path), value);
  }

  function escape(path: Path, value: Value): void {
    if (!isDiscarded(path)) escapes.push({ path, value });
  }

  function follow(path: Path, value: Value): void {
    const member = memberOf(path);
    const inner = member && policy.member(value, member.name);
    if (inner !== undefined) return follow(member!.path, inner);
    if (isInType(path)) return;

    const owner = wrapped(path).parent!, { node } = owner;
    if (node.type === "ExportSpecifier") {
      return void exports.set(nameOf(node.exported), value);
    }
    if (node.type === "TSImportEqualsDeclaration") {
      return bind(node.id, owner, path, value);
    }
    const flow = { path, value }, next = policy.use ? policy.use(flow) : flow;
    if (next !== flow) return next && follow(next.path, next.value);
    if (member) return;
    if (node.type === "ExportDefaultDeclaration") exports.set("default", value);
    else if (node.type === "VariableDeclarator") {
      bind(node.id, owner, path, value);
    } else escape(path, value);
  }

  /** Binds the value at `path` to an identifier, or its members to the names of an object pattern. */
  function bind(
    target: Node,
    declaration: Path,
    path: Path,
    value: Value | undefined,
  ): void {
    if (value === undefined) return;
    if (target.type === "Identifier") {
      pending.set(target, { path, value, declaration });
    } else if (target.type === "ObjectPattern") {
      for (const property of target.properties) {
        const name = keyOf(property);
        if (name === undefined) escape(path, value);
        else {
          const member = policy.member(value, name);
          bind(property.value as Node, declaration, path, member);
        }
      }
    } else escape(path, value);
  }

  function declare(name: Node, flow: Flow<Value>, declaration: Path): void {
    const { value } = flow, statement = statementOf(declaration);
    bindings.set(name, { value, declaration, references: [] });
    if (statement.key !== "declaration") return;
    const { node, parent } = statement.parent!;
    // An `export` inside a TypeScript namespace sets a member of the namespace, not of the module.
    if (parent!.node !== program) escapes.push(flow);
    else if (node.type === "ExportDefaultDeclaration") {
      exports.set("default", value);
    } else exports.set(nameOf(name), value);
  }

  for (const name of program.body.flatMap(exportedNames)) {
    exports.set(name, undefined);
  }
  starts.forEach(start);
  while (pending.size) {
    const round = pending, names = [...round.keys()].map(nameOf);
    pending = new Map();
    const references = findReferences(program, source, names)
      .filter(({ binding }) => round.has(binding!));
    const written = new Set(
      references.map(({ path, binding }) => isWritten(path) && binding),
    );
    for (const [name, { declaration, ...flow }] of round) {
      const changes = declaration.node.type === "VariableDeclarator" &&
        (written.has(name) || isRedeclared(name, declaration.parent!));
      if (changes) escapes.push(flow);
      else declare(name, flow, declaration);
    }
    for (const reference of references) {
      const binding = bindings.get(reference.binding!);
      binding?.references.push(reference.path.node);
      if (binding) follow(reference.path, binding.value);
    }
  }
  return { bindings, exports, stars, escapes };
}

/** The statement that a binding's `declaration` is, or is in. */
export function statementOf(declaration: Path): Path {
  return declaration.node.type === "VariableDeclarator"
    ? declaration.parent!
    : declaration;
}
