import { assert, assertLess } from "@std/assert";
import { compare } from "../../bench/support/interleave.ts";
import { flatChecks, noChecks, ORDER } from "../../bench/support/loops.ts";

// A copy of `flatChecks`: sharing it would hide the callees from the optimiser.
function std(items, order = ORDER) {
  let sum = 0;
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    assert(i >= 0);
    assertLess(i, items.length);
    sum += items[i];
  }
  return sum;
}

compare({ std, flatChecks, noChecks });
