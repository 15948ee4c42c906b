// The code that `DEBUG` and `hasTag` make dead.

import type { Use } from "../analysis/calls.ts";
import {
  boundNames,
  isFunctionOrClassBody,
  isVar,
  type Node,
  nodesIn,
  type Path,
  stringOf,
  truthOf,
  unwrap,
} from "../analysis/syntax.ts";
import type { Cuts } from "./cuts.ts";

/** The values of `Deno.build.os` and `.arch`. They are known only at run time, unless the build is given a platform. */
const PLATFORM_TAG =
  /^(darwin|linux|android|windows|freebsd|netbsd|openbsd|aix|solaris|illumos|x86_64|aarch64)$/;
const CONDITION =
  /^(TS\w+|Chain|Unary|Binary|Logical)Expression$|^TSTypeAssertion$/;

/** The value of `DEBUG` or `hasTag(…)` in a release build, if it is known. */
export function constantOf(
  { origin, calls }: Use,
  tags: readonly string[],
  platform: readonly string[] | undefined,
): boolean | undefined {
  if (origin.is === "DEBUG") return false;
  const tag = origin.is === "hasTag" && calls[0]!.arguments.length === 1
    ? stringOf(calls[0]!.arguments[0])
    : undefined;
  if (tag === undefined) return undefined;
  if (tag === "release" || tags.includes(tag)) return true;
  return PLATFORM_TAG.test(tag) ? platform?.includes(tag) : false;
}

/** The declaration of the `var`s in a branch, which the code around it can still see. */
function hoisted(branch: Node | null): string {
  const nodes = branch ? nodesIn(branch, isFunctionOrClassBody) : [];
  const names = new Set(nodes.filter(isVar).flatMap(boundNames));
  return names.size ? `var ${[...names].join(", ")};` : "";
}

/** Folds a module's `DEBUG` and `hasTag(…)` constants, and the branches that depend on them. */
export class Branches {
  /** The nodes that can be folded. */
  folds = new Map<Node, Path>();
  #constants: Map<Node, boolean>;

  constructor(constants: [Path, boolean][]) {
    this.#constants = new Map(
      constants.map(([{ node }, value]) => [node, value]),
    );
    for (const [start] of constants) {
      const paths = [start];
      while (CONDITION.test(paths[0]!.parent!.node.type)) {
        paths.unshift(paths[0]!.parent!);
      }
      const { key, parent } = paths[0]!;
      if (key === "test" || parent!.node.type === "ExpressionStatement") {
        paths.unshift(parent!);
      }
      for (const path of paths) this.folds.set(path.node, path);
    }
  }

  /** The branches that never run. */
  dead(): Node[] {
    return [...this.folds.keys()].flatMap((node) =>
      this.#split(node)?.dead ?? []
    );
  }

  /** Makes the cuts for one of the `folds`. */
  fold(path: Path, cuts: Cuts): void {
    const { node } = path;
    const value = this.#value(
      node.type === "ExpressionStatement" ? node.expression : node,
    );
    if (value !== undefined) {
      return node.type === "ExpressionStatement"
        ? cuts.statement(path)
        : cuts.expression(path, String(value));
    }
    const split = this.#split(node);
    if (!split) return;
    const { test, live, dead } = split,
      isStatement = node.type.endsWith("Statement");
    const vars = isStatement ? hoisted(dead) : "";
    if (this.#value(test) === undefined || node.type === "ForStatement") {
      // The test must still be evaluated.
      const inner = dead && { node: dead, parent: path, key: "", index: -1 };
      if (inner && isStatement) cuts.statement(inner, `{${vars}}`);
      else if (inner && dead.type !== "Literal") {
        cuts.expression(inner, "false");
      }
    } else if (!live) cuts.statement(path, vars);
    else if (isStatement) cuts.statementBy(path, live, vars);
    else cuts.expressionBy(path, live);
  }

  #split(
    node: Node,
  ): { test: Node; live: Node | null; dead: Node | null } | undefined {
    const test = node.type === "LogicalExpression"
      ? node.left
      : "test" in node
      ? node.test
      : null;
    const truth = test ? truthOf(test, (it) => this.#value(it)) : undefined;
    if (!test || truth === undefined) return undefined;
    switch (node.type) {
      case "IfStatement":
      case "ConditionalExpression":
        return truth
          ? { test, live: node.consequent, dead: node.alternate }
          : { test, live: node.alternate, dead: node.consequent };
      case "WhileStatement":
      case "ForStatement":
        return truth ? undefined : { test, live: null, dead: node.body };
      case "LogicalExpression":
        if (node.operator === "??") return undefined;
        return truth === (node.operator === "&&")
          ? { test, live: node.right, dead: null }
          : { test, live: null, dead: node.right };
    }
    return undefined;
  }

  /** The value of an expression that is constant, and so can be removed. */
  #value(given: Node): boolean | undefined {
    const node = unwrap(given);
    if (node.type === "UnaryExpression" && node.operator === "!") {
      const value = this.#value(node.argument);
      return value === undefined ? value : !value;
    }
    if (node.type === "LogicalExpression") {
      const left = this.#value(node.left);
      return left === undefined || node.operator === "??" ||
          left === (node.operator === "||")
        ? left
        : this.#value(node.right);
    }
    if (node.type === "BinaryExpression" && /^[=!]==?$/.test(node.operator)) {
      const left = this.#value(node.left),
        right = left === undefined ? left : this.#value(node.right);
      return right === undefined
        ? right
        : (left === right) === (node.operator[0] === "=");
    }
    return node.type === "Literal" && typeof node.value === "boolean"
      ? node.value
      : this.#constants.get(node);
  }
}
