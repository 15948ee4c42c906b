// What a module takes from each module that it imports.

import { isRequire } from "../analysis/commonjs.ts";
import { findReferences } from "../analysis/scope.ts";
import {
  callOf,
  keyOf,
  memberOf,
  type Node,
  type Path,
  type Program,
  stringOf,
  wrapped,
} from "../analysis/syntax.ts";

/** One `import` declaration, `import()` or `require()`. */
export interface Import {
  node: Node;
  /** The string that names the module. */
  literal: Node;
  specifier: string;
  /** The values that it takes; nothing if the whole module goes where they cannot be listed. */
  names: string[] | undefined;
}

type Names = Import["names"];

function joined(lists: Names[]): Names {
  return lists.includes(undefined) ? undefined : (lists as string[][]).flat();
}

/** The exported name that one item of an import list stands for. */
export function importedName(item: Node): string {
  if (item.type !== "ImportSpecifier") return "default";
  const { imported } = item;
  return imported.type === "Identifier" ? imported.name : imported.value;
}

/** The imports of a module whose specifier is written out. */
export function importsOf(program: Program, source: string): Import[] {
  function readThrough(variable: Node & { name: string }): Names {
    return joined(
      findReferences(program, source, new Set([variable.name]))
        .filter(({ binding }) => binding === variable)
        .map(({ path }) => readFrom(path)),
    );
  }

  /** The names that are read from the module at `path`. */
  function readFrom(path: Path): Names {
    const member = memberOf(path);
    if (member) return [member.name];
    const { node, parent } = wrapped(path).parent!;
    if (node.type === "TSQualifiedName") return [node.right.name];
    if (node.type === "ExpressionStatement") return [];
    if (node.type !== "VariableDeclarator") return undefined;
    if (node.id.type === "Identifier") {
      const isExported = parent!.key === "declaration";
      return isExported ? undefined : readThrough(node.id);
    }
    if (node.id.type !== "ObjectPattern") return undefined;
    const keys = node.id.properties.map(keyOf);
    return keys.includes(undefined) ? undefined : keys as string[];
  }

  const imports: Import[] = [];
  for (const node of program.body) {
    if (
      node.type === "TSImportEqualsDeclaration" && node.importKind !== "type" &&
      node.moduleReference.type === "TSExternalModuleReference"
    ) {
      const literal = node.moduleReference.expression;
      imports.push({
        node,
        literal,
        specifier: literal.value,
        names: readThrough(node.id),
      });
    }
    if (node.type !== "ImportDeclaration" || node.importKind === "type") {
      continue;
    }
    const names = joined(node.specifiers.map((item) => {
      if (item.type === "ImportNamespaceSpecifier") {
        return readThrough(item.local);
      }
      const isType = "importKind" in item && item.importKind === "type";
      return isType ? [] : [importedName(item)];
    }));
    const literal = node.source;
    imports.push({ node, literal, specifier: literal.value, names });
  }
  for (const { path } of findReferences(program, source, new Set(["import"]))) {
    const { node, parent } = path;
    if (node.type !== "ImportExpression") continue;
    const specifier = stringOf(node.source);
    if (specifier === undefined) continue;
    const isAwaited = parent!.node.type === "AwaitExpression";
    const names = isAwaited ? readFrom(parent!) : undefined;
    imports.push({ node, literal: node.source, specifier, names });
  }
  for (
    const { path, binding } of findReferences(
      program,
      source,
      new Set(["require"]),
    )
  ) {
    const call = callOf(path), literal = call?.node.arguments[0];
    const specifier = stringOf(literal);
    if (specifier === undefined || !isRequire(binding, program)) continue;
    imports.push({
      node: call!.node,
      literal: literal!,
      specifier,
      names: readFrom(call!),
    });
  }
  return imports;
}
