import type { Use } from "../analysis/calls.ts";
import { STEPS, WAITING_STEPS } from "../analysis/names.ts";
import {
  calleeName,
  keyOf,
  type Node,
  stringOf,
  unwrap,
} from "../analysis/syntax.ts";
import { canDefer } from "./deferring.ts";
import type { File, Finding } from "./findings.ts";

const MAKES_TEXT =
  /^(stringify|inspect|join|concat|toString|toFixed|format|String)$/;

function isText(node: Node): boolean {
  return stringOf(node) !== undefined || isBuilt(node);
}

function isFixed(node: Node): boolean {
  return node.type === "BinaryExpression"
    ? isFixed(node.left) && isFixed(node.right)
    : stringOf(node) !== undefined;
}

/** Whether an expression surely gives a string, and has work to do for it. */
function isBuilt(given: Node): boolean {
  const node = unwrap(given);
  switch (node.type) {
    case "TemplateLiteral":
      return node.expressions.length > 0;
    case "BinaryExpression":
      return node.operator === "+" && !isFixed(node) &&
        [node.left, node.right].some((side) => isFixed(side) || isText(side));
    case "CallExpression":
      return MAKES_TEXT.test(
        calleeName(node),
      );
  }
  return false;
}

/** The arguments of a call that stand where a message does. */
function messagesOf({ origin, calls }: Use): (Node | undefined)[] {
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
  return calls.map(({ callee, arguments: args }, i) => {
    const step = keyOf(callee) ?? "";
    let at = origin.is === "function" && !i
      ? origin.signature.messageAt
      : STEPS.get(step) ?? WAITING_STEPS.get(step)!;
    // `assertThrows` takes a message, or a class and a text before it.
    if (
      origin.is === "function" && origin.signature.hasResult &&
      args[1]?.type === "Identifier"
    ) at = 3;
    const message = args.slice(0, at).some(({ type }) =>
        type === "SpreadElement"
      )
      ? undefined
      : args[at];
    const option = message?.type === "ObjectExpression" &&
      message.properties.find((p) => keyOf(p) === "message");
    return option && option.type === "Property" ? option.value : message;
  });
}

function deferred(text: string): string {
  return text.startsWith("{") ? `() => (${text})` : `() => ${text}`;
}

/** Messages that are put together even when the check passes. */
export function eagerMessages(file: File): Finding[] {
  return file.uses.flatMap((use) =>
    messagesOf(use).filter((node) => node !== undefined).filter(isBuilt).map((
      node,
    ) => ({
      node,
      message:
        "This message is built on every call, whether or not it is shown",
      hint: "Make it a function, or a format with arguments.",
      fix: canDefer(node, use, file) ? deferred : undefined,
    }))
  );
}
