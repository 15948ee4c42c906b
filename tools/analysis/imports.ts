// Every place where a module loads another, in any form.

import { type Flow, walkBindings } from "./bindings.ts";
import { findReferences } from "./scope.ts";
import {
  calleeName,
  callOf,
  isTypeOnly,
  nameOf,
  type Node,
  type Path,
  type Program,
  statementsOf,
  stringOf,
} from "./syntax.ts";

/** An `import` or `export … from` statement, an `import()`, or a call of `require`. */
export interface Import {
  path: Path;
  /** The expression that names the module. */
  literal: Node;
  /** Nothing, if it is computed. */
  specifier: string | undefined;
}

/** The member accesses that lead to a `require` function, each with what it gives. */
const LOADERS = new Map([
  ["module.require", "require"],
  ["process.getBuiltinModule", "require"],
  ["node:module.default", "node:module"],
  ["node:module.Module", "node:module"],
  ["node:module.createRequire", "createRequire"],
]);
/** The globals that can load a module. Each is searched for only if its pattern matches the source. */
const GLOBALS = Object.entries({
  import: /\bimport\s*\(/,
  require: /\brequire\b/,
  module: /\.require\b/,
  process: /\bgetBuiltinModule\b/,
});

function sourceOf(node: Node): Node | null | undefined {
  if (isTypeOnly(node)) return undefined;
  if (node.type !== "TSImportEqualsDeclaration") {
    return "source" in node ? node.source : undefined;
  }
  const from = node.moduleReference;
  return from.type === "TSExternalModuleReference" ? from.expression : null;
}

/** The imports of a module. The names in `aliases` count as `require`, whatever declares them. */
export function importsIn(
  program: Program,
  source: string,
  aliases: readonly string[] = [],
): Import[] {
  const imports = new Map<Node, Import>(), starts: Flow<string>[] = [];
  /** Records an import. For `node:module` it returns a flow, so that `createRequire` is followed. */
  function add(path: Path, literal: Node): Flow<string>[] {
    const specifier = stringOf(literal);
    imports.set(path.node, { path, literal, specifier });
    return /(^|^node:|\/node\/)module(\.ts)?$/.test(specifier ?? "")
      ? [{ path, value: "node:module" }]
      : [];
  }

  for (const path of statementsOf(program)) {
    const literal = sourceOf(path.node);
    if (literal) starts.push(...add(path, literal));
  }
  const globals = GLOBALS.filter(([, text]) => text.test(source));
  const names = [...aliases, ...globals.map(([name]) => name)];
  for (const { path, binding } of findReferences(program, source, names)) {
    const { node } = path;
    if (node.type === "ImportExpression") {
      starts.push(...add(path, node.source));
    } else if (aliases.includes(nameOf(node)) && callOf(path)) {
      starts.push({ path, value: "require" });
    } else if (!binding) starts.push({ path, value: nameOf(node) });
  }
  walkBindings(program, source, starts, {
    member: (value, name) => LOADERS.get(`${value}.${name}`),
    use(flow) {
      const { value } = flow, call = callOf(flow.path);
      if (!call) return flow;
      if (value === "createRequire") return { path: call, value: "require" };
      const [literal] = call.node.arguments;
      // An alias may name another function in some scope, so its calls count only with a string argument.
      const loads = value === "require" && literal &&
        (stringOf(literal) || calleeName(call.node) === "require");
      return loads ? add(call, literal)[0] : undefined;
    },
  });
  return [...imports.values()];
}
