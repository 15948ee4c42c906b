import {
  boundNames,
  countBelow,
  eachChild,
  findPaths,
  isFunction,
  isInType,
  isVar,
  nameOf,
  type Node,
  type Path,
  type Program,
  type Range,
  rootPath,
  wrapped,
} from "./syntax.ts";

/** A use of a name. */
export interface Reference {
  path: Path;
  /** The identifier that declares it; nothing for a global. */
  binding?: Node | undefined;
}

/** The `<script>` blocks of a component's program. They share a scope, but a block's own declaration wins. */
export interface Blocks {
  blocks?: Range[];
}

/** The block of a component that a node is in. */
function blockOf(program: Node & Blocks, node: Range): Range | undefined {
  return program.blocks?.find(({ end }) => node.start < end);
}

const BLOCKS =
  /^(Program|BlockStatement|StaticBlock|TSModuleBlock|SwitchStatement|For\w*Statement)$/;

/** Whether the node at `path` is the scope to which a `var` inside it is hoisted. */
function isVarScope({ node, key, parent }: Path): boolean {
  return !parent || node.type === "StaticBlock" ||
    node.type === "TSModuleBlock" ||
    key === "body" && isFunction(parent.node);
}

function blockAround(path: Path, forVar: boolean): Path {
  do path = path.parent!; while (
    !(forVar ? isVarScope(path) : BLOCKS.test(path.node.type))
  );
  return path;
}

function isInPattern({ key, parent }: Path): boolean {
  switch (parent!.node.type) {
    case "Property":
      return key === "value" && parent!.parent!.node.type === "ObjectPattern";
    case "AssignmentPattern":
      return key === "left";
    case "ArrayPattern":
    case "ObjectPattern":
    case "RestElement":
    case "TSParameterProperty":
      return true;
  }
  return false;
}

/** The node in which the identifier at `path` declares its name, if it declares one. */
function scopeDeclaredIn(path: Path): Node | undefined {
  while (isInPattern(path)) path = path.parent!;
  const parent = path.parent!, { node } = parent;
  if (path.key === "params" || path.key === "param") return node;
  if (path.key === "local" && node.type !== "ExportSpecifier") {
    return blockAround(path, false).node;
  }
  if (path.key !== "id" || "declare" in node && node.declare) return undefined;
  switch (node.type) {
    case "VariableDeclarator": {
      const statement = parent.parent!.node;
      if ("declare" in statement && statement.declare) return undefined;
      return blockAround(parent, isVar(statement)).node;
    }
    case "FunctionExpression":
    case "ClassExpression":
      return node;
    case "TSEnumMember":
      return parent.parent!.node;
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
      return undefined;
  }
  return blockAround(parent, false).node;
}

/** Whether the identifier at `path` is the target of an assignment, an update or a `for` loop. */
export function isWritten(path: Path): boolean {
  while (isInPattern(path = wrapped(path))) path = path.parent!;
  const { type } = path.parent!.node;
  return type === "UpdateExpression" ||
    path.key === "left" && /^(Assignment|For)/.test(type);
}

/** Caches the names that each function declares more than once. A large bundle needs thousands of lookups. */
const redeclared = new WeakMap<Node, Set<string>>();

/** Whether a name is that of a `var` which its function declares a second time. */
export function isRedeclared(name: Node, declaration: Path): boolean {
  if (!isVar(declaration.node)) return false;
  const { node: scope, parent } = blockAround(declaration, true);
  if (!redeclared.has(scope)) {
    const params = parent && isFunction(parent.node) ? parent.node.params : [];
    const names = findPaths(scope, (node) => isFunction(node) || isVar(node))
      .flatMap(({ node }) => node.type === "FunctionExpression" ? [] : node)
      .concat(params).flatMap(boundNames).sort();
    redeclared.set(scope, new Set(names.filter((n, i) => n === names[i + 1])));
  }
  return redeclared.get(scope)!.has(nameOf(name));
}

function isReference({ key, parent }: Path): boolean {
  const { node } = parent!;
  switch (key) {
    case "key":
    case "property":
      return "computed" in node && node.computed;
    case "local":
      return !(parent!.parent!.node as { source?: unknown }).source;
    case "name":
      return node.type === "JSXOpeningElement";
    case "right":
      return node.type !== "TSQualifiedName";
    case "id":
    case "label":
    case "imported":
    case "exported":
      return false;
  }
  return true;
}

/**
 * Every use of the given names, in source order. The name `import` finds
 * dynamic imports. Only the branches whose text spells a name are walked.
 */
export function findReferences(
  program: Program,
  source: string,
  wanted: Iterable<string>,
): Reference[] {
  const names = new Set(wanted);
  if (!names.size) return [];
  const words = [...names].join("|").replaceAll("$", "\\$");
  const spelled = new RegExp(`(?<![\\w$])(?:${words})(?![\\w$])|\\\\u`, "g");
  const hits: number[] = [];
  while (spelled.test(source)) hits.push(spelled.lastIndex - 1);

  const scopes = new Map<string, Map<Range | undefined, Node>>();
  const found: Path[] = [];
  function walk(path: Path): void {
    const { node } = path;
    if (node.type === "Identifier" || node.type === "JSXIdentifier") {
      if (names.has(node.name)) {
        const scope = scopeDeclaredIn(path);
        if (scope) {
          const declared = scopes.get(node.name) ?? new Map();
          scopes.set(node.name, declared.set(scope, node));
          const block = scope === program && blockOf(program, node);
          if (block) declared.set(block, node);
        } else if (isReference(path)) found.push(path);
      }
    } else if (node.type === "ImportExpression" && names.has("import")) {
      found.push(path);
    }
    eachChild(node, (child, key, index) => {
      if (
        hits[countBelow(hits, child.start)]! < child.end || isDecorated(child)
      ) {
        walk({ node: child, parent: path, key, index });
      }
    });
  }
  walk(rootPath(program));

  return found.map((path) => {
    const declared = scopes.get((path.node as { name: string }).name);
    // A local value cannot shadow a type, so a name in a type resolves at module scope.
    if (isInType(path) && path.key !== "exprName") {
      return { path, binding: declared?.get(program) };
    }
    for (let inner = path; declared && inner.parent; inner = inner.parent) {
      const scope = inner.parent.node;
      const binding = inner.key !== "discriminant" &&
        (scope === program && declared.get(blockOf(program, path.node)) ||
          declared.get(scope));
      if (binding) return { path, binding };
    }
    return { path };
  });
}

/** Whether a node has decorators, which can stand before its own start. */
function isDecorated(node: Node): boolean {
  const { decorators, declaration } = node as {
    decorators?: unknown[];
    declaration?: Node;
  };
  return !!decorators?.length || !!declaration && isDecorated(declaration);
}
