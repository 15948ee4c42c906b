// One checked function, small enough to read as bytecode: see docs/reference/verify.md.

import { assertLess } from "@falsework/assert";

function itemAt(items: number[], i: number): number {
  assertLess(i, items.length, "index is past the end");
  return items[i];
}

console.log(itemAt([7, 8], 1));
