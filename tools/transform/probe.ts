// Parses standard input, so that a parser that overflows takes only this process down.

import process from "node:process";
import { text } from "node:stream/consumers";
import { eachChild, type Node } from "../analysis/syntax.ts";
import type { Probed } from "./nesting.ts";
import { runParser } from "./parser.ts";

function depthOf(node: Node): number {
  let below = 0;
  eachChild(node, (child) => below = Math.max(below, depthOf(child)));
  // These take the parser about twice the stack of other nodes.
  return below + (/^(TemplateLiteral|JSX|TS)/.test(node.type) ? 2 : 1);
}

const { program, errors } = runParser(
  await text(process.stdin),
  process.argv[2],
  true,
);
const found: Probed = { depth: depthOf(program), errors: errors.slice(0, 1) };
console.log("%s", JSON.stringify(found));
