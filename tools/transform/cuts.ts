// Removes code without changing the meaning or the line numbers of the rest.

import type MagicString from "npm:magic-string@^1.4.5";
import {
  callOf,
  isFunction,
  type Node,
  nodesIn,
  type Path,
  type Range,
  unwrap,
  wrapped,
} from "../analysis/syntax.ts";
import { Comments } from "./comments.ts";

/** New text, or a node that stays where it is. */
export type Piece = string | Node;

/** The characters that, at the start of a line, continue the expression on the line before. */
const CONTINUES = /[([`+\-/*<]/;
const WORD = /[\w$]/;

/** Whether a statement or class member ends without automatic semicolon insertion. */
function isTerminated(node: Node, source: string): boolean {
  if (source[node.end - 1] === ";") return true;
  switch (node.type) {
    case "IfStatement":
      return isTerminated(node.alternate ?? node.consequent, source);
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return !!node.declaration && isTerminated(node.declaration, source);
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
    case "WhileStatement":
    case "LabeledStatement":
      return isTerminated(node.body, source);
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

/** The text to put around `kept`, if moving it to `place` would otherwise change its meaning. */
function wrapperFor(kept: Node, place: Path): [string, string] | undefined {
  if (isFunction(kept) || kept.type === "ClassExpression") {
    // An anonymous function or class would get a `name`. Minifiers undo `(0, f)`, but not `[f][0]`.
    const isNamed = !kept.id &&
      /^(init|right|value|declaration)$/.test(place.key);
    return isNamed ? ["([", "][0])"] : undefined;
  }
  const owner = place.parent!.node;
  const operator = owner.type === "UnaryExpression" && owner.operator;
  const isCalled = !!callOf(place) || place.key === "tag";
  // Bare, a method would get a `this`, `eval` would be direct, `delete` would delete, and `typeof` would not throw.
  const gainsMeaning = kept.type === "Identifier"
    ? isCalled && kept.name === "eval" || operator === "delete" ||
      operator === "typeof"
    : kept.type === "MemberExpression" && (isCalled || operator === "delete");
  return gainsMeaning ? ["(0, ", ")"] : undefined;
}

function sibling({ parent, key, index }: Path, step: number): Node | undefined {
  return index < 0
    ? undefined
    : (parent!.node as unknown as Record<string, Node[]>)[key]![index + step];
}

/** A semicolon, if the statement or member before `path` relies on automatic semicolon insertion. */
export function semicolonBefore(path: Path, source: string): string {
  const before = sibling(path, -1);
  return before && !isTerminated(before, source) ? ";" : "";
}

/** Whether a statement would be a directive, were it the first. */
function isBareString(node: Node | undefined): boolean {
  return node?.type === "ExpressionStatement" &&
    node.expression.type === "Literal" &&
    typeof node.expression.value === "string";
}

/** Whether an expression is the last thing in a statement or field that has no semicolon. */
function endsStatement({ node: { end }, parent }: Path): boolean {
  for (let at = parent; at?.node.end === end; at = at.parent) {
    if (
      /(Statement|Declaration|PropertyDefinition|AccessorProperty)$/.test(
        at.node.type,
      )
    ) {
      return at.key !== "init" && at.key !== "left";
    }
  }
  return false;
}

/** The edits that strip one module. Outer nodes must be edited before inner ones. */
export class Cuts {
  #source: string;
  #magic: MagicString;
  #gone: Uint8Array;
  #comments: Comments;
  /** For an expression that replaced an enclosing one, the path that it now occupies. */
  #places = new Map<Node, Path>();
  /** The nodes of which only parts are left. */
  #partlyCut = new Set<Range>();
  /** The offsets at which a semicolon was added. */
  #ended = new Set<number>();

  constructor(magic: MagicString, comments: Range[]) {
    const source = this.#source = magic.original;
    this.#magic = magic;
    this.#gone = new Uint8Array(source.length);
    this.#comments = new Comments(source, comments);
  }

  /** Whether a node was cut away. */
  isGone(node: Range): boolean {
    return this.#gone[node.start] === 1 || this.#partlyCut.has(node);
  }

  /** Removes a range and its annotations, and leaves its line breaks between `before` and `after`. */
  cut(start: number, end: number, before = "", after = ""): void {
    if (start === end) return void this.#magic.prependLeft(end, before + after);
    for (const comment of this.#comments.annotationsAt(start)) {
      if (!this.isGone(comment)) {
        this.#replace(comment.start, comment.end, "", "");
      }
    }
    this.#replace(start, end, before, after);
  }

  /** Removes a statement, or puts another in its place. */
  statement(path: Path, text = ""): void {
    let { start, end } = path.node;
    if (path.index < 0) text ||= "{}";
    text = semicolonBefore(path, this.#source) + text;
    if (isBareString(sibling(path, 1))) text ||= ";";
    if (!text && this.#source.charCodeAt(end) < 32) {
      while (
        /[ \t]/.test(this.#source[start - 1] ?? "") && !this.#gone[start - 1]
      ) start--;
    }
    this.cut(start, end, text);
  }

  /** Replaces a statement by one of its branches, after `prelude`. */
  statementBy(path: Path, kept: Node, prelude: string): void {
    const isBare = kept.type === "BlockStatement" && !prelude;
    this.cut(
      path.node.start,
      kept.start,
      semicolonBefore(path, this.#source) + (isBare ? "" : `{${prelude}`),
    );
    this.cut(kept.end, path.node.end, isBare ? "" : "}");
  }

  /** Removes a decorator. */
  decorator({ node, parent }: Path): void {
    const owner = parent!.node, { start, end } = node;
    if (start !== owner.start) return this.cut(start, end);
    if (owner.type !== "ClassExpression") {
      return this.cut(start, end, semicolonBefore(parent!, this.#source));
    }
    // After `return`, `throw` or `yield`, a line break would end the statement.
    this.cut(start, end, "(");
    this.cut(owner.end, owner.end, ")");
  }

  /** Replaces an expression by `text`: an identifier, a literal, a call or a parenthesised expression. */
  expression(path: Path, text: string): void {
    const { start, end } = path.node;
    const [open, close] = this.#comments.keptText(start, end)
      ? ["(", ")"]
      : ["", ""];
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
    const outer = wrapped(path), place = this.#places.get(outer.node) ?? outer;
    this.#places.set(kept, place);
    const isPlain =
      kept.type !== "SequenceExpression" && takesAnyExpression(path) ||
      (kept.type === "Identifier" ||
          kept.type === "MemberExpression" &&
            kept.object.type === "ThisExpression") &&
        !this.#comments.keptText(start, end);
    const [open, close] = wrapperFor(unwrap(kept), place) ??
      (isPlain ? ["", ""] : ["(", ")"]);
    this.cut(start, kept.start, this.#opening(path, open));
    this.cut(kept.end, end, suffix, this.#closing(path, close));
  }

  /** Replaces an expression by pieces, in parentheses. Their nodes are in source order. */
  expressionOf(path: Path, pieces: Piece[]): void {
    const isKept = (node: Node) => pieces.includes(node);
    for (const node of nodesIn(path.node, isKept)) this.#partlyCut.add(node);
    let at = path.node.start, text = this.#opening(path, "(");
    for (const piece of pieces) {
      if (typeof piece === "string") text += piece;
      else {
        this.cut(at, piece.start, `${text}(`);
        [at, text] = [piece.end, ")"];
      }
    }
    this.cut(at, path.node.end, text, this.#closing(path, ")"));
  }

  #replace(start: number, end: number, before: string, after: string): void {
    this.#magic.update(
      start,
      end,
      before + this.#comments.keptText(start, end) + after,
    );
    this.#gone.fill(1, start, end);
  }

  #opening(path: Path, text: string): string {
    const { start } = path.node;
    if (text[0] !== "(") {
      return WORD.test(this.#source[start - 1] ?? "") ? ` ${text}` : text;
    }
    for (let at = path.parent; at?.node.start === start; at = at.parent) {
      if (at.node.type === "ExpressionStatement") {
        return semicolonBefore(at, this.#source) + text;
      }
    }
    return text;
  }

  #closing(path: Path, text: string): string {
    const { end } = path.node;
    // After `() => {}` or `i++` a semicolon is inserted automatically, but after the replacement it may not be.
    if (
      !this.#ended.has(end) && endsStatement(path) &&
      CONTINUES.test(this.#comments.codeAfter(end))
    ) {
      this.#ended.add(end);
      return `${text};`;
    }
    return WORD.test(this.#source[end] ?? "") ? `${text} ` : text;
  }
}
