import type MagicString from "npm:magic-string@^1.4.5";
import { blockOf, type Blocks, isVarScope } from "../analysis/scope.ts";
import {
  calleeName,
  type Node,
  nodesIn,
  type Path,
  type Program,
  type Range,
} from "../analysis/syntax.ts";

type Arrow = Extract<Node, { type: "ArrowFunctionExpression" }>;

/** JSON that stays on one line of source. */
export function literal(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\u2028\u2029]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16)}`,
  );
}

/** Whether `path` is the statement after a `$:` of Svelte's, which runs again when a variable of the component changes. */
function isReactive({ parent }: Path): boolean {
  return parent?.node.type === "LabeledStatement" &&
    parent.node.label.name === "$" &&
    !!(parent.parent!.node as Blocks).blocks;
}

/** The node whose every run has variables of its own. A default value and a field have none. */
function ownerOf(path: Path): Node | undefined {
  for (; !isVarScope(path); path = path.parent!) {
    if (
      path.key === "params" ||
      path.key === "value" && path.parent!.parent?.node.type === "ClassBody"
    ) return undefined;
    if (!isReactive(path)) continue;
    // `$: name = …` declares the name, which it would not do in a block.
    const { node } = path;
    return node.type === "ExpressionStatement" &&
        node.expression.type === "AssignmentExpression"
      ? undefined
      : path.parent!.node;
  }
  return path.parent?.node.type === "ArrowFunctionExpression" &&
      path.node.type !== "BlockStatement"
    ? path.parent.node
    : path.node;
}

/** The nearest statement, or arrow function without a block, that a `try` can go around. */
function guardOf(path: Path): Node | undefined {
  for (; !isVarScope(path); path = path.parent!) {
    if (/^(Expression|Return)Statement$/.test(path.node.type)) return path.node;
  }
  const owner = ownerOf(path);
  return owner?.type === "ArrowFunctionExpression" ? owner : undefined;
}

function add<Key>(lists: Map<Key, string[]>, key: Key, name: string): void {
  if (!lists.get(key)?.push(name)) lists.set(key, [name]);
}

/** A function that puts the user's words back into an engine's error. Some engines quote the assignment too. */
function rewording(prefix: string): string {
  return `function ${prefix}reword(error, words) { try {
    if (error.name === "TypeError" && error.message.includes("${prefix}")) {
      for (const key of ["stack", "message"]) error[key] = error[key].replace(
        /(${prefix}\\d+)( ?= ?)?/g,
        (all, name, sign) => sign ? "" : words[name] ?? all);
    } } catch {} return error; }`.replace(/\n */g, " ");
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
  /** By the start of a statement, the operands that go before it, each with its variable. */
  #hoisted = new Map<number, [Range, string][]>();
  /** For each statement or arrow function, the source that its variables stand for. */
  #words = new Map<Node, Record<string, string>>();

  #program: Program & Blocks;
  /** The variables of the top level, by the block of a component that they are in. */
  #topLevel = new Map<Range | undefined, string[]>();

  constructor(magic: MagicString, program: Program) {
    this.#program = program;
    this.#magic = magic;
    while (magic.original.includes(this.#prefix)) this.#prefix += "_";
  }

  /** A maker of variables for the code at `path`, if it can have any. */
  at(path: Path): (() => string) | undefined {
    const owner = ownerOf(path);
    return owner && (() => {
      const name = this.#prefix + this.#count++;
      if (owner === this.#program) {
        add(this.#topLevel, blockOf(owner, path.node), name);
      } else add(this.#owned, owner, name);
      return name;
    });
  }

  /** Puts text around a stretch. Of two wraps of one stretch, the first is outside. */
  wrap(range: Range, before: string, after: string): void {
    this.#wraps.push([range, before, after]);
  }

  /**
   * Makes `check(a, b);` into `{if (a, b, mayFail) check(x, y);}`. The caller then
   * wraps each operand in an assignment to its variable.
   */
  hoist(statement: Range, operands: [Range, string][], mayFail: string): void {
    this.#hoisted.set(statement.start, operands);
    this.wrap(statement, "{if (", "}");
    for (const [i, [operand]] of operands.entries()) {
      this.wrap(operand, "", i < operands.length - 1 ? ", " : `, ${mayFail}) `);
    }
  }

  /**
   * An engine's TypeError quotes the code, as in "_fw2.map is not a function".
   * This has it say `words` for the variables, at `path` or in the `lazy` condition there.
   */
  reword(path: Path, words: Record<string, string>, lazy?: Arrow): void {
    const guard = lazy ?? guardOf(path);
    if (guard) this.#words.set(guard, { ...this.#words.get(guard), ...words });
  }

  /** The text before and after code whose errors are reworded. */
  #guard(node: Node): [string, string] {
    const words = this.#words.get(node), name = this.#prefix;
    return words
      ? [
        "try{",
        `}catch(${name}){throw ${name}reword(${name},${literal(words)})}`,
      ]
      : ["", ""];
  }

  /** Writes the wraps and the declarations. A `var` is hoisted, so it goes last and moves no column. */
  write(): void {
    const magic = this.#magic, bodies: [Range, string, string][] = [];
    for (
      const node of new Set([...this.#owned.keys(), ...this.#words.keys()])
    ) {
      const names = this.#owned.get(node);
      const declaration = names ? `;var ${names.join(", ")};` : "";
      const [before, after] = this.#guard(node);
      if (node.type === "LabeledStatement") {
        bodies.unshift([node.body, `{let ${names!.join(", ")};`, "}"]);
      } else if (node.type === "ArrowFunctionExpression") {
        bodies.push([
          { start: this.#afterArrow(node), end: node.end },
          `{${before}return (`,
          `)${after}${declaration}}`,
        ]);
      } else if (names) magic.appendRight(node.end - 1, declaration);
      else bodies.push([node, before, after]);
    }
    for (const block of this.#program.blocks ?? [undefined]) {
      this.#writeTopLevel(block);
    }
    const wraps = [...bodies, ...this.#wraps].sort(([a], [b]) =>
      a.start - b.start || b.end - a.end
    );
    for (const [{ start, end }, before, after] of wraps) {
      // What opens such a statement must come before the operands that move there.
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

  #writeTopLevel(block: Range | undefined): void {
    const magic = this.#magic, names = this.#topLevel.get(block);
    const isInside = (node: Node) => blockOf(this.#program, node) === block;
    const text =
      ([...this.#words.keys()].some(isInside)
        ? `;${rewording(this.#prefix)}`
        : "") +
      (names ? `;var ${names.join(", ")};` : "");
    if (!text) return;
    // In a component, a new line would move the markup.
    if (block) {
      magic.appendRight(this.#program.body.findLast(isInside)!.end, text);
    } else magic.append(/[\n\r]$/.test(magic.original) ? text : `\n${text}`);
  }

  #afterArrow({ start, params, returnType, typeParameters }: Arrow): number {
    const arrow = /(?:\/\*[^]*?\*\/|\/\/.*|[^])*?=>/y;
    arrow.lastIndex = (returnType ?? params.at(-1) ?? typeParameters)?.end ??
      start;
    arrow.test(this.#magic.original);
    return arrow.lastIndex;
  }
}

/** The tables of source text that `reword` wrote into a module. */
export function wordTablesIn(program: Node): Node[] {
  return nodesIn(program).flatMap((node) =>
    node.type === "CallExpression" && /^_fw\w*reword$/.test(calleeName(node))
      ? node.arguments.slice(1)
      : []
  );
}
