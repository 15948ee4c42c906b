import { namedCalls, type Use } from "../analysis/calls.ts";
import { ALL_STEPS } from "../analysis/steps.ts";
import { hasOtherKeys, optionOf } from "../analysis/message_options.ts";
import { lastName } from "../analysis/receivers.ts";
import {
  calleeName,
  contains,
  isSpread,
  type Node,
  stringOf,
  unwrap,
} from "../analysis/syntax.ts";
import { canDefer } from "./lazy_messages.ts";
import type { Diagnostic, File } from "./diagnostics.ts";

const MAKES_TEXT =
  /^(stringify|inspect|join|concat|toString|toFixed|format|String)$/;

function isText(node: Node): boolean {
  return stringOf(node) !== undefined || isBuilt(node);
}

function isConstant(node: Node): boolean {
  return node.type === "BinaryExpression"
    ? isConstant(node.left) && isConstant(node.right)
    : stringOf(node) !== undefined;
}

/** Whether an expression certainly builds a string at run time. */
function isBuilt(given: Node): boolean {
  const node = unwrap(given);
  switch (node.type) {
    case "TemplateLiteral":
      return node.expressions.length > 0;
    case "BinaryExpression":
      return node.operator === "+" && !isConstant(node) &&
        [node.left, node.right].some((side) =>
          isConstant(side) || isText(side)
        );
    case "CallExpression":
      return MAKES_TEXT.test(calleeName(node));
  }
  return false;
}

/** The checks and steps that take an expected error before their message. */
const EXPECTS_ERROR =
  /^(assert(Throws|Rejects|IsError)|throws|rejects|isError)$/;
/** Those of them that also accept the message in place of the expected error. */
const MESSAGE_MAY_LEAD = /^assert(Throws|Rejects)$/;

/** Whether an object such as `{ message: "text" }` is the check's own message, though it looks like an error pattern. */
function looksLikePattern(node: Node): boolean {
  const message = optionOf(node, "message");
  return !!message && isText(unwrap(message)) && !hasOtherKeys(node) &&
    !optionOf(node, "secret");
}

/** How many arguments, from `first` on, describe the expected error; nothing if the source does not show it. */
function expectationLength(first: Node, name: string): number | undefined {
  const node = unwrap(first);
  if (/^(Identifier|MemberExpression)$/.test(node.type)) {
    // A class is known by its name. Any other variable could hold any form.
    return /^([A-Z]\w*[a-z]\w*|undefined)$/.test(lastName(node) ?? "")
      ? 2
      : undefined;
  }
  if (isText(node) || optionOf(node, "secret") && !hasOtherKeys(node)) {
    return MESSAGE_MAY_LEAD.test(name) ? 0 : undefined;
  }
  const isExpected = hasOtherKeys(node) || "regex" in node ||
    node.type === "NewExpression" ||
    node.type === "ArrowFunctionExpression" && node.params.length > 0;
  return isExpected ? 1 : undefined;
}

/** The arguments of a call that stand where a message does. */
function messagesOf(use: Use): Node[] {
  const { origin, calls } = use;
  if (origin.is === "log") {
    const values = calls.at(-1)!.arguments;
    return values.length === 1 ? values : [];
  }
  // A decorator's message is made once, and that of `fail` only when it is needed.
  if (
    origin.is === "function"
      ? origin.signature.failsLater || origin.signature.kind === "never"
      : origin.is !== "chain"
  ) return [];
  const messageAt = origin.is === "function" ? origin.signature.messageAt : -1;
  return namedCalls(use).flatMap(({ name, args, isStep }) => {
    let at = isStep ? ALL_STEPS.get(name)! : messageAt;
    if (EXPECTS_ERROR.test(name)) {
      const start = isStep ? 0 : 1, first = args[start];
      const length = first && expectationLength(first, name);
      if (length === undefined) return [];
      at = start + length;
    }
    const message = args[at];
    if (!message || args.slice(0, at).some(isSpread)) return [];
    return optionOf(message, "message") ?? message;
  });
}

function deferred({ start, end }: Node, { source }: File): string {
  const text = source.slice(start, end);
  return text.startsWith("{") ? `() => (${text})` : `() => ${text}`;
}

/** Messages that are put together even when the check passes. */
export function eagerMessages(file: File): Diagnostic[] {
  return file.uses.flatMap((use) =>
    messagesOf(use).filter(isBuilt).map((node) => ({
      node,
      message:
        "This message is built on every call, whether or not it is shown",
      hint: "Make it a function, or a format with arguments.",
      fix: canDefer(node, use, file) ? deferred(node, file) : undefined,
    }))
  );
}

/** Whether an object such as `{ cause: "text" }` is the check's own message, though it looks like an error pattern. */
function looksLikeCause(node: Node): boolean {
  const cause = optionOf(node, "cause"), value = cause && unwrap(cause);
  return !!value && !hasOtherKeys(node) && !optionOf(node, "secret") &&
    (value.type === "ObjectExpression" || value.type === "NewExpression" ||
      isText(value)) &&
    !contains(value, isMatcherLike);
}

/** Whether a node is a RegExp, or a call that may make a matcher. With one, the object is a pattern. */
function isMatcherLike(node: Node): boolean {
  return "regex" in node && !!node.regex || node.type === "CallExpression";
}

/** The empty array literals in a pattern. */
function emptyArraysIn(given: Node | null | undefined): Node[] {
  const node = given && unwrap(given);
  if (node?.type === "ArrayExpression") {
    return node.elements.length ? node.elements.flatMap(emptyArraysIn) : [node];
  }
  return node?.type !== "ObjectExpression"
    ? []
    : node.properties.flatMap((it) =>
      it.type === "Property" ? emptyArraysIn(it.value) : []
    );
}

/** The arguments of a call that are patterns, if they are objects. */
function patternsOf(use: Use): (Node | undefined)[] {
  if (use.origin.is === "foreign") return [];
  return namedCalls(use).map(({ name, args, isStep }) => {
    const [first, second] = args.slice(isStep ? 0 : 1);
    if (/^(assertObjectMatch|matchesObject)$/.test(name)) return first;
    if (!first || !EXPECTS_ERROR.test(name)) return undefined;
    return [undefined, first, second][expectationLength(first, name) ?? 0];
  });
}

function ambiguitiesOf(use: Use): Diagnostic[] {
  const { origin, calls } = use;
  const node = origin.is === "function" &&
    MESSAGE_MAY_LEAD.test(origin.name) && calls[0]!.arguments[1];
  const hint = node &&
    (looksLikePattern(node)
      ? 'To match the error, write `{ message: /text/ }` or `Error, "text"`. For the check\'s message, pass the text alone, or `{ message: () => "text" }`.'
      : looksLikeCause(node) &&
        "To match the error, put its class first: `Error, { cause }`. For the cause of the check's own failure, pass a variable.");
  const message =
    "Was a pattern meant? This is the check's own message, so any error passes";
  return [
    ...hint ? [{ node, message, hint }] : [],
    ...patternsOf(use).flatMap(emptyArraysIn).map((node) => ({
      node,
      message:
        "Was an empty array meant? A pattern gives the start of an array, so this fits any",
      hint:
        "Write `{ length: 0 }` for an empty one, or `rule.array()` for any array.",
    })),
  ];
}

/** The rule `no-ambiguous-message`. */
export function ambiguousMessages({ uses }: File): Diagnostic[] {
  return uses.flatMap(ambiguitiesOf);
}
