// Rewrites a module so that its checks report to `recorder.ts` each run, and each argument that stripping would drop.

import { resolve } from "node:path";
import remapping from "npm:@jridgewell/remapping@^2.3.5";
import MagicString from "npm:magic-string@^1.4.5";
import type { Use } from "../analysis/calls.ts";
import {
  contains,
  isWithin,
  type Node,
  ownNodes,
  type Range,
  unwrap,
} from "../analysis/syntax.ts";
import { siteRecorder } from "../transform/authored.ts";
import { type Input, readModule } from "../transform/module.ts";
import { resultOf } from "../transform/result.ts";
import type { StripOptions } from "../transform/strip.ts";
import type { SourceMap, Transformed } from "../transform/types.ts";
import { Waits } from "../transform/waits.ts";
import { isSometimes, type Site, sitesIn } from "./sites.ts";

const AUDIT = "__falseworkAudit";
const PAUSES = /^(Await|Yield)Expression$/;
/** Keeps a function that we add from lowering the coverage of a run. */
const UNCOUNTED = "/* istanbul ignore next */";
/** Written into the module, since the observer finds the program's globals from the function that it is given. */
const BIND = "(f, self, args) => () => Reflect.apply(f, self, args)";

/** The source of a thunk that evaluates an argument without its `await`s: `await f(x)` gives `() => [f(x)]`. */
function thunkOf(argument: Node, awaits: Node[], source: string): string {
  const text = new MagicString(source).snip(argument.start, argument.end);
  for (const { start } of awaits) text.remove(start, start + "await".length);
  return `${UNCOUNTED} () => [${text}]`;
}

function isThis({ type }: Node): boolean {
  return type === "ThisExpression" || type === "Super";
}

/** Instruments one call. `explained` is that call in the text of `magic`. */
function instrument(
  site: Site,
  key: string,
  source: string,
  explained: Use,
  magic: MagicString,
): void {
  // A later wrapper nests inside an earlier one. None starts with a bracket, which would continue a previous line that has no semicolon.
  const wrap = ({ start, end }: Range, open: string, close = ")") =>
    magic.appendRight(start, open).prependLeft(end, close);
  const use = site.use!, { origin } = use;
  const suspects = site.kept || site.isIgnored ? [] : site.suspects;
  const written = use.calls.map((call): Node[] => call.arguments);
  // Setting a contract up checks nothing, so its runs are those of its conditions.
  const runsLater = origin.is === "function" && !!origin.signature.failsLater &&
    !isSometimes(site) && suspects.some(({ isCalled }) => isCalled);
  const whole = explained.path.node,
    waits = use.waits || origin.is === "foreign";
  const pauses = ownNodes(whole).filter(({ type }) => PAUSES.test(type));
  const [lastPause] = pauses.sort((a, b) => b.end - a.end);
  if (!runsLater) {
    const ran = `${AUDIT}.ran(${key}, ${!lastPause})`;
    wrap(whole, `${AUDIT}.ended(${ran}, `, `, ${waits})`);
  }
  const given = explained.calls[0]!.arguments;
  if (isSometimes(site) && given.length) {
    const all = { start: given[0]!.start, end: given.at(-1)!.end };
    wrap(all, `...${AUDIT}.sometimes(${key}, `);
  }
  suspects.forEach(({ node, runsCode, isCalled }, position) => {
    const step = written.findIndex((all) => all.includes(node));
    const target = explained.calls[step]?.arguments[
      written[step]!.indexOf(node)
    ];
    const nodes = ownNodes(node);
    // A `yield` cannot be moved into a thunk. The account lists such a call as not watched.
    if (!target || nodes.some(({ type }) => type === "YieldExpression")) return;
    const self = contains(node, isThis) ? `${UNCOUNTED} () => this` : "void 0";
    if (isCalled) {
      const isGroup = /^(Object|Array)Expression$/.test(unwrap(node).type) ||
        origin.is === "function" && origin.name === "contract";
      const how = JSON.stringify({ isGroup, runsLater, waits: use.waits });
      wrap(
        target,
        `${AUDIT}.watched(${key}, ${~position}, ${how}, ${self}, ${BIND}, `,
      );
    }
    if (!runsCode) return;
    const awaits = nodes.filter(({ type }) => type === "AwaitExpression");
    const run = thunkOf(node, awaits, source);
    const args = [key, position, !!awaits.length, self, run].join(", ");
    const open = `${AUDIT}.after(${AUDIT}.before(${args}), `;
    if (target.type === "SpreadElement") wrap(target, `...${open}[`, "])");
    else wrap(target, `${open}(`, "))");
    if (!awaits.length) return;
    const { unwaited } = new Waits(explained, new Set(), magic.original);
    for (const promise of unwaited.filter((it) => isWithin(it, target))) {
      wrap(promise, `${AUDIT}.awaited(${key}, `);
    }
  });
  if (lastPause && !runsLater) wrap(lastPause, `${AUDIT}.entered(${key}, `);
}

/** Instruments a module on top of its `explained` text, so that failure reports still quote the original source. */
export function auditModule(
  input: Input,
  explained: Transformed | undefined,
  options: StripOptions,
): Transformed {
  const { source, filename } = input, code = explained?.code ?? source;
  const magic = new MagicString(code);
  // A dependency is not in the account, and a second pass would count each run twice.
  const sites = input.isDependency || source.includes(AUDIT)
    ? []
    : sitesIn(input, options).filter(({ use }) => use);
  if (sites.length) {
    // Explaining adds no checks and only appends arguments, so both texts have the same uses at the same indexes.
    const [, { uses }] = readModule({ ...input, source: code })!;
    const authored = siteRecorder(input);
    for (const site of sites) {
      const [file, line, column] = authored(site.use!.path.node, []);
      const key = JSON.stringify(`${resolve(file)}:${line}:${column}`);
      instrument(site, key, source, uses[site.index!]!, magic);
    }
  }
  const result = resultOf(magic, filename, [], {});
  if (!explained) return result;
  const map = remapping(
    [result.map, explained.map] as unknown as string[],
    () => null,
  );
  return { ...explained, code: result.code, map: { ...map } as SourceMap };
}
