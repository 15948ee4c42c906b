import type MagicString from "npm:magic-string@^1.4.5";
import { holdsVars } from "../analysis/scope.ts";
import type { Node, Path, Range } from "../analysis/syntax.ts";

type Arrow = Extract<Node, { type: "ArrowFunctionExpression" }>;

/** The node whose every run has variables of its own. A default value and a field have none. */
function ownerOf(path: Path): Node | undefined {
  for (; !holdsVars(path); path = path.parent!) {
    if (
      path.key === "params" ||
      path.key === "value" && path.parent!.parent?.node.type === "ClassBody"
    ) return undefined;
  }
  return path.parent?.node.type === "ArrowFunctionExpression" &&
      path.node.type !== "BlockStatement"
    ? path.parent.node
    : path.node;
}

/**
 * The variables that hold a condition's values. They are local to the function
 * around it, so recursion and `await` cannot mix two evaluations, and the
 * engine keeps them in registers.
 */
export class Temporaries {
  #magic: MagicString;
  #prefix = "_fw";
  #count = 0;
  #owned = new Map<Node, string[]>();
  #wraps: [Range, string, string][] = [];

  constructor(magic: MagicString) {
    this.#magic = magic;
    while (magic.original.includes(this.#prefix)) this.#prefix += "_";
  }

  /** A maker of variables for the code at `path`, if it can have any. */
  at(path: Path): (() => string) | undefined {
    const owner = ownerOf(path);
    return owner && (() => {
      const name = this.#prefix + this.#count++;
      if (!this.#owned.get(owner)?.push(name)) this.#owned.set(owner, [name]);
      return name;
    });
  }

  /** Puts text around a stretch. Of two wraps of one stretch, the first is outside. */
  wrap(range: Range, before: string, after: string): void {
    this.#wraps.push([range, before, after]);
  }

  /** Writes the wraps and the declarations. A `var` is hoisted, so it goes last and moves no column. */
  write(): void {
    const magic = this.#magic, bodies: [Range, string, string][] = [];
    for (const [owner, names] of this.#owned) {
      const declaration = `;var ${names.join(", ")};`;
      if (owner.type === "Program") {
        magic.append(
          /[\n\r]$/.test(magic.original) ? declaration : `\n${declaration}`,
        );
      } else if (owner.type !== "ArrowFunctionExpression") {
        magic.appendRight(owner.end - 1, declaration);
      } else {bodies.push([
          { start: this.#afterArrow(owner), end: owner.end },
          "{return (",
          `)${declaration}}`,
        ]);}
    }
    const wraps = [...bodies, ...this.#wraps].sort(([a], [b]) =>
      a.start - b.start || b.end - a.end
    );
    for (const [{ start, end }, before, after] of wraps) {
      magic.appendRight(start, before).prependLeft(end, after);
    }
  }

  #afterArrow({ start, params, returnType, typeParameters }: Arrow): number {
    const arrow = /(?:\/\*[^]*?\*\/|\/\/.*|[^])*?=>/y;
    arrow.lastIndex = (returnType ?? params.at(-1) ?? typeParameters)?.end ??
      start;
    arrow.test(this.#magic.original);
    return arrow.lastIndex;
  }
}
