import type MagicString from "npm:magic-string@^1.4.5";
import type { Blocks } from "../analysis/scope.ts";
import type { Node, Path, Program, Range } from "../analysis/syntax.ts";
import { semicolonBefore } from "./cuts.ts";

type Arrow = Extract<Node, { type: "ArrowFunctionExpression" }>;

/** JSON that stays on one line of source. */
export function literal(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\u2028\u2029]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16)}`,
  );
}

/** Whether a block can go around a statement, or around the body of an arrow function. */
function takesBlock({ node, parent }: Path): boolean {
  if (node.type !== "ExpressionStatement") {
    return /^(ReturnStatement|ArrowFunctionExpression)$/.test(node.type);
  }
  // In a block, Svelte's `$: name = …` declares no name, and TypeScript finds no `super(…)`.
  const { expression } = node;
  return expression.type === "AssignmentExpression"
    ? parent!.node.type !== "LabeledStatement"
    : expression.type !== "CallExpression" ||
      expression.callee.type !== "Super";
}

/** The statement or arrow function that declares the variables for `path`. A default value and a field have none. */
function ownerOf(path: Path): Path | undefined {
  for (; path.key !== "params"; path = path.parent!) {
    const isInList = path.index >= 0 && /^(body|consequent)$/.test(path.key);
    if (
      path.key === "value" && path.parent!.parent!.node.type === "ClassBody"
    ) {
      break;
    }
    if (
      takesBlock(path) || isInList && path.parent!.node.type !== "ClassBody"
    ) {
      return path;
    }
  }
  return undefined;
}

/**
 * The variables that hold a condition's values. They are local to the statement
 * around it, so recursion and `await` cannot mix two evaluations, and the engine
 * keeps them in registers. They are emptied after it, to keep no value alive.
 */
export class Temporaries {
  #magic: MagicString;
  #program: Program & Blocks;
  #prefix = "_fw";
  #count = 0;
  #owners = new Map<Node, { owner: Path; names: string[] }>();
  #wraps: [Range, string, string][] = [];
  /** By the start of a statement, the operands that go before it, each with its variable. */
  #hoisted = new Map<number, [Range, string][]>();

  constructor(magic: MagicString, program: Program) {
    this.#program = program;
    this.#magic = magic;
    while (magic.original.includes(this.#prefix)) this.#prefix += "_";
  }

  /** A name that the module does not use. */
  named(ending: string): string {
    return this.#prefix + ending;
  }

  /** Returns a function that declares a temporary for the code at `path`, if that code can have any. */
  at(path: Path): (() => string) | undefined {
    const owner = ownerOf(path);
    // Outside a block, Vue and Svelte would treat the temporaries as component state.
    if (!owner || this.#program.blocks && !takesBlock(owner)) return undefined;
    const additions = this.#owners.get(owner.node) ?? { owner, names: [] };
    this.#owners.set(owner.node, additions);
    return () => {
      const name = this.#prefix + this.#count++;
      additions.names.push(name);
      return name;
    };
  }

  /** Puts text around a range. Of two wraps of one range, the first is outermost. */
  wrap(range: Range, before: string, after: string): void {
    this.#wraps.push([range, before, after]);
  }

  /** Wraps each of `parts`, which lists inner ones first, in an assignment to the variable at the same index. */
  capture(parts: Range[], names: string[]): void {
    for (const [i, part] of [...parts.entries()].reverse()) {
      this.wrap(part, `(${names[i]} = `, ")");
    }
  }

  /**
   * Makes `check(a, b);` into `if (a, b, mayFail) check(x, y);`. The caller then
   * wraps each operand in an assignment to its variable.
   */
  hoist(call: Path, operands: [Range, string][], mayFail: string): void {
    const statement = call.parent!.node;
    this.#hoisted.set(statement.start, operands);
    this.wrap(statement, "if (", "");
    for (const [i, [operand]] of operands.entries()) {
      this.wrap(operand, "", i < operands.length - 1 ? ", " : `, ${mayFail}) `);
    }
  }

  /** The text around an owner that declares and clears its variables. It has no `try`, on which React Compiler bails out. */
  #frame(path: Path, names: string[]): [Range, string, string] {
    const { node } = path;
    // A `var` is hoisted, so it can be declared where it is emptied.
    if (!takesBlock(path)) {
      return [node, "", `;var ${names.join(" = 0, ")} = 0;`];
    }
    const open = `{let ${names.join(", ")};`;
    const close = node.type === "ExpressionStatement"
      ? `;${names.join(" = ")} = 0;}`
      : "}";
    // After `declare function f(): void`, a bare block would be the function's body.
    if (node.type !== "ArrowFunctionExpression") {
      return [node, semicolonBefore(path, this.#magic.original) + open, close];
    }
    const body = { start: this.#afterArrow(node), end: node.end };
    return [body, `${open}return (`, `)${close}`];
  }

  /** Writes the wraps and the declarations. */
  write(): void {
    const magic = this.#magic, owners = [...this.#owners.values()];
    const frames = owners.map(({ owner, names }) => this.#frame(owner, names));
    const wraps = [...frames, ...this.#wraps].sort(([a], [b]) =>
      a.start - b.start || b.end - a.end
    );
    for (const [{ start, end }, before, after] of wraps) {
      // Text that opens a hoisting statement must precede the operands that move there.
      if (this.#hoisted.has(start)) magic.appendLeft(start, before);
      else magic.appendRight(start, before);
      magic.prependLeft(end, after);
    }
    for (const [to, operands] of this.#hoisted) {
      for (const [{ start, end }, name] of operands) {
        magic.appendLeft(start, name).move(start, end, to);
      }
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
