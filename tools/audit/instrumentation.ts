// A module whose checks tell `recorder.ts` about each argument that stripping would drop.

import remapping from "npm:@jridgewell/remapping@^2.3.5";
import MagicString from "npm:magic-string@^1.4.5";
import { oneLine } from "../../src/report/source.ts";
import { isDebugOnly, type Use } from "../analysis/calls.ts";
import { droppedArguments } from "../analysis/effects.ts";
import {
  contains,
  isWithin,
  locator,
  type Node,
  ownNodes,
  type Range,
} from "../analysis/syntax.ts";
import { isTestFile } from "../analysis/reliance.ts";
import { type Input, readModule } from "../transform/module.ts";
import { resultOf } from "../transform/result.ts";
import { stripModule, type StripOptions } from "../transform/strip.ts";
import type { SourceMap, Transformed } from "../transform/types.ts";
import { Waits } from "../transform/waits.ts";
import type { ArgumentSite } from "./recorder.ts";

const SILENCER = "falsework-audit-ignore";
const RUNS_CODE =
  /^(Call|New|Member|TaggedTemplate)Expression$|^SpreadElement$/;

/** A function that does what an argument does up to its first wait. */
function thunkOf(argument: Node, awaits: Node[], source: string): string {
  const text = new MagicString(source).snip(argument.start, argument.end);
  for (const { start } of awaits) text.remove(start, start + "await".length);
  return `() => [${text}]`;
}

/** The calls that stripping would remove, but for those that a comment silences. */
function auditedAmong(
  uses: Use[],
  comments: Range[],
  input: Input,
  options: StripOptions,
): Use[] {
  const { source, filename } = input, locate = locator(source);
  const kept = new Set(
    stripModule(input, options).warnings.filter(({ isRemoved }) => !isRemoved)
      .map(({ line, column }) => `${line}:${column}`),
  );
  const silenced = comments.filter(({ start, end }) =>
    source.slice(start, end).includes(SILENCER)
  ).map(({ start, end }) => {
    const { line, column } = locate(start);
    const isAlone = !source.slice(start - column + 1, start).trim() &&
      /^[ \t]*[\r\n]/.test(source.slice(end));
    return isAlone ? locate(end).line + 1 : line;
  });
  const takesForeign = !isTestFile(filename.replace(/^\.\.\/.*\//, ""), source);
  return uses.filter((use) => {
    const { start, end } = use.path.node, { line, column } = locate(start);
    return (use.origin.is === "foreign" ? takesForeign : isDebugOnly(use)) &&
      !kept.has(`${line}:${column}`) &&
      !silenced.some((at) => line <= at && at <= locate(end).line);
  });
}

/** Audits a module. That is done on top of its `explained` text, so that failures still show the source. */
export function auditModule(
  input: Input,
  explained: Transformed | undefined,
  options: StripOptions,
): Transformed {
  const { source, filename } = input, code = explained?.code ?? source;
  const magic = new MagicString(code), locate = locator(source);
  const [parsed, { uses = [] } = {}] = readModule(input) ?? [];
  const audited = new Set(
    parsed && auditedAmong(uses, parsed.comments, input, options),
  );
  // Explaining adds no call of ours, and adds arguments only at the end.
  const explainedUses = code === source
    ? uses
    : readModule({ ...input, source: code })![1].uses;
  uses.forEach((use, index) => {
    const { start, end } = use.path.node, { line, column } = locate(start);
    const dropped = audited.has(use) ? droppedArguments(use) : [];
    dropped.forEach((argument, position) => {
      const nodes = ownNodes(argument);
      if (!nodes.some(({ type }) => RUNS_CODE.test(type))) return;
      const awaits = nodes.filter(({ type }) => type === "AwaitExpression");
      const text = oneLine(source.slice(start, end));
      const site: ArgumentSite = [
        filename,
        line,
        column,
        text,
        position,
        awaits.length > 0,
      ];
      const given = [
        JSON.stringify(JSON.stringify(site)),
        thunkOf(argument, awaits, source),
        ...contains(
            argument,
            ({ type }) => type === "ThisExpression" || type === "Super",
          )
          ? ["() => this"]
          : [],
      ];
      const target = explainedUses[index]!.calls.flatMap((call, i) =>
        call.arguments.filter((_, j) => use.calls[i]!.arguments[j] === argument)
      )[0]!;
      const { unwaited } = new Waits(explainedUses[index]!, new Set(), code);
      const [open, close] = target.type === "SpreadElement"
        ? ["...", "]"]
        : ["", ""];
      magic.appendRight(
        target.start,
        `${open}__falseworkAudit.after(__falseworkAudit.before(${
          given.join(", ")
        }), ${open ? "[" : "("}`,
      ).prependLeft(target.end, `${close || ")"})`);
      for (const node of awaits.length ? unwaited : []) {
        if (!isWithin(node, target)) continue;
        magic.appendRight(node.start, `__falseworkAudit.awaited(${given[0]}, `)
          .prependLeft(node.end, ")");
      }
    });
  });
  const result = resultOf(magic, filename, [], {});
  if (!explained) return result;
  const map = remapping(
    [result.map, explained.map] as unknown as string[],
    () => null,
  );
  return { ...explained, code: result.code, map: { ...map } as SourceMap };
}
