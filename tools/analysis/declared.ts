// What a module declares and exports, for `MODULE#NAME` entries of the setting `falsework.assertions`.

import { closest } from "npm:fastest-levenshtein@^1.0.16";
import { exportCounts } from "./commonjs.ts";
import {
  isSpread,
  isTypeOnly,
  nameOf,
  type Node,
  type Program,
  unwrap,
} from "./syntax.ts";

/** A declaration. An overloaded function has several. */
export interface Declared {
  /** The identifier that it binds, if any. */
  id?: Node | null | undefined;
  /** The function, class, namespace or value. */
  node: Node;
  /** The offset of its statement or member, which its doc comment precedes. */
  start: number;
}

type Named = [name: string, Declared];

function declaredBy(statement: Node): Named[] {
  const { start } = statement;
  const node = "declaration" in statement && statement.declaration || statement;
  if (node.type === "VariableDeclaration") {
    return node.declarations.flatMap(({ id, init }): Named[] =>
      id.type === "Identifier"
        ? [[id.name, { id, node: unwrap(init ?? id), start }]]
        : []
    );
  }
  const isValue = /^(Function|Class|TSModule)Declaration$|^TSDeclareFunction$/
    .test(node.type);
  const { id } = node as { id?: Node | null };
  return isValue && id?.type === "Identifier"
    ? [[id.name, { id, node, start }]]
    : [];
}

/** The members of a namespace, class or object literal; nothing if they cannot all be listed. */
function membersOf(node: Node, locals: Named[]): Named[] | undefined {
  if (node.type === "TSModuleDeclaration") {
    const { body } = node as { body?: { body?: Node[] } };
    return body?.body?.filter(({ type }) => /^Export/.test(type)).flatMap(
      declaredBy,
    );
  }
  const members = "superClass" in node
    ? node.body.body.filter((it) => "static" in it && it.static)
    : node.type === "ObjectExpression" && node.properties;
  if (!members || members.some(isSpread)) return undefined;
  return members.flatMap((member): Named[] => {
    const { key, value: given } = member as { key: Node; value?: Node };
    if (key.type !== "Identifier") return [];
    const { name } = key, value = given ?? member;
    const same = locals.filter(([local]) =>
      value.type === "Identifier" && value.name === local
    );
    return same.length
      ? same.map(([, { node, start }]) => [name, { node, start }])
      : [[name, { node: value, start: member.start }]];
  });
}

/**
 * The exports of a module and their members, as `NAME` and `NAME.MEMBER`. A namespace has only members.
 * A `*` stands for names that the source does not list, as after `export *`.
 */
export function exportsIn(program: Program): Map<string, Declared[]> {
  const locals = program.body.flatMap(declaredBy),
    all = new Map<string, Declared[]>();
  const local = (name: string) =>
    locals.filter(([it]) => it === name).map(([, it]) => it);
  function defaultOf(given: Node, start: number): Declared[] {
    const node = unwrap(given), { id } = node as Pick<Declared, "id">;
    return node.type === "Identifier"
      ? local(node.name)
      : [{ id, node, start }];
  }
  function add(name: string, declared: Declared[]): void {
    const members = declared.map(({ node }) => membersOf(node, locals));
    for (const [key, member] of members.flatMap((list) => list ?? [])) {
      add(`${name}.${key}`, [member]);
    }
    if (members.length && members.every(Boolean)) return;
    all.set(name, [...all.get(name) ?? [], ...declared]).set(`${name}.*`, []);
  }
  for (const node of program.body.filter((it) => !isTypeOnly(it))) {
    if (node.type === "ExportAllDeclaration") {
      if (node.exported) add(nameOf(node.exported), []);
      else all.set("*", []);
    } else if (node.type === "ExportNamedDeclaration") {
      for (const [name, declared] of declaredBy(node)) add(name, [declared]);
      for (const { exported, local: from } of node.specifiers) {
        add(nameOf(exported), node.source ? [] : local(nameOf(from)));
      }
    } else if (node.type === "ExportDefaultDeclaration") {
      add("default", defaultOf(node.declaration, node.start));
    } else if (node.type === "TSExportAssignment") {
      add("default", defaultOf(node.expression, node.start));
    }
  }
  for (const name of exportCounts(program).keys()) {
    add(name || "default", local(name));
  }
  return all;
}

/** The error for a `name` that the module does not export, with the closest match; "" if it is exported. */
export function whyNotExported(program: Program, name: string): string {
  const all = exportsIn(program), parts = name.split(".");
  const wildcards = parts.map((_, i) => [...parts.slice(0, i), "*"].join("."));
  if (name && [name, ...wildcards].some((it) => all.has(it))) return "";
  const names = [...all.keys()].filter((it) => !it.endsWith("*"));
  const why = name
    ? `the file exports no function ${name}`
    : "a path must have #NAME after it";
  return names.length
    ? `${why}. Did you mean #${closest(name || "assert", names)}?`
    : why;
}
