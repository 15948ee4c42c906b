// `verify`'s policy for the walk of bindings. The stripper follows only what is ours, to the
// calls that it can remove; this follows every import and marked function, to uses of any form.

import { type Bindings, walkBindings } from "../analysis/bindings.ts";
import { importsIn } from "../analysis/imports.ts";
import {
  calleeName,
  callOf,
  findPaths,
  isWithin,
  type Node,
  type Program,
  stringOf,
} from "../analysis/syntax.ts";
import { type Marked, markedIn } from "./marks.ts";

/** A value from another module, or a marked function of this one. */
export interface Link {
  /** Nothing, if it is computed or the function is in this module. */
  specifier?: string | undefined;
  marked?: Marked & { declaration: Node };
  /** The members that are read from it, in order. */
  names: string[];
}

/** A module's links. Each use of one is among the `escapes`. */
export interface Links extends Omit<Bindings<Link>, "bindings"> {
  /** Every module that it names. */
  specifiers: Set<string>;
  /** The files that it names by `new URL`, as a Worker's is. */
  assets: string[];
  /** The marks that stand in no function declaration, as a minifier may leave them. */
  loose: Marked[];
}

/** Stripping leaves a call of these where the result is stored. Only a use of that result costs anything. */
const FACTORIES = ["assertThat", "channel"];

/** Takes the mark that opens a function out of `marks`. */
function takeMark(node: Node, marks: Marked[]): Marked | undefined {
  const first = node.type === "FunctionDeclaration" && node.id &&
    node.body?.body[0];
  if (!first || first.type !== "IfStatement") return undefined;
  const index = marks.findIndex(({ at }) =>
    first.test.type === "MetaProperty" && at > first.start &&
    at < first.consequent.end
  );
  return index < 0 ? undefined : marks.splice(index, 1)[0];
}

/** The links of a module. */
export function linksOf(program: Program, source: string): Links {
  const loose = markedIn(source), assets: string[] = [];
  const aliases = ["require", "__require"], links = new Map<Node, Link>();
  const functions = findPaths(program, (node) => {
    if (node.type === "NewExpression" || node.type === "CallExpression") {
      const text = stringOf(node.arguments[0]) ?? "", name = calleeName(node);
      if (/^(URL|Worker|resolve)$/.test(name)) assets.push(text);
      // A minifier renames the `require` that a bundle makes for itself.
      else if (
        node.callee.type === "Identifier" &&
        /^@(jsr\/falsework__|falsework\/)/.test(text)
      ) aliases.push(name);
    }
    const mark = takeMark(node, loose);
    if (mark) {
      links.set(node, { marked: { ...mark, declaration: node }, names: [] });
    }
    return !!mark;
  });
  const imports = importsIn(program, source, aliases);
  const { exports, stars, escapes } = walkBindings<Link>(program, source, [
    ...functions.map((path) => ({ path, value: links.get(path.node)! })),
    ...imports.map(({ path, specifier }) => ({
      path,
      value: { specifier, names: [] },
    })),
  ], {
    member: (link, name) => ({ ...link, names: [...link.names, name] }),
    use(flow) {
      const { path, value } = flow, { marked, names } = value;
      // A marked function may name itself.
      if (marked && isWithin(path.node, marked.declaration)) return undefined;
      const call = FACTORIES.includes(names.at(-1) ?? marked?.name ?? "") &&
        callOf(path);
      return call &&
          call.node.arguments.every((part) => stringOf(part) !== undefined)
        ? { path: call, value }
        : flow;
    },
  });
  const specifiers = new Set(imports.flatMap((one) => one.specifier ?? []));
  return { exports, stars, escapes, specifiers, assets, loose };
}
