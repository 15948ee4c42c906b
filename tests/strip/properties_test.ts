import { deepEqual, doesNotMatch, equal, ok } from "node:assert/strict";
import { strip } from "@falsework/assert/transform";
import { evaluate } from "../support/evaluate.ts";
import { fc } from "../support/random.ts";

const HEAD =
  `import { assert, assertEquals as same, assertThat, assumeExists, contract, DEBUG, debugOnly, invariant } from "@falsework/assert"
import * as d from "@falsework/assert"
let n = 0, hidden = 0
`;
const from = (...parts) => (build) =>
  fc.tuple(...parts).map((values) => build(...values));
const space = fc.constantFrom("", " ", "\n", "\r\n", " /* 😀 */ ", " // c\n");

// Each planted check passes, and holds the word PLANTED.
const { statements } = fc.letrec((tie) => ({
  check: fc.oneof(
    from(space)((s) => `assert(${s}n >= 0,${s}"PLANTED")`),
    from(space)((s) => `same([n],${s}[n], \`PLANTED \${n}\`)`),
    from(space)((s) => `d${s}.assertExists("PLANTED")`),
    fc.constant(`invariant(() => ++hidden, "PLANTED")`),
    fc.constant(`debugOnly(() => { hidden++; assert("PLANTED") })`),
  ),
  value: fc.oneof(
    { maxDepth: 3, depthIdentifier: "value" },
    fc.constantFrom("n", "++n", "2", "[n].length"),
    from(space, tie("value"), space)((a, v, b) =>
      `assumeExists(${a}${v}${b}, "PLANTED")`
    ),
    from(tie("value"), fc.constantFrom("+", "*", "&&", "||"), tie("value"))((
      a,
      op,
      b,
    ) => `${a} ${op} ${b}`),
    from(tie("check"), tie("value"))((c, v) => `(${c}, ${v})`),
    from(tie("check"), tie("value"))((c, v) => `(${c} ?? (${v}))`),
    from(tie("value"), space)((v, s) =>
      `contract(${s}() => ${v}, { message: "PLANTED" }${s})()`
    ),
    from(tie("value"))((v) => `(DEBUG && !"PLANTED" ? -1 : ${v})`),
  ),
  simple: fc.oneof(
    tie("check"),
    from(space)((s) => `assertThat(n)${s}.not.isNegative("PLANTED")`),
    from(tie("value"))((v) => `print(${v})`),
    from(tie("value"))((v) => `n = (${v}) % 7`),
    from(tie("check"))((c) => `n && ${c}`),
    from(tie("check"))((c) => `DEBUG && ${c}`),
    from(tie("value"))((v) =>
      `assumeExists([${v}], "PLANTED").forEach((x) => print(x))`
    ),
    from(tie("check"))((c) => `Array.of(1).forEach(() => ${c})`),
  ),
  statement: fc.oneof(
    { maxDepth: 3, depthIdentifier: "statement" },
    from(tie("simple"), fc.constantFrom(";", "\n", ";\n", " // c\n"))((
      s,
      end,
    ) => s + end),
    from(
      tie("simple"),
      fc.constantFrom(
        "[n].map((x) => print(x))",
        "(print(n))",
        "`${print(n)}`",
        "+print(n)",
      ),
    )((s, next) => `{ n++\n${s}\n;${next}\n}`),
    from(tie("value"), tie("statement"))((v, s) => `if (${v}) ${s}`),
    from(tie("statement"), tie("statement"))((a, b) =>
      `if (n % 2) ${a} else ${b}`
    ),
    from(tie("statement"))((s) => `for (const _ of [1, 2]) ${s}`),
    from(tie("statements"))((s) =>
      `switch (n % 2) { case 0: ${s} default: print("d") }`
    ),
    from(tie("statements"), tie("value"))((s, v) =>
      `print(function () { ${s} return ${v} }());`
    ),
    from(tie("check"), tie("statements"))((c, s) =>
      `{ if (DEBUG) { var v; ${c} } v = 1; ${s} }`
    ),
    from(tie("check"))((c) => `{ if (!DEBUG) hidden++\nelse ${c}\n}`),
    fc.constant(`{ const assert = print; assert("own") }`),
  ),
  statements: fc.array(tie("statement"), { maxLength: 4 }).map((all) =>
    all.join("")
  ),
}));

Deno.test("a stripped program prints what the original prints in debug, and is stripped for good", async () => {
  let removed = 0;
  await fc.assert(
    fc.asyncProperty(statements, async (body) => {
      const source = HEAD + body;
      const once = strip(source, { filename: "a.js" });
      deepEqual(
        await evaluate(once.code, "debug", "javascript"),
        await evaluate(source, "debug", "javascript"),
      );
      doesNotMatch(once.code, /PLANTED/);
      equal(once.code.split("\n").length, source.split("\n").length);
      equal(strip(once.code, { filename: "a.js" }).code, once.code);
      removed += once.removed;
    }),
    { seed: 2026, numRuns: 400 },
  );
  ok(removed > 1000, `only ${removed} calls were planted`);
});
