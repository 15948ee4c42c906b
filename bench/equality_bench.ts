// What `assertEquals` adds to the work of making a value, in the build that the
// import map chooses.

import { assertEquals } from "@falsework/assert";
import { VALUES } from "./workloads/values.ts";

for (const [group, make] of Object.entries(VALUES)) {
  const expected = make(false);
  // A value that went nowhere could be optimised away, and its making with it.
  const last: { value?: unknown } = {};
  Deno.bench(`make ${group}`, { group, baseline: true }, () => {
    last.value = make(true);
  });
  Deno.bench(`make and check ${group}`, { group }, () => {
    last.value = make(true);
    assertEquals(last.value, expected);
  });
}
