import type { Library } from "./types.ts";

export const bumert: Library = {
  title: "bumert",
  about:
    "Go's `deblasis/bumert` has fluent assertions that run only under the tag `debug` or `bumert`.",
  tables: [{
    lead:
      "Import these from `@falsework/assert`. `Should(v)` is `assertThat(v)`.",
    tier: "debug",
    calls: [
      ["Assert", "assert(v)", "true", "false"],
      ["Assertf", 'assert(v > 0, "got %d", v)', "1", "0"],
      ["BeNil", ".isNullish()", "null", "0"],
      ["NotBeNil", ".exists()", "0", "null"],
      ["BeEqual", ".isEqualTo([1])", "[1]", "[2]"],
      ["NotBeEqual", ".isNotEqualTo([1])", "[2]", "[1]"],
      ["BeZero", ".isZero()", "''", "'a'"],
      ["NotBeZero", ".isNotZero()", "1", "0"],
      ["BeTrue", ".isTrue()", "true", "false"],
      ["BeFalse", ".isFalse()", "false", "true"],
      ["BeEmpty", ".isEmpty()", "''", "'a'"],
      ["NotBeEmpty", ".isNotEmpty()", "'a'", "''"],
      ["HaveLen", ".hasLength(1)", "[1]", "[1, 2]"],
      ["Contain", ".contains({ id: 1 })", "[{ id: 1 }]", "[{ id: 2 }]"],
      ["NotContain", ".doesNotContain(1)", "[2]", "[1]"],
      ["ContainSubstring", '.contains("bc")', "'abc'", "'acb'"],
      ["HavePrefix", '.startsWith("a")', "'ab'", "'ba'"],
      ["HaveSuffix", '.endsWith("a")', "'ba'", "'ab'"],
      ["BeGreaterThan", ".isGreaterThan(1)", "2", "1"],
      ["BeGreaterThanOrEqualTo", ".isGreaterThanOrEqualTo(1)", "1", "0"],
      ["BeLessThan", ".isLessThan(1)", "0", "1"],
      ["BeLessThanOrEqualTo", ".isLessThanOrEqualTo(1)", "1", "2"],
      ["BeError", ".isError()", "error", "null"],
      ["NotBeError", ".not.isError()", "null", "error"],
      [
        "BeErrorOfType",
        ".isCausedByInstanceOf(RangeError)",
        "wrapper",
        "new Error()",
      ],
      ["BeErrorWithMessage", '.isError(Error, "far")', "error", "wrapper"],
      ["TrueFn", ".satisfies(isOdd)", "1", "2"],
    ],
  }],
  notes: [
    "`go test -tags debug` is `falsework test`, and `go build -tags debug` is `falsework compile --debug`.",
    "`BeEmpty` accepts `nil`, while `.isEmpty()` fails on `null` and `undefined`.",
  ],
};
