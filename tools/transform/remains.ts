// What a stripped module still needs of the package. A host that shakes no trees keeps whole
// modules, so one that needs no empty function must not import the module that holds them.

import type { Analysis } from "../analysis/calls.ts";
import { exportedAs } from "../analysis/commonjs.ts";
import { ENTRIES, memberOrigin, type Origin } from "../analysis/origins.ts";
import { type Node, wrapped } from "../analysis/syntax.ts";
import type { Cuts } from "./cuts.ts";
import type { Input } from "./module.ts";

const UNMARKED = ["always", "rule", "tags"].map((name) => ENTRIES.get(name));

/**
 * Whether a module "uses" one of the marked functions or lets it out of sight, or only
 * "names" one in an import or export. A whole module or channel stands for all that it holds.
 */
export function needOf(
  { uses, escapes, bindings, exports, stars }: Analysis,
  isMarked: (origin: Origin) => boolean,
  isGone: (node: Node) => boolean = () => false,
): "uses" | "names" | undefined {
  const holdsMarked = (origin: Origin | undefined): boolean =>
    !!origin && (isMarked(origin) || origin.is === "channel" ||
      origin.is === "module" && !UNMARKED.includes(origin));
  const lost = escapes.filter(({ value, path }) =>
    holdsMarked(value) && !isGone(path.node)
  );
  if (
    uses.some(({ origin, head }) => isMarked(origin) && !isGone(head)) ||
    lost.some(({ path }) => exportedAs(wrapped(path)) === undefined)
  ) return "uses";
  const isNamed = lost.length ||
    [...exports.values(), ...stars].some(holdsMarked) ||
    [...bindings].some(([name, { value, declaration, references }]) =>
      isMarked(value) && !isGone(name) &&
      // A pattern may read a name that is not there, but an import may not.
      (declaration.node.type === "ImportDeclaration" ||
        !references.every(isGone))
    );
  return isNamed ? "names" : undefined;
}

/** Points a module's imports of the package at the modules that hold no mark. */
export function narrowImports(
  { imports }: Analysis,
  { source, id, modules }: Input,
  cuts: Cuts,
): void {
  for (const { literal, specifier } of imports) {
    if (!specifier || cuts.isGone(literal)) continue;
    const origin = modules.find(specifier, id);
    // Only the module of the build's level can open a channel.
    if (
      !origin || memberOrigin(origin, "channel") && /\bchannel\b/.test(source)
    ) continue;
    const narrower = modules.unmarkedFor(specifier, id);
    if (narrower) {
      cuts.cut(literal.start, literal.end, JSON.stringify(narrower));
    }
  }
}
