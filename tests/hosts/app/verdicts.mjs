// Runs the table of every check's passing and failing arguments on this runtime.

import "temporal-polyfill/global";
import { rejects } from "node:assert/strict";
import * as checks from "@falsework/assert";
import { ALL_CASES } from "./cases.js";

let count = 0;
for (const [name, [passing, failing]] of Object.entries(ALL_CASES)) {
  for (const args of passing) await checks[name](...args);
  for (const args of failing) {
    await rejects(async () => await checks[name](...args), {
      name: "AssertionError",
      check: name,
    }, name);
  }
  count += passing.length + failing.length;
}
console.log(`${count} verdicts`);
