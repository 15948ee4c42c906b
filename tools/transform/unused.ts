// The imports and channels that only the removed code used.

import type { Analysis } from "../analysis/calls.ts";
import { jsxNamesFor } from "../analysis/jsx.ts";
import { findReferences } from "../analysis/scope.ts";
import { boundNames, type Node, type Path } from "../analysis/syntax.ts";
import type { Cuts } from "./cuts.ts";
import { namesInMarkup } from "./markup.ts";
import type { Input } from "./module.ts";
import type { Parsed } from "./parser.ts";
import { dropUnusedRequires } from "./requires.ts";

type Import = Extract<Node, { type: "ImportDeclaration" }>;

const MAY_BE_SCRIPT = /\.([jt]sx?|cts)$/;

/** Whether a statement makes its file a module, even once the types are gone. */
function marksModule(node: Node): boolean {
  if (node.type === "ImportDeclaration") return node.importKind !== "type";
  return node.type.startsWith("Export") &&
    !("exportKind" in node && node.exportKind === "type");
}

/** The names that a module's JSX may use without spelling them. A bundler's own config is unknown. */
function jsxNames({ source, id }: Input): string[] {
  if (/\.[cm]?ts$/.test(id) || !/<\/|\/>/.test(source)) return [];
  const pragmas = Array.from(
    source.matchAll(/@jsx(?:Frag)?\s+([\w$]+)/g),
    ([, name]) => name!,
  );
  return ["h", "Fragment", "createElement", ...pragmas, ...jsxNamesFor(id)];
}

function dropSpecifiers(
  { specifiers, source: from }: Import,
  unused: Node[],
  source: string,
  cuts: Cuts,
): void {
  const first = specifiers[0]!, second = specifiers[1];
  if (
    first.type === "ImportDefaultSpecifier" && !unused.includes(first) &&
    unused.length === specifiers.length - 1
  ) {
    return cuts.cut(first.end, from.start, " from ");
  }
  for (const specifier of unused) {
    const comma = /(?:\s|\/\*[^]*?\*\/|\/\/.*)*, */y;
    comma.lastIndex = specifier.end;
    const hasComma = (specifier !== first || second) && comma.test(source);
    cuts.cut(specifier.start, hasComma ? comma.lastIndex : specifier.end);
  }
}

/** Removes what has no use left. An import that had none, or binds nothing, stays. */
export function dropUnused(
  { program, component }: Parsed,
  input: Input,
  analysis: Analysis,
  cuts: Cuts,
): void {
  const { source } = input, implicit = jsxNames(input);
  const markup = component && namesInMarkup(source, component);
  const isInMarkup = (name: string) => !!markup?.has(name);
  const imports = program.body.filter((node) =>
    node.type === "ImportDeclaration"
  );
  const others = imports.flatMap((node) => node.specifiers).map(({ local }) =>
    local
  )
    .filter((local) => !analysis.references.has(local));
  const references = new Map<Node | undefined, Node[]>(
    others.map((local) => [local, []]),
  );
  for (
    const { path, binding } of findReferences(
      program,
      source,
      new Set(others.map(({ name }) => name)),
    )
  ) {
    references.get(binding)?.push(path.node);
  }
  const isUnused = (binding: Node): boolean => {
    const ours = analysis.references.get(binding),
      uses = ours ?? references.get(binding) ?? [];
    return (!!ours || uses.length > 0) &&
      !boundNames(binding).some(isInMarkup) &&
      uses.every((node) => cuts.isGone(node));
  };

  for (const path of analysis.channels.toReversed()) {
    const { declarations: [first, more] } = path.node as Extract<
      Node,
      { type: "VariableDeclaration" }
    >;
    const { id, init } = first!;
    const isPlain = init?.type === "CallExpression" &&
      init.arguments.every(({ type }) => type === "Literal");
    if (
      isPlain && !more && path.index >= 0 && !cuts.isGone(path.node) &&
      isUnused(id)
    ) cuts.statement(path);
  }

  const root: Path = { node: program, parent: undefined, key: "", index: -1 };
  const emptied: Path[] = [];
  program.body.forEach((node, index) => {
    if (node.type !== "ImportDeclaration") return;
    const unused = node.specifiers.filter(({ local }) =>
      isUnused(local) && !implicit.includes(local.name)
    );
    if (!unused.length) return;
    if (unused.length < node.specifiers.length) {
      dropSpecifiers(node, unused, source, cuts);
    } else emptied.push({ node, parent: root, key: "body", index });
  });
  // With no import or export left, a host would take the file for a sloppy script.
  const needsMark = MAY_BE_SCRIPT.test(input.filename) &&
    program.body.filter(marksModule).length ===
      emptied.filter(({ node }) => marksModule(node)).length;
  emptied.forEach((path, i) =>
    cuts.statement(path, needsMark && !i ? "export {};" : "")
  );
  dropUnusedRequires(analysis, cuts, isInMarkup);
}
