import { resolve } from "node:path";
import MagicString from "npm:magic-string@^1.4.5";
import { SITE_MARK, SKIPPED } from "../../src/report/site.ts";
import {
  conditionOf,
  kindOf,
  RELEASE_IMPORT,
  type Use,
} from "../analysis/calls.ts";
import { findReferences } from "../analysis/scope.ts";
import {
  type CallExpression,
  findPaths,
  isFunction,
  isSpread,
  isTypeOnly,
  locator,
  type Node,
  type Program,
  resultsOf,
  unwrap,
} from "../analysis/syntax.ts";
import { checkLevel } from "../project/log_level.ts";
import { guardingStack } from "../project/problem.ts";
import { siteRecorder } from "./authored.ts";
import { canInline, COMPARISONS, type Passes } from "./inline.ts";
import { skipIdleLog } from "./idle_log.ts";
import { type Input, modulesOnDisk, readModule } from "./module.ts";
import { explainOwn, importFor } from "./own_assertions.ts";
import { isBoolean, partsOf } from "./subexpressions.ts";
import { resultOf } from "./result.ts";
import { literal, Temporaries } from "./temporaries.ts";
import type { Transformed, Warning } from "./types.ts";

/** The file to explain. */
export interface ExplainOptions {
  /** Its path, as reports give it. The extension decides the syntax, and relative imports are followed from it. */
  filename?: string;
  /** The log level of the build. If it is given, a log call that is off evaluates nothing. */
  log?: string | undefined;
  /** The log channels that are on in that build. */
  channels?: readonly string[] | undefined;
}

const isFalsy = (value: string) => `!${value}`;
const isNotTrue = (value: string) => `${value} !== true`;
/** The checks of one condition, each with the source of a test that is true if the check fails. */
const FAILS = new Map([
  ["assert", isFalsy],
  ["assertFalse", (value) => `!!${value}`],
  ["assertTrue", isNotTrue],
  ["requires", isFalsy],
  ["ensures", isFalsy],
  ["invariant", isFalsy],
]);
/** Svelte's runes are compiler syntax, not values, so they cannot be recorded. */
const RUNE = /^\$(state|derived|effect|props|inspect|host)$/;
/** The functions that declare a class invariant, by the position of their condition. */
const INVARIANTS = ["classInvariant", "addInvariant"];
const TAKES_LAZY = /^(requires|ensures|invariant)$/;

/** An expression that gives `value` and clears the temporaries, since a failure throws before the statement clears them. */
function clearing(value: string, names: string[]): string {
  return `[${value}, ${names.join(" = ")} = 0][0]`;
}

/** Inlines a check of two operands, and gives the argument that follows its site. */
function inlineComparison(
  use: Use,
  passes: Passes,
  temporaries: Temporaries,
): string | undefined {
  const declare = temporaries.at(use.path);
  if (!declare) return undefined;
  const [left, right] = use.calls[0]!.arguments, a = declare(), b = declare();
  const operands: [Node, string][] = [[left!, a], [right!, b]];
  temporaries.hoist(use.path, operands, `!(${passes(a, b)})`);
  for (const [operand, name] of operands) {
    temporaries.wrap(operand, `${name} = (`, ")");
  }
  // `strip` recognises the temporaries because they are listed here. No values are passed to the check.
  // The array is built anyway: without it, V8 takes twice as long for a loop around the test.
  return clearing(`[${a}, ${b}] && false`, [a, b]);
}

/** Records the parts of a check's condition. Returns those parts, and the argument that passes their values. */
function recordValues(
  use: Use,
  name: string,
  source: string,
  temporaries: Temporaries,
  isDeclared: (name: Node) => boolean,
  isInlined: (operands: number) => boolean,
): [Node[], (string | undefined)?] {
  const passes = COMPARISONS.get(name);
  if (passes && isInlined(2)) {
    return [[], inlineComparison(use, passes, temporaries)];
  }
  const fails = FAILS.get(name), given = use.calls[0]?.arguments[0];
  if (!fails || !given) return [[]];
  const fn = unwrap(given);
  const isLazy = TAKES_LAZY.test(name) &&
    fn.type === "ArrowFunctionExpression" && !fn.async && !fn.params.length;
  const condition = isLazy ? fn.body : given;
  const parts = partsOf(condition, isDeclared).filter(({ node }) =>
    !RUNE.test(source.slice(node.start, node.end))
  );
  const declare = parts.length > 0 && temporaries.at(use.path);
  if (!declare) return [[]];

  const nodes = parts.map(({ node }) => node), names = parts.map(declare);
  // A value from an earlier evaluation must not show. A lazy condition can also throw half-way.
  const stale = names.filter((_, i) => isLazy || parts[i]!.isOptional);
  const reset = stale.length
    ? `${stale.join(" = ")} = ${literal(SKIPPED)}, `
    : "";
  const verdict = isLazy ? "" : declare();
  const isHoisted = isInlined(1);
  if (isHoisted) {
    // `requires`, `ensures` and `invariant` can fail on a truthy condition, such as a function or a group.
    const mayFail = TAKES_LAZY.test(name) && !isBoolean(fn) ? isNotTrue : fails;
    temporaries.hoist(use.path, [[given, verdict]], mayFail(verdict));
  }
  temporaries.wrap(condition, `(${reset}${verdict && `${verdict} = `}(`, "))");
  temporaries.capture(nodes, names);
  const list = `[${names.join(", ")}]`;
  if (isLazy) return [nodes, `() => ${clearing(list, names)}`];
  const failed = fails(verdict);
  const all = [...names, verdict];
  // As in `inlineComparison`, the array is built unconditionally for V8's sake.
  return [
    nodes,
    isHoisted
      ? clearing(`[false, ${list}][+(${failed})]`, all)
      : `${failed} && ${clearing(list, all)}`,
  ];
}

/** A class invariant's function and its result, if it is a function literal with a single result. */
function invariantOf({ origin, calls }: Use): [Node, Node] | undefined {
  const at = INVARIANTS.indexOf("name" in origin && origin.name || "");
  const given = calls[0]?.arguments[at], fn = given && unwrap(given);
  if (!fn || !isFunction(fn) || fn.async || fn.generator) return undefined;
  const [result, other] = resultsOf(fn);
  return result && !other ? [fn, result] : undefined;
}

/** Records the parts of an invariant, which is tested long after its call has ended. */
function recordInvariant(
  { path }: Use,
  condition: Node,
  temporaries: Temporaries,
  isDeclared: (name: Node) => boolean,
): [Node[], string?] {
  const nodes = partsOf(condition, isDeclared).map(({ node }) => node);
  const declare = nodes.length > 0 && temporaries.at(path);
  if (!declare) return [[]];
  const names = nodes.map(declare), verdict = declare();
  const reset = `${names.join(" = ")} = ${literal(SKIPPED)}`;
  // If the invariant holds, the temporaries are reset so that they retain no values.
  temporaries.wrap(
    condition,
    `(${reset}, ${verdict} = (`,
    `), ${verdict} === true && (${reset}), ${verdict})`,
  );
  temporaries.capture(nodes, names);
  return [nodes, `() => [${names.join(", ")}]`];
}

/** The references to declared values among the operands of `typeof`, which are safe to evaluate by themselves. */
function declaredAfterTypeof(program: Program, source: string): Set<Node> {
  const matches = source.matchAll(/\btypeof[\s(]+([\w$]+)/g);
  const names = Array.from(matches, ([, name]) => name!);
  const references = findReferences(program, source, names);
  const bindings = new Set(references.map(({ binding }) => binding));
  // A type-only import leaves nothing at run time, and a namespace or an alias may not.
  const values = new Set<Node | undefined>(
    findPaths(program, (node) => bindings.has(node) || isTypeOnly(node))
      .filter(({ parent }) => !parent!.node.type.startsWith("TS"))
      .map(({ node }) => node),
  );
  return new Set(
    references.flatMap(({ binding, path }) =>
      values.has(binding) ? path.node : []
    ),
  );
}

/** The comma, if one is needed before another argument is added to a call. */
function separator(call: CallExpression, source: string): string {
  const last = call.arguments.at(-1);
  const tail = last &&
    source.slice(last.end, call.end).replace(/\/\*[^]*?\*\/|\/\/.*/g, "");
  return !tail || tail.includes(",") ? "" : ", ";
}

/** How a host wants its modules explained. */
export interface HostOptions {
  /** Whether checks are inlined as `if` tests. Coverage would count each such test as a branch. */
  inlines?: boolean;
  /** Whether the audit instruments the result, which needs each operand to stay inside its call. */
  audits?: boolean | undefined;
  /** The global that holds `explainedCall`. Without one, a module imports it. */
  caller?: string;
}

/** Explains one module of a program. */
export function explainModule(
  input: Input,
  { audits, inlines = !audits, caller: global, ...logging }:
    & ExplainOptions
    & HostOptions = {},
): Transformed {
  const { source, filename } = input;
  const magic = new MagicString(source), warnings: Warning[] = [];
  guardingStack(filename, () => {
    const [parsed, analysis] = readModule(input) ?? [];
    if (!parsed || !analysis || source.includes(SITE_MARK)) return;
    const temporaries = new Temporaries(magic, parsed.program),
      record = siteRecorder(input);
    const siteOf = (call: Node, parts: Node[]) =>
      literal(SITE_MARK + JSON.stringify(record(call, parts)));
    let declared: Set<Node> | undefined;
    const isDeclared = (name: Node) =>
      (declared ??= declaredAfterTypeof(parsed.program, source)).has(name);

    const locate = locator(source);
    const warn = ({ start }: Node, message: string) =>
      input.isDependency ||
      warnings.push({ file: filename, ...locate(start), message });
    for (const { literal } of analysis.releaseImports) {
      warn(literal, `${RELEASE_IMPORT}. Import them from the main entry`);
    }
    const ours = new Set(analysis.uses.map(({ path }) => path.node));
    const chains = analysis.uses.filter((use) => kindOf(use) === "chain")
      .map(({ path }) => path.node);
    const checks = new Set(
      analysis.uses.filter(({ origin }) => /function|chain/.test(origin.is))
        .map(({ path }) => path.node),
    );
    const caller = global ?? temporaries.named("call");
    const loading = global ? "" : importFor(input, parsed.program, caller);
    let callsOwn = false;
    for (const use of analysis.uses) {
      const { origin, calls: [call], path: { node } } = use;
      if (origin.is === "foreign" && !audits && loading !== undefined) {
        callsOwn = explainOwn(use, caller, temporaries, siteOf, isDeclared) ||
          callsOwn;
      }
      if (logging.log !== undefined) {
        skipIdleLog(use, logging, checks, temporaries);
      }
      if (origin.is !== "function" || !call) continue;
      const { failsLater, messageAt } = origin.signature;
      // After a spread, the message's position is unknown. A contract's report shows its condition without a site.
      const hasSpread = call.arguments.slice(0, messageAt + 1).some(isSpread);
      const condition = conditionOf(use);
      if (condition && isFunction(unwrap(condition))) {
        warn(
          node,
          `${origin.name}(…) cannot fail: its condition is a function, which it does not call`,
        );
      }
      const invariant = invariantOf(use);
      if (messageAt < 0 || failsLater && !invariant || hasSpread) continue;

      const [parts, values] = invariant
        ? recordInvariant(use, invariant[1], temporaries, isDeclared)
        : recordValues(
          use,
          origin.name,
          source,
          temporaries,
          isDeclared,
          (count) => inlines && canInline(use, count, ours, chains),
        );
      const padding = Array(Math.max(0, messageAt + 1 - call.arguments.length))
        .fill("void 0");
      const added = [...padding, siteOf(invariant?.[0] ?? node, parts)];
      if (values) added.push(values);
      magic.appendRight(
        call.end - 1,
        separator(call, source) + added.join(", "),
      );
    }
    const first = parsed.program.body.find((node) =>
      !Reflect.get(node, "directive")
    );
    if (callsOwn && loading) magic.prependLeft(first!.start, `;${loading}`);
    temporaries.write();
  });
  return resultOf(magic, filename, warnings, {});
}

/**
 * Rewrites a module for a debug build, so that each failure shows the call as
 * it was written, and a failed condition the values in it. Verdicts, `this` and
 * the order of evaluation stay as they were.
 *
 * @example
 * ```ts
 * import { explain } from "@falsework/assert/transform";
 *
 * const source = `import { assert } from "@falsework/assert";\nassert(total <= limit);`;
 * const { code, map } = explain(source, { filename: "src/pay.ts" });
 * ```
 */
export function explain(
  source: string,
  { filename = "module.ts", log, channels }: ExplainOptions = {},
): Transformed {
  checkLevel(log);
  return explainModule({
    source,
    filename,
    id: resolve(filename),
    modules: modulesOnDisk().of(filename),
  }, { log, channels });
}
