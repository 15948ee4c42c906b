import { resolve } from "node:path";
import MagicString from "npm:magic-string@^1.4.5";
import { isChannelOn } from "../../src/log/channels.ts";
import { LEVELS } from "../../src/log/level.ts";
import { oneLine } from "../../src/report/source.ts";
import { awaited, isUsedAsValue, kindOf, type Use } from "../analysis/calls.ts";
import { effectOf, lazyCallbacks } from "../analysis/effects.ts";
import { inlinedAt } from "../analysis/inlined.ts";
import type { Origin } from "../analysis/origins.ts";
import { isTestFile, reliance } from "../analysis/reliance.ts";
import {
  isDiscarded,
  isSpread,
  locator,
  type Node,
  type Path,
  type Range,
  wrapped,
} from "../analysis/syntax.ts";
import { checkLevel } from "../project/log_level.ts";
import { guardingStack } from "../project/problem.ts";
import { Branches, constantOf } from "./branches.ts";
import { Cuts } from "./cuts.ts";
import { mentionsIn } from "./markup.ts";
import { type Input, modulesOnDisk, readModule } from "./module.ts";
import { narrowImports, needOf } from "./remains.ts";
import { resultOf } from "./result.ts";
import type { Transformed, Warning } from "./types.ts";
import { dropUnused } from "./unused.ts";
import { Waits, waitsForStored } from "./waits.ts";

/** The reason given when a check, or the whole package, is used as a value. */
export const HANDED_ON = "it is used as a value, so its calls cannot be found";

/** The warning for an entry that names one of the project's modules without `#NAME`. */
export const GUESSED = "has no name, so these were all taken for checks";

/** The file to strip, and the release build that it is for. */
export interface StripOptions {
  /** Its path. The extension decides the syntax, and relative imports are followed from it. */
  filename?: string;
  /** The tags for which `hasTag` is true, beside `release`. */
  tags?: readonly string[];
  /** The OS and architecture, as in `Deno.build`. Without them, `hasTag("linux")` stays a call. */
  platform?: readonly string[] | undefined;
  /** The lowest log level that stays. The default is `"off"`. */
  log?: string | undefined;
  /** The log channels that stay, as names or patterns: `["worker:*", "-worker:idle"]`. */
  channels?: readonly string[];
  /** Other assertions that go too, as the setting names them: `"node:assert"`, `"./checks.ts#debugAssert"`. */
  also?: readonly string[] | undefined;
}

/** The result of {@linkcode strip}. */
export interface Stripped extends Transformed {
  /** How many calls were removed. A chain counts as one. */
  removed: number;
  /** How many times `DEBUG` or `hasTag(…)` became a constant. */
  folded: number;
}

/** Whether the build leaves a function empty. */
export function isEmptied(
  origin: Origin,
  { log = "off", channels = [] }: {
    log?: string | undefined;
    channels?: readonly string[] | undefined;
  },
): boolean {
  switch (origin.is) {
    case "function":
    case "chain":
    case "foreign":
      return !origin.stays;
    case "log": {
      const { name, channel } = origin, levels: readonly string[] = LEVELS;
      if (log === "off" || name === "configure") return log === "off";
      return levels.indexOf(name) < levels.indexOf(log) ||
        !!channel &&
          (channel.name === undefined
            ? !channels.length
            : !isChannelOn(channel.name, channels));
    }
  }
  return false;
}

/** Whether a function contains a marker that `verify` looks for: it is empty, or can log below `info`. */
export function isMarked(origin: Origin, options: StripOptions): boolean {
  return origin.is === "log" && /^(trace|debug|channel)$/.test(origin.name) ||
    origin.is !== "foreign" && isEmptied(origin, options);
}

/** Whether a call does nothing in the build, and so should be removed. */
function isOff(use: Use, options: StripOptions): boolean {
  const { origin, calls } = use;
  // A bare `assertThat()` is what stripping leaves of a chain that is kept as a value.
  const isBare = origin.is === "function" && kindOf(use) === "chain" &&
    calls.length === 1 && !calls[0]!.arguments.length;
  return !isBare && isEmptied(origin, options);
}

/** Whether a call's result is still needed after stripping. */
function leavesValue(use: Use): boolean {
  const kind = kindOf(use);
  return kind === "identity" || kind === "decorator" ||
    kind === "chain" && !use.waits && !isDiscarded(awaited(use));
}

function reasonToKeep(
  use: Use,
  waits: Waits,
  neverRun: ReadonlySet<Node>,
  source: string,
): string | undefined {
  const reason = use.origin.is === "foreign" && reliance(use);
  if (reason) return reason;
  const subject = use.calls[0]?.arguments[0];
  if (kindOf(use) === "identity" && (!subject || isSpread(subject))) {
    return "its first argument is not written out";
  }
  if (
    waits.isUndecided ||
    waits.pieces.length && /identity|decorator/.test(kindOf(use))
  ) {
    return "its `await` cannot be kept without it";
  }
  const effect = effectOf(use, neverRun);
  const text = effect && oneLine(source.slice(effect.start, effect.end));
  return text && `\`${text.slice(0, 60)}\` has a side effect`;
}

/** The node that a call's removal replaces: its statement, its decorator or an expression. */
function targetOf(use: Use): Path {
  if (kindOf(use) === "identity") return use.path;
  const inlined = inlinedAt(use.path);
  if (inlined) return inlined.block;
  let { parent } = wrapped(use.path);
  if (
    parent!.node.type === "UnaryExpression" && parent!.node.operator === "void"
  ) parent = parent!.parent;
  return parent!.node.type === "ExpressionStatement" ||
      parent!.node.type === "Decorator"
    ? parent!
    : use.path;
}

function remove(
  use: Use,
  target: Path,
  waits: Waits,
  cuts: Cuts,
  nothing: string,
): void {
  const { origin, head, path, calls: [call] } = use, kind = kindOf(use);
  const value = use.waits && awaited(use) === path
    ? "(async () => {})()"
    : nothing;
  const start = origin.is === "chain" ? "" : "()";
  if (waits.promise) cuts.expressionOf(path, waits.promise);
  else if (waits.pieces.length && leavesValue(use)) {
    cuts.expressionOf(path, ["[", head, `${start}, `, ...waits.pieces, "][0]"]);
  } else if (waits.pieces.length) {
    cuts.expressionOf(path, [...waits.pieces, `, ${value}`]);
  } else if (target.node.type.endsWith("Statement")) cuts.statement(target);
  else if (target.node.type === "Decorator") cuts.decorator(target);
  else if (!leavesValue(use)) cuts.expression(target, value);
  else if (kind === "identity") cuts.expressionBy(target, call!.arguments[0]!);
  else if (kind === "decorator") cuts.expression(target, "(() => {})");
  else {
    // More steps may be called on it, so it becomes `assertThat()`, the release build's no-op chain.
    cuts.expressionBy(target, head, start);
  }
}

/** Strips one module of a program. `inspect` receives the candidates for removal, all uses, and the comments. */
export function stripModule(
  input: Input,
  options: StripOptions,
  inspect?: (off: Use[], all: Use[], comments: Range[]) => void,
): Stripped {
  const { source, filename } = input;
  const magic = new MagicString(source), warnings: Warning[] = [];
  let removed = 0, folded = 0;
  guardingStack(filename, () => {
    const [parsed, analysis] = readModule(input) ?? [];
    if (!parsed || !analysis) return;
    const ours = analysis.uses.filter(({ origin }) => origin.is !== "foreign");
    const keepsForeign = ours.length < analysis.uses.length &&
      isTestFile(filename, source);
    const uses = keepsForeign ? ours : analysis.uses;

    const constants = uses.flatMap((use): [Path, boolean][] => {
      const value = constantOf(use, options.tags ?? [], options.platform);
      return value === undefined ? [] : [[use.path, value]];
    });
    const branches = new Branches(constants);
    // An audit also asks what would become of the assertions that stay.
    const off = uses.filter((use) =>
      isOff(use, options) || inspect && use.origin.is === "foreign"
    );
    inspect?.(off, analysis.uses, parsed.comments);
    const neverRun = lazyCallbacks(off),
      storesPromise = off.some(waitsForStored);
    for (const node of branches.dead()) neverRun.add(node);

    const cuts = new Cuts(magic, parsed.comments), locate = locator(source);
    const textOf = ({ start, end }: Node) => oneLine(source.slice(start, end));
    const warn = (offset: number, message: string, more?: Partial<Warning>) =>
      warnings.push({ file: filename, ...locate(offset), message, ...more });
    // If the source contains `undefined` at all, a variable of that name may shadow the global.
    const nothing = source.includes("undefined") ? "(void 0)" : "undefined";
    const work: [Path, Use?][] = [
      ...off.map((use): [Path, Use] => [targetOf(use), use]),
      ...[...branches.folds.values()].map((path): [Path] => [path]),
    ];
    work.sort(([{ node: a }], [{ node: b }]) =>
      a.start - b.start || b.end - a.end
    );
    removed = off.length;
    folded = constants.length;
    for (const [path, use] of work) {
      if (cuts.isGone(path.node)) continue;
      if (!use) {
        branches.fold(path, cuts);
        continue;
      }
      const waits = new Waits(use, neverRun, source);
      const holdsPromise = storesPromise && (waitsForStored(use) ||
        use.origin.is === "function" && kindOf(use) === "chain" &&
          leavesValue(use));
      const reason = holdsPromise
        ? "a stored chain may hold a promise that is waited for"
        : reasonToKeep(use, waits, neverRun, source);
      const { start } = use.path.node, call = `${textOf(use.head)}(…)`;
      if (reason) {
        removed--;
        warn(start, `${call} stays: ${reason}`);
        continue;
      }
      remove(use, path, waits, cuts, nothing);
      // Keeping the call would not help, since the function is empty. The user cannot fix a dependency.
      const missed = !input.isDependency && reliance(use);
      if (missed) {
        warn(start, `${call} is removed: ${missed}`, { isRemoved: true });
      }
    }
    const guessed = off.flatMap(({ origin }) =>
      origin.is === "foreign" && origin.isGuessed && !origin.stays ? origin : []
    );
    if (guessed[0]) {
      const names = [...new Set(guessed.map(({ name }) => name))].join(", ");
      const { entry } = guessed[0],
        first = off.find(({ origin }) => origin === guessed[0])!;
      warn(
        first.head.start,
        `${entry} ${GUESSED}: ${names}. Write ${entry}#NAME for each that is one`,
        { isRemoved: true },
      );
    }
    for (const { path: { node } } of analysis.escapes.filter(isUsedAsValue)) {
      if (cuts.isGone(node)) continue;
      warn(node.start, `${textOf(node)} stays: ${HANDED_ON}`);
    }
    if (removed || folded) dropUnused(parsed, input, analysis, cuts);
    const { component } = parsed;
    const mentions = component ? mentionsIn(source, component, analysis) : [];
    const hasMark = (origin: Origin) => isMarked(origin, options);
    if (
      !mentions.some(({ origin }) => hasMark(origin)) &&
      !needOf(analysis, hasMark, (node) => cuts.isGone(node))
    ) narrowImports(analysis, input, cuts);
    if (!component) return;
    for (const mention of mentions) {
      if (!isEmptied(mention.origin, options)) continue;
      const reason = "it is in the markup. Move it to a function in <script>";
      warn(mention.start, `${mention.text}(…) stays: ${reason}`);
    }
    // Vue ignores a blank block, and without `<script setup>` the template sees other names.
    for (const { start, end } of component.blocks) {
      if (source.slice(start, end).trim() && !magic.slice(start, end).trim()) {
        magic.appendLeft(end, ";");
      }
    }
  });
  return resultOf(magic, filename, warnings, { removed, folded });
}

/**
 * Removes from a module all that a release build leaves empty: debug checks,
 * contracts, log calls, dead branches and the imports that only they used. It
 * throws, with file, line and column, if the source does not parse.
 *
 * @example
 * ```ts
 * import { strip } from "@falsework/assert/transform";
 *
 * const source = `import { assert } from "@falsework/assert";\nassert(ready, "not ready"); go();`;
 * const { code, removed } = strip(source, { filename: "main.ts" });
 * console.log(removed, code.includes("ready")); // 1 false
 * ```
 */
export function strip(source: string, options: StripOptions = {}): Stripped {
  const { filename = "module.ts", also, log } = options;
  checkLevel(log);
  return stripModule({
    source,
    filename,
    id: resolve(filename),
    modules: modulesOnDisk(also).of(filename),
  }, options);
}
