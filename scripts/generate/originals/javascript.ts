import type { Library } from "./types.ts";

export const javascript: Library = {
  title: "node:assert and tiny-invariant",
  about:
    "Both throw in production. `@std/assert` has our names already, with [a few differences](checks.md#differences-from-stdassert).",
  tables: [{
    lead:
      "Import these from `./always` to keep that, or from `@falsework/assert` to have them leave a release build. `fail` throws in every build.",
    tier: "always",
    calls: [
      ["ok invariant", 'assert(v, "why")', "1", "0"],
      ["fail", 'if (!v) fail("why")', "true", "false"],
      ["ifError", "assertNoError(v)", "undefined", "error"],
      ["strictEqual", "assertStrictEquals(v, list)", "list", "[...list]"],
      ["notStrictEqual", "assertNotStrictEquals(v, list)", "[...list]", "list"],
      ["deepStrictEqual", "assertEquals(v, [1])", "[1]", "[2]"],
      ["notDeepStrictEqual", "assertNotEquals(v, [1])", "[2]", "[1]"],
      [
        "partialDeepStrictEqual",
        "assertObjectMatch(v, { id: 1 })",
        "{ id: 1, age: 2 }",
        "{ id: 2, age: 2 }",
      ],
      ["match", "assertMatch(v, /^a/)", "'ab'", "'ba'"],
      ["doesNotMatch", "assertNotMatch(v, /^a/)", "'ba'", "'ab'"],
      ["throws", "assertThrows(v, RangeError)", "throwing", "() => {}"],
      ["doesNotThrow", "assertDoesNotThrow(v)", "() => {}", "throwing"],
      [
        "rejects",
        "await assertRejects(v, RangeError)",
        "rejecting",
        "async () => {}",
      ],
      [
        "doesNotReject",
        "await assertDoesNotReject(v)",
        "async () => {}",
        "rejecting",
      ],
    ],
  }],
  unneeded: [
    [
      "equal notEqual deepEqual notDeepEqual",
      "They coerce their operands, which makes a check pass wrongly.",
    ],
  ],
};
