// Small libraries for preconditions, postconditions and invariants.

import type { Library } from "./types.ts";

export const stoneCode: Library = {
  title: "stone.code/assert",
  about: "This Go package has one function, in the style of C's `assert`.",
  tables: [{
    lead: "Import it from `@falsework/assert`.",
    tier: "debug",
    calls: [["Assert", 'assert(v >= 0, "no root below zero")', "0", "-1"]],
  }],
  notes: [
    "Its type `Error` is [`AssertionError`](failures.md), which also records the file and the line.",
    "The method `RuntimeError` tells a bug from an ordinary error. Here `instanceof AssertionError` does that.",
    "To say which kind of assertion it is, use [`requires`, `ensures` or `invariant`](contracts.md).",
  ],
};

export const inv: Library = {
  title: "inv",
  about:
    "Go's `disintegrator/inv` checks a named group of conditions, and reports all that fail.",
  tables: [{
    lead:
      "Two of its functions run in every build, so import these from `./always`.",
    tier: "always",
    calls: [
      [
        "Check",
        'check(() => assertAll("inputs", { "is odd": isOdd(v) }))',
        "1",
        "2",
        "returned",
      ],
      [
        "Require",
        'assertAll("inputs", { "can be opened": v })',
        "null",
        "error",
      ],
    ],
  }, {
    lead:
      "The third needs the tag `inv.debug`, so import it from `@falsework/assert`.",
    tier: "debug",
    calls: [["Debug", 'assertAll("inputs", { "is odd": isOdd(v) })', "1", "2"]],
  }],
  notes: [
    "An entry is a condition, an error or `null`, or a function that may throw.",
  ],
};

export const dbc: Library = {
  title: "dbc",
  about:
    "Go's `MordFustang21/dbc` states [contracts](contracts.md) inside a function.",
  tables: [{
    lead: "Import these from `@falsework/assert`.",
    tier: "debug",
    calls: [
      ["Require", 'requires(v > 0, "got %d", v)', "1", "0"],
      ["Ensure", 'ensures(v > 0, "got %d", v)', "1", "0"],
      ["Invariant", 'invariant(v > 0, "got %d", v)', "1", "0"],
      ["LazyRequire", "requires(() => v.every(isOdd))", "[1]", "[1, 2]"],
      ["LazyEnsure", "ensures(() => v.every(isOdd))", "[1]", "[1, 2]"],
    ],
  }, {
    lead: "`Check` stays in production, so import this from `./always`.",
    tier: "always",
    calls: [["Check", 'assert(v < list.length, "no item %d", v)', "1", "2"]],
  }],
  notes: [
    "Its checks are on until `-tags production` turns them off. `falsework init --default debug` gives that default, and `--release` is the tag.",
    "A failure names the function, the file and the line here too.",
  ],
};
