// What a stripped module still needs of the package. A host without tree shaking keeps whole
// modules, so a module that calls no empty function must not import the module that defines them.

import type { Analysis } from "../analysis/calls.ts";
import { exportedAs } from "../analysis/commonjs.ts";
import { ENTRIES, memberOrigin, type Origin } from "../analysis/origins.ts";
import { type Node, wrapped } from "../analysis/syntax.ts";
import type { Cuts } from "./cuts.ts";
import type { Input } from "./module.ts";

const UNMARKED = ["always", "rule", "tags"].map((name) => ENTRIES.get(name));

/**
 * "uses" if a module calls a marked function (see `isMarked`) or lets one escape; "names" if it only
 * imports or exports one. A whole module or channel counts as all of its members.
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
      // Destructuring a missing name is harmless, but importing one is a link error.
      (declaration.node.type === "ImportDeclaration" ||
        !references.every(isGone))
    );
  return isNamed ? "names" : undefined;
}

/** Redirects a module's imports of the package to the modules that contain no marker. */
export function narrowImports(
  { imports }: Analysis,
  { source, id, modules }: Input,
  cuts: Cuts,
): void {
  for (const { literal, specifier } of imports) {
    if (!specifier || cuts.isGone(literal)) continue;
    const origin = modules.find(specifier, id);
    // `channel` exists only in the module for the build's log level.
    if (
      !origin || memberOrigin(origin, "channel") && /\bchannel\b/.test(source)
    ) continue;
    const narrower = modules.unmarkedFor(specifier, id);
    if (narrower) {
      cuts.cut(literal.start, literal.end, JSON.stringify(narrower));
    }
  }
}
