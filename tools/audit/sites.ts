// The calls that stripping would touch in one module, and what in each can have an effect.

import { oneLine } from "../../src/report/source.ts";
import type { Use } from "../analysis/calls.ts";
import { droppedArguments } from "../analysis/effects.ts";
import { lastName } from "../analysis/receivers.ts";
import {
  calleeName,
  isFunction,
  locator,
  type Node,
  nodesIn,
  ownNodes,
  type Range,
  unwrap,
} from "../analysis/syntax.ts";
import type { Input } from "../transform/module.ts";
import { GUESSED, stripModule, type StripOptions } from "../transform/strip.ts";

const IGNORE_COMMENT = "falsework-audit-ignore";
const RUNS_CODE =
  /^(Call|New|Member|TaggedTemplate|Import|Assignment|Update)Expression$|^SpreadElement$/;
const MAY_HOLD_FUNCTION =
  /^(Call|Chain|Member|Conditional|Logical|Await|Object|Array)Expression$|^Identifier$/;
/** The checks and fluent steps, ours or another package's, that call the value under test, as `assertThrows(fn)` does. */
const CALLS_SUBJECT = /^(assert)?(throws|rejects|resolves|doesNot(Throw|Rej))/i;
/** Our other checks and steps that call their first argument, and those that call their second. */
const CALLS_ARGUMENT = [
  /^(assert(Eventually|Consistently|Http\w+)|debugOnly|requires|ensures|invariant|classInvariant|pre|post|satisfies|has|each|contains\w*Matching)$/,
  /^(assertEvery|assertAll|addInvariant|contract|has)$/,
];

/** An argument that stripping drops, and whose syntax does not rule out a side effect. */
export interface Suspect {
  node: Node;
  /** Whether its evaluation runs code. */
  runsCode: boolean;
  /** Whether it may be a function that the check calls, or a group of those. */
  isCalled: boolean;
}

/** A call that a release build removes, or would but for a reason to keep it. */
export interface Site {
  line: number;
  column: number;
  /** The call as it is written. */
  call: string;
  /** Nothing for a check that is only named, as in markup or as a value. */
  use?: Use;
  /** The position of `use` among all those of its module. */
  index?: number;
  /** Why the stripper keeps it. */
  kept?: string | undefined;
  isIgnored?: boolean;
  /** Whether it is inside another of these calls. */
  isInner?: boolean;
  suspects: Suspect[];
}

/** Whether a site is a call of `assertSometimes`. */
export function isSometimes({ use }: Site): boolean {
  return use?.origin.is === "function" && use.origin.name === "assertSometimes";
}

/** Whether the expected error of `assertThrows(fn, expected)` is named like a predicate (`isTimeout`), not like a class (`TypeError`). */
function mayBePredicate(argument: Node, check: string, at: number): boolean {
  return at === 1 && /^(assert)?(throws|rejects)$/i.test(check) &&
    /^[a-z]/.test(lastName(argument) ?? "");
}

function suspectsIn(use: Use): Suspect[] {
  const { origin, calls } = use;
  const names = calls.map((call, i) =>
    !i && "name" in origin ? origin.name! : calleeName(call)
  );
  const called: Node[] = calls.flatMap((call, i) =>
    call.arguments.filter((argument, at) =>
      origin.is !== "foreign" && CALLS_ARGUMENT[at]?.test(names[i]!) ||
      mayBePredicate(argument, names[i]!, i ? at + 1 : at) ||
      !i && !at && origin.is !== "chain" &&
        names.some((name) => CALLS_SUBJECT.test(name))
    )
  );
  return droppedArguments(use)
    .map((node) => suspectOf(node, called.includes(node)))
    .filter(({ runsCode, isCalled }) => runsCode || isCalled);
}

function suspectOf(node: Node, isCallback: boolean): Suspect {
  const runs = ({ type }: Node) => RUNS_CODE.test(type), value = unwrap(node);
  return {
    node,
    runsCode: ownNodes(node).some(runs),
    // A function that is written in place, such as a lazy message, is there only to be called.
    isCalled: isFunction(value)
      ? isCallback || nodesIn(value).some(runs)
      : isCallback && MAY_HOLD_FUNCTION.test(value.type),
  };
}

/** The lines that a comment tells the audit to ignore. */
function ignoredLines(comments: Range[], source: string): number[] {
  const locate = locator(source);
  return comments.filter(({ start, end }) =>
    source.slice(start, end).includes(IGNORE_COMMENT)
  ).map(({ start, end }) => {
    const { line, column } = locate(start);
    const isAlone = !source.slice(start - column + 1, start).trim() &&
      /^[ \t]*[\r\n]/.test(source.slice(end));
    return isAlone ? locate(end).line + 1 : line;
  });
}

/** One site for each call that the stripper counts as removed or as kept. */
export function sitesIn(
  input: Input,
  options: StripOptions,
  warn?: (text: string) => void,
): Site[] {
  const { source } = input, locate = locator(source), sites: Site[] = [];
  const { warnings } = stripModule(
    input,
    { ...options, log: "off" },
    (off, uses, comments) => {
      const ignored = ignoredLines(comments, source);
      const indexes = new Map(uses.map((use, index) => [use, index]));
      let outerEnd = 0;
      for (const use of off) {
        const { start, end } = use.path.node, place = locate(start);
        sites.push({
          ...place,
          call: oneLine(source.slice(start, end)),
          use,
          index: indexes.get(use)!,
          isIgnored: ignored.some((at) =>
            place.line <= at && at <= locate(end).line
          ),
          isInner: start < outerEnd,
          suspects: suspectsIn(use),
        });
        outerEnd = Math.max(outerEnd, end);
      }
    },
  );
  for (const { line, column, message, isRemoved } of warnings) {
    if (message.includes(GUESSED)) warn?.(`${input.filename}: ${message}`);
    if (isRemoved) continue;
    const [call, kept] = message.split(" stays: ") as [string, string];
    const site = sites.find((it) => it.line === line && it.column === column);
    if (site && !site.kept) site.kept = kept;
    else sites.push({ line, column, call, kept, suspects: [] });
  }
  return sites;
}
