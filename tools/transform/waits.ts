// Keeps the timing of an async function when a call is removed from it: each `await` in the
// arguments stays, and so do existing promises, but the calls in the arguments are dropped.

import { awaitsImport, type Use } from "../analysis/calls.ts";
import { droppedArguments } from "../analysis/effects.ts";
import { className, isDefinedAs, valueOf } from "../analysis/receivers.ts";
import {
  boundNames,
  calleeName,
  contains,
  eachChild,
  type FunctionNode,
  isFunction,
  isNamed,
  keyOf,
  type Node,
  nodesIn,
  ownNodes,
  type Program,
  programOf,
  resultsOf,
  unwrap,
} from "../analysis/syntax.ts";
import type { Piece } from "./cuts.ts";

/** The checks and steps that wait for the promise that they are given, and handle its rejection. */
const SETTLES =
  /^(assertRejects|assertDoesNotReject|rejects|doesNotReject|resolves|resolvesTo)$/;
/** The steps that handle the promise's rejection, but do not await it. */
const READS_STATE = /^(isPending|isSettled)$/;
const DOES_WORK = /^(Call|New|Import|TaggedTemplate|Class)Expression$/;

/** Whether a call only looks into an array or a Map, as `pending.get(key)` does. */
function isLookup(node: Node, program: Program): boolean {
  const callee = node.type === "CallExpression" && unwrap(node.callee);
  if (!callee || callee.type !== "MemberExpression") return false;
  const name = keyOf(callee) ?? "";
  const isMap = (it: Node) => /^(Weak|Readonly)?(Map|Set)$/.test(className(it));
  return name === "at" ||
    /^(get|has|values)$/.test(name) &&
      isDefinedAs(callee.object, program, isMap);
}

/** Whether some pieces hold any of the program's own code. */
function holdsCode(pieces: Piece[]): boolean {
  return pieces.some((piece) => typeof piece !== "string");
}

function joined(items: Piece[][]): Piece[] {
  return items.filter((item) => item.length).flatMap((item, i) =>
    i ? [", ", ...item] : item
  );
}

/** Whether a call awaits the promise of a stored chain, as in `const c = assertThat(job); c.rejects()`. */
export function waitsForStored({ origin, calls }: Use): boolean {
  return origin.is === "chain" && SETTLES.test(calleeName(calls.at(-1)!));
}

/** What must remain of one call's `await`s and promises. */
export class Waits {
  /** The call's `await`s, separated by commas; empty if it has none. */
  pieces: Piece[];
  /** The replacement for the call's result, if the check was given a promise. It includes the `await`s. */
  promise?: Piece[];
  /** Whether an `await` depends on code that is being removed, so that the call must stay. */
  isUndecided = false;
  /** The awaited calls that are dropped, since they seem to serve only the check. */
  unwaited: Node[] = [];
  #unrun: ReadonlySet<Node>;
  #program: Program;

  constructor(use: Use, neverRun: ReadonlySet<Node>, source: string) {
    this.#unrun = neverRun;
    this.#program = programOf(use.path);
    const { origin, calls, path: { node } } = use;
    const all = droppedArguments(use);
    const each = source.slice(node.start, node.end).includes("await")
      ? all.map((part) => this.#awaitsIn(part))
      : [];
    // As in `(await import(…)).assert(…)`.
    const loading = awaitsImport(use.head) ? ["await 0"] : [];
    this.pieces = joined([loading, ...each]);

    if (!all.length || origin.is !== "function" && origin.is !== "foreign") {
      return;
    }
    const name = calls.length > 1 ? calleeName(calls.at(-1)!) : origin.name;
    if (!SETTLES.test(name) && !READS_STATE.test(name)) return;
    const first = unwrap(all[0]!);
    const subject = isFunction(first)
      ? this.#promiseOfCall(first)
      : this.#promise(all[0]!);
    if (!holdsCode(subject)) return;
    const settled = [
      "Promise.allSettled([",
      ...joined([subject, ...each.slice(1)]),
      "])",
    ];
    this.promise = [
      ...joined([loading, settled]),
      READS_STATE.test(name) ? " && (async () => {})()" : ".then(() => {})",
    ];
  }

  /** Whether an expression only reads what is there already. */
  #onlyReads(given: Node): boolean {
    return !contains(
      given,
      (node) =>
        DOES_WORK.test(node.type) && !isLookup(node, this.#program) ||
        isFunction(node),
    );
  }

  /** An expression that settles with the existing promises that `fn` would await or return, as in `() => job`. */
  #promiseOfCall(fn: FunctionNode): Piece[] {
    const body = fn.body!,
      [only, ...more] = body.type === "BlockStatement" ? body.body : [body];
    const [result] = resultsOf(fn);
    if (
      only && !more.length && !fn.params.length &&
      /Expression|Return|Identifier/.test(only.type)
    ) {
      const waits = result ? this.#promise(result) : this.#placeholder(only);
      return ["(async () => (", ...waits, "))()"];
    }
    // The `await`s of a longer function cannot be extracted, so one on an outer promise keeps the call.
    const own = nodesIn(fn).flatMap((node) =>
      node.type === "VariableDeclarator" ? boundNames(node) : []
    );
    const awaited = ownNodes(body).flatMap((node) =>
      node.type === "AwaitExpression" ? node.argument : []
    );
    this.isUndecided ||= [...awaited, ...resultsOf(fn)].flatMap((node) =>
      this.#promise(node)
    ).some((piece) =>
      typeof piece !== "string" &&
      !contains(piece as Node, (node) =>
        own.some((name) => isNamed(node, name)))
    );
    return [];
  }

  #awaitsIn(node: Node): Piece[] {
    if (isFunction(node) || this.#unrun.has(node)) return [];
    switch (node.type) {
      case "AwaitExpression":
        return ["await ", ...this.#promise(node.argument)];
      case "LogicalExpression":
        return this.#guarded(node.left, [node.operator, node.right]);
      case "ConditionalExpression":
        return this.#guarded(node.test, ["?", node.consequent], [
          ":",
          node.alternate,
        ]);
    }
    const found: Piece[][] = [];
    eachChild(node, (child) => found.push(this.#awaitsIn(child)));
    return joined(found);
  }

  #guarded(test: Node, ...branches: [sign: string, branch: Node][]): Piece[] {
    const before = this.#awaitsIn(test),
      after = branches.map(([, branch]) => this.#awaitsIn(branch));
    if (!after.flat().length) return before;
    if (this.#onlyReads(test)) {
      return [
        test,
        ...branches.flatMap((
          [sign],
          i,
        ) => [` ${sign} (`, ...after[i]!.length ? after[i]! : ["0"], ")"]),
      ];
    }
    // If the test already awaits, a conditional `await` of the check's own work can be dropped.
    this.isUndecided ||= !before.length ||
      holdsCode(after.flat());
    return before;
  }

  /** An expression that settles with the existing promises in `given`, without making its calls. */
  #promise(given: Node): Piece[] {
    const node = unwrap(given);
    if (node.type === "SpreadElement") {
      return this.#onlyReads(node)
        ? ["...", node.argument]
        : this.#placeholder(node);
    }
    if (this.#onlyReads(node)) return node.type === "Literal" ? ["0"] : [given];
    if (node.type === "ArrayExpression") {
      return [
        "[",
        ...joined(node.elements.map((item) => item ? this.#promise(item) : [])),
        "]",
      ];
    }
    if (
      node.type !== "CallExpression" || node.callee.type !== "MemberExpression"
    ) return this.#placeholder(node);
    const { object } = node.callee, name = keyOf(node.callee) ?? "";
    if (/^(then|catch|finally)$/.test(name)) {
      const catches = name === "catch" || node.arguments.length > 1;
      const older = this.#promise(object);
      return catches ? ["Promise.allSettled([", ...older, "])"] : older;
    }
    const [first] = node.arguments;
    const combines = isNamed(object, "Promise") &&
      /^(all|allSettled|any|race|resolve)$/.test(name) && first &&
      (first.type === "ArrayExpression" || this.#onlyReads(first));
    return combines
      ? [`Promise.${name}(`, ...this.#promise(first), ")"]
      : this.#placeholder(node);
  }

  #placeholder(node: Node): Piece[] {
    if (valueOf(node).type === "CallExpression") this.unwaited.push(node);
    const inner = this.#awaitsIn(node);
    return inner.length ? ["(", ...inner, ", 0)"] : ["0"];
  }
}
