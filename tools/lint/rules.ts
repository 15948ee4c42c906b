import {
  awaited,
  isDebugOnly,
  RELEASE_IMPORT,
  type Use,
} from "../analysis/calls.ts";
import { effectOf, lazyCallbacks, subjectOf } from "../analysis/effects.ts";
import { isCaught, isTestFile } from "../analysis/reliance.ts";
import {
  callOf,
  isDiscarded,
  isFunction,
  memberOf,
  type Node,
  type Path,
  unwrap,
  wrapped,
} from "../analysis/syntax.ts";
import { vacuousCallbacks } from "./callbacks.ts";
import { unawaitedConditions, uncalledConditions } from "./conditions.ts";
import { decoratorCrashes } from "./decorators.ts";
import type { Diagnostic, File, Rule } from "./diagnostics.ts";
import { ambiguousMessages, eagerMessages } from "./messages.ts";
import { debugChecksInTests } from "./test_files.ts";

function isInside({ parent }: Path, nodes: ReadonlySet<Node>): boolean {
  return !!parent && (nodes.has(parent.node) || isInside(parent, nodes));
}

function sideEffects({ uses, filename, source }: File): Diagnostic[] {
  const debugOnly = uses.filter((use) =>
    use.origin.is === "foreign"
      ? !use.origin.stays && !isTestFile(filename, source)
      : isDebugOnly(use)
  );
  const lazy = lazyCallbacks(debugOnly);
  return debugOnly.flatMap((use) => {
    const node = !isInside(use.path, lazy) && effectOf(use, lazy);
    return node
      ? {
        node,
        message:
          "A debug-only call has a side effect in its arguments, so it cannot be stripped",
        hint:
          "Do it before the call. If only the check needs it, move both into `debugOnly`.",
      }
      : [];
  });
}

/** Finds `assertRejects(() => job)`. The empty release check never calls the function, so only stripping awaits `job`. */
function wrappedPromises({ uses }: File): Diagnostic[] {
  return uses.filter(isDebugOnly).flatMap((use) => {
    const [fn] = use.waits && subjectOf(use) || [],
      body = fn && unwrap(fn.body!);
    return body && /^(Identifier|MemberExpression)$/.test(body.type)
      ? {
        node: fn,
        message:
          "A release build does not call this function, so unless it is stripped, nothing waits for the promise",
        hint: "Give the promise itself, as in `assertThat(promise).rejects()`.",
      }
      : [];
  });
}

function unawaited({ uses }: File): Diagnostic[] {
  return uses.filter(({ origin, path, calls: [call], waits }) => {
    const isSynchronous = origin.is === "function" &&
      origin.signature.kind === "either" &&
      !call!.arguments.slice(0, 1).some((subject) =>
        isFunction(unwrap(subject))
      );
    return waits && !isSynchronous && isDiscarded(path) &&
      wrapped(path).parent!.node.type !== "UnaryExpression";
  }).map(({ path }) => ({
    node: path.node,
    message:
      "This check is asynchronous, and the program goes on before its verdict",
    hint: "Put `await` before it.",
  }));
}

/** Whether a value is read. A returned value does not count, since the caller may ignore it. */
function isRead(path: Path): boolean {
  const { parent, key } = wrapped(path);
  if (/^(Return|ArrowFunction)/.test(parent!.node.type) || isDiscarded(path)) {
    return false;
  }
  const isPassedOn =
    /^(Logical|Conditional|Sequence)/.test(parent!.node.type) &&
    key !== "left" && key !== "test";
  return !isPassedOn || isRead(parent!);
}

function readsResult(use: Use): boolean {
  const { origin, path, waits } = use;
  if (
    origin.is !== "function" || origin.stays ||
    !/^(check|async)$/.test(origin.signature.kind)
  ) return false;
  if (!waits || awaited(use) !== path) return isRead(awaited(use));
  const member = memberOf(path);
  const next = member?.name === "then" &&
    callOf(member.path)?.node.arguments[0];
  return !!origin.signature.hasResult && !!next && isFunction(next) &&
    next.params.length > 0;
}

function results({ uses }: File): Diagnostic[] {
  const lazy = lazyCallbacks(uses);
  return uses.filter((use) => readsResult(use) && !isInside(use.path, lazy))
    .map(({ path }) => ({
      node: path.node,
      message:
        "The result of a debug check is used, but a release build gives `undefined`",
      hint:
        "Import the check from `@falsework/assert/always`, or move the code into `debugOnly`.",
    }));
}

function swallowed({ uses }: File): Diagnostic[] {
  return uses.filter((use) => isDebugOnly(use) && isCaught(use)).map((
    { path },
  ) => ({
    node: path.node,
    message:
      "A `catch` swallows this check's failure, and a release build would not get there",
    hint: "Move the check out of the `try`, or throw an `AssertionError` on.",
  }));
}

function releaseImports(file: File): Diagnostic[] {
  return file.releaseImports.map(({ literal: node }) => ({
    node,
    message: RELEASE_IMPORT,
    hint:
      "Import them from `@falsework/assert`, or in a test from `@falsework/assert/always`.",
  }));
}

function allOf(...rules: Rule[]): Rule {
  return (file) => rules.flatMap((rule) => rule(file));
}

/** The rules, by name. */
export const RULES: Record<string, Rule> = {
  "no-side-effect": sideEffects,
  "no-eager-message": eagerMessages,
  "no-ambiguous-message": ambiguousMessages,
  "no-unawaited-check": allOf(unawaited, wrappedPromises, unawaitedConditions),
  "no-debug-result": results,
  "no-swallowed-check": swallowed,
  "no-vacuous-callback": allOf(vacuousCallbacks, uncalledConditions),
  "no-decorator-crash": decoratorCrashes,
  "no-debug-check-in-test": debugChecksInTests,
  "no-release-import": releaseImports,
};
