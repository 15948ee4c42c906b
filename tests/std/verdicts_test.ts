// Our verdicts beside those of @std/assert. The generators stay clear of the
// differences that docs/reference/checks.md lists, and the last test pins some of those.

import * as std from "@std/assert";
import { bold } from "@std/fmt/colors";
import { describe, it } from "@std/testing/bdd";
import * as ours from "../../debug.ts";
import { cloneable, fc, property } from "../support/random.ts";

function passes(library, name, args) {
  try {
    library[name](...args);
    return true;
  } catch (error) {
    if (!(error instanceof library.AssertionError)) throw error;
    return false;
  }
}

const small = fc.integer({ min: 0, max: 2 });
const text = fc.string({ unit: fc.constantFrom("a", "b"), maxLength: 3 });
const number = fc.oneof(small, fc.double());
const leaf = fc.oneof(
  small,
  text,
  fc.constantFrom(null, undefined, NaN, -0, true),
);
const data = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    leaf,
    fc.array(tie("value"), { maxLength: 2 }),
    tie("record"),
    small.map((n) => new Date(n)),
    fc.array(leaf, { maxLength: 2 }).map((items) => new Set(items)),
  ),
  record: fc.dictionary(fc.constantFrom("a", "b"), tie("value")),
})).value;
const flat = fc.dictionary(fc.constantFrom("a", "b", "c"), leaf);
const pairs = fc.oneof(
  fc.tuple(data, data),
  cloneable.map((value) => [value, structuredClone(value)]),
);
const ordered = fc.oneof(
  fc.tuple(number, number),
  fc.tuple(text, text),
  fc.tuple(fc.bigInt(), fc.bigInt()),
  fc.tuple(fc.date(), fc.date()),
);
const classes = fc.constantFrom(Error, TypeError, RangeError);
const errors = fc.tuple(classes, text).map(([Type, message]) =>
  new Type(message)
);

const ARGUMENTS = [
  [["assert", "assertFalse", "assertExists"], fc.tuple(data)],
  [[
    "assertEquals",
    "assertNotEquals",
    "assertStrictEquals",
    "assertNotStrictEquals",
  ], pairs],
  [
    [
      "assertGreater",
      "assertGreaterOrEqual",
      "assertLess",
      "assertLessOrEqual",
    ],
    ordered,
  ],
  [
    ["assertAlmostEquals"],
    fc.tuple(number, number, fc.option(small, { nil: undefined })),
  ],
  [
    ["assertInstanceOf", "assertNotInstanceOf"],
    fc.tuple(fc.oneof(errors, data), classes),
  ],
  [
    ["assertMatch", "assertNotMatch"],
    fc.tuple(text, text.map((source) => new RegExp(source))),
  ],
  [["assertStringIncludes"], fc.tuple(text, text)],
  [
    ["assertArrayIncludes"],
    fc.tuple(fc.array(data), fc.array(data, { maxLength: 2 })),
  ],
  [["assertObjectMatch"], fc.tuple(flat, flat)],
  [["assertIsError"], fc.tuple(fc.oneof(errors, data), classes, text)],
  [
    ["assertThrows"],
    fc.tuple(
      fc.option(errors).map((error) => () => {
        if (error) throw error;
      }),
      classes,
      text,
    ),
  ],
];

describe("verdicts", () => {
  for (const [names, generated] of ARGUMENTS) {
    for (const name of names) {
      it(`${bold(name)} agrees with @std/assert`, () => {
        const seen = new Set();
        property(2000, generated, (args) => {
          const verdict = passes(ours, name, args);
          seen.add(verdict);
          return verdict === passes(std, name, args);
        });
        std.assertEquals(seen.size, 2, "the values must both pass and fail");
      });
    }
  }

  it("differs where the docs say so", () => {
    const rows = [["assertEquals", new Array(5), []], [
      "assertEquals",
      Object(1),
      Object(2),
    ], ["assertGreaterOrEqual", null, 0]];
    for (const [name, ...args] of rows) {
      std.assertEquals([passes(std, name, args), passes(ours, name, args)], [
        true,
        false,
      ]);
    }
  });
});
