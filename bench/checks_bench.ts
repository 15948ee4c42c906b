// What checks cost in a tight loop, in the build that the import map chooses.

import { DEBUG } from "@falsework/assert";
import * as loops from "./workloads/loops.ts";
import { type Sum, summing } from "./workloads/sums.ts";

const group = "a sum of 10,000 items";
const CHECKED: Record<string, Sum> = {
  "if … throw": loops.oneByHand,
  "assert": loops.oneAssert,
  "two cheap checks": loops.cheapChecks,
  "three named checks": loops.namedChecks,
  "a three-step chain": loops.chain,
  "a contract": loops.contracted,
  "a template message": loops.templateMessage,
  "a costly argument": loops.costlyArgument,
};

// Not on standard output, which `deno bench --json` must keep for itself.
console.error(DEBUG ? "Checks are on." : "Checks are off.");

// All loops go through one call before any is timed. Else V8 would compile the
// first into its caller, and the baseline would not be built as the rest are.
const warmUp = summing([loops.unchecked, ...Object.values(CHECKED)], 100);
for (let i = 0; i < 1000; i++) warmUp();

Deno.bench("no checks", { group, baseline: true }, summing([loops.unchecked]));
for (const [name, sum] of Object.entries(CHECKED)) {
  Deno.bench(name, { group }, summing([sum]));
}
