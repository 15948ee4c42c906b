// Taking code out so that the rest means what it meant, on the lines it was on.

import type MagicString from "npm:magic-string@^1.4.5";
import {
  callOf,
  countBelow,
  type Node,
  type Path,
  type Range,
  unwrap,
  wrapped,
} from "../analysis/syntax.ts";

const LINE_ENDS = /\r\n|[\n\r\u2028\u2029]/g;
const LICENCE = /^\/[*/]!|@license|@preserve/;
const WORD = /[\w$]/;

/** Whether a statement or class member cannot run on into what follows it. */
function isClosed(node: Node, source: string): boolean {
  if (source[node.end - 1] === ";") return true;
  switch (node.type) {
    case "IfStatement":
      return isClosed(node.alternate ?? node.consequent, source);
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return !!node.declaration && isClosed(node.declaration, source);
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
    case "WhileStatement":
    case "LabeledStatement":
      return isClosed(node.body, source);
  }
  return /^((Block|Try|Switch)Statement|(Function|Class|TSInterface|TSEnum)Declaration|MethodDefinition|StaticBlock)$/
    .test(node.type) && source[node.end - 1] === "}";
}

/** Whether any expression but a sequence can stand at `path` without parentheses. */
function takesAnyExpression({ key, parent }: Path): boolean {
  return key === "arguments" || key === "elements" || key === "value" ||
    key === "init" && parent!.node.type === "VariableDeclarator" &&
      parent!.parent!.key !== "init";
}

/** The edits of one stripping. They are made from the outside in. */
export class Cuts {
  #source: string;
  #magic: MagicString;
  #gone: Uint8Array;
  #licences: Range[];
  #licenceStarts: number[];

  constructor(magic: MagicString, comments: Range[]) {
    const source = this.#source = magic.original;
    this.#magic = magic;
    this.#gone = new Uint8Array(source.length);
    this.#licences = comments.filter(({ start, end }) =>
      LICENCE.test(source.slice(start, end))
    );
    this.#licenceStarts = this.#licences.map(({ start }) => start);
  }

  /** Whether a node was cut away. */
  isGone(node: Range): boolean {
    return this.#gone[node.start] === 1;
  }

  /** Cuts a stretch, and leaves its line breaks between `before` and `after`. */
  cut(start: number, end: number, before = "", after = ""): void {
    if (start === end) this.#magic.prependLeft(end, before + after);
    else {this.#magic.update(
        start,
        end,
        before + this.#remains(start, end) + after,
      );}
    this.#gone.fill(1, start, end);
  }

  /** Removes a statement, or puts another in its place. */
  statement(path: Path, text = ""): void {
    let { start, end } = path.node;
    if (path.index < 0) text ||= "{}";
    text = this.#guard(path) + text;
    if (!text && this.#source.charCodeAt(end) < 32) {
      while (/[ \t]/.test(this.#source[start - 1] ?? "")) start--;
    }
    this.cut(start, end, text);
  }

  /** Replaces a statement by one of its branches, after `prelude`. */
  statementBy(path: Path, kept: Node, prelude: string): void {
    const isBare = kept.type === "BlockStatement" && !prelude;
    this.cut(
      path.node.start,
      kept.start,
      this.#guard(path) + (isBare ? "" : `{${prelude}`),
    );
    this.cut(kept.end, path.node.end, isBare ? "" : "}");
  }

  /** Removes a decorator. */
  decorator({ node, parent }: Path): void {
    this.cut(
      node.start,
      node.end,
      node.start === parent!.node.start ? this.#guard(parent!) : "",
    );
  }

  /** Replaces an expression by a word, a call or something in parentheses. */
  expression(path: Path, text: string): void {
    const { start, end } = path.node;
    const [open, close] = this.#remains(start, end) ? ["(", ")"] : ["", ""];
    const owner = path.parent!.node;
    const label = owner.type === "Property" && owner.shorthand
      ? `${this.#source.slice(start, end)}: `
      : "";
    this.cut(
      start,
      end,
      label + this.#opening(path, open + text),
      this.#closing(path, close),
    );
  }

  /** Replaces an expression by a part of it, followed by `suffix`. */
  expressionBy(path: Path, kept: Node, suffix = ""): void {
    const { start, end } = path.node;
    const inner = unwrap(kept), outer = wrapped(path);
    // A method would get a `this`, `eval` a scope and `delete` a target that it did not have.
    const isDeleted = "operator" in outer.parent!.node &&
      outer.parent!.node.operator === "delete";
    const detaches = (callOf(path) || outer.key === "tag" || isDeleted) &&
      (inner.type === "MemberExpression" ||
        inner.type === "Identifier" && inner.name === "eval");
    const isPlain =
      kept.type !== "SequenceExpression" && takesAnyExpression(path) ||
      (kept.type === "Identifier" ||
          kept.type === "MemberExpression" &&
            kept.object.type === "ThisExpression") &&
        !this.#remains(start, end);
    const open = detaches ? "(0, " : isPlain ? "" : "(";
    this.cut(start, kept.start, this.#opening(path, open));
    this.cut(kept.end, end, suffix, this.#closing(path, open && ")"));
  }

  /** The line breaks and licence comments of a stretch. */
  #remains(start: number, end: number): string {
    const licence = this.#licences[countBelow(this.#licenceStarts, start)];
    if (!licence || licence.end > end) {
      return this.#source.slice(start, end).match(LINE_ENDS)?.join("") ?? "";
    }
    return this.#remains(start, licence.start) +
      this.#source.slice(licence.start, licence.end) +
      this.#remains(licence.end, end);
  }

  /** A semicolon, if the statement or member before `path` has no end of its own. */
  #guard({ parent, key, index }: Path): string {
    const before = index > 0 &&
      (parent!.node as unknown as Record<string, Node[]>)[key][index - 1];
    return before && !isClosed(before, this.#source) ? ";" : "";
  }

  #opening(path: Path, text: string): string {
    const { start } = path.node;
    if (text[0] !== "(") {
      return WORD.test(this.#source[start - 1] ?? "") ? ` ${text}` : text;
    }
    for (let at = path.parent; at?.node.start === start; at = at.parent) {
      if (at.node.type === "ExpressionStatement") return this.#guard(at) + text;
    }
    return text;
  }

  #closing({ node }: Path, text: string): string {
    return WORD.test(this.#source[node.end] ?? "") ? `${text} ` : text;
  }
}
