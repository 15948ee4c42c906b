// The imports that only the removed code used.

import type { Analysis } from "../analysis/calls.ts";
import { jsxNamesFor } from "../project/settings.ts";
import { findReferences } from "../analysis/scope.ts";
import {
  isModuleSyntax,
  type Node,
  type Path,
  statementsOf,
} from "../analysis/syntax.ts";
import type { Cuts } from "./cuts.ts";
import { dropUnusedDeclarations } from "./declarations.ts";
import { namesInMarkup } from "./markup.ts";
import type { Input } from "./module.ts";
import type { Parsed } from "./parser.ts";

type Import = Extract<Node, { type: "ImportDeclaration" }>;

const MAY_BE_SCRIPT = /\.([jt]sx?|cts)$/;

/** The names that compiled JSX may use implicitly, such as `h`. A bundler's own JSX config is unknown. */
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

/** Removes the imports and declarations that stripping left unused. Bare imports, and other modules' already unused ones, stay. */
export function dropUnused(
  { program, component }: Parsed,
  input: Input,
  analysis: Analysis,
  cuts: Cuts,
): void {
  const { source } = input, implicit = jsxNames(input);
  const markup = component && namesInMarkup(source, component);
  const isInMarkup = (name: string) => !!markup?.has(name);
  dropUnusedDeclarations(analysis, cuts, isInMarkup);

  const imports = statementsOf(program).filter((path): path is Path<Import> =>
    path.node.type === "ImportDeclaration"
  );
  const others = imports.flatMap(({ node }) => node.specifiers)
    .filter(({ local }) => !analysis.bindings.has(local));
  const references = new Map<Node | undefined, Node[]>(
    others.map(({ local }) => [local, []]),
  );
  const names = others.map(({ local }) => local.name);
  for (const { path, binding } of findReferences(program, source, names)) {
    references.get(binding)?.push(path.node);
  }

  const emptied: Path[] = [];
  for (const path of imports) {
    const { node } = path;
    const unused = node.specifiers.filter(({ local }) => {
      const ours = analysis.bindings.get(local);
      const uses = ours?.references ?? references.get(local)!;
      return (ours || uses.length) && !isInMarkup(local.name) &&
        !implicit.includes(local.name) && uses.every((use) => cuts.isGone(use));
    });
    if (!unused.length) continue;
    if (unused.length < node.specifiers.length) {
      dropSpecifiers(node, unused, source, cuts);
    } else emptied.push(path);
  }
  // With no import or export left, a host would take the file for a sloppy script.
  const needsExport = MAY_BE_SCRIPT.test(input.filename) &&
    program.body.filter(isModuleSyntax).length ===
      emptied.filter(({ node }) => isModuleSyntax(node)).length;
  emptied.forEach((path, i) =>
    cuts.statement(path, needsExport && !i ? "export {};" : "")
  );
}
