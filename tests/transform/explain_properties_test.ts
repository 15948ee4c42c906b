import { deepEqual, ok } from "../support/assert.ts";
import { explain } from "@falsework/assert/transform";
import { evaluate } from "../support/evaluate.ts";
import { fc, samples } from "../support/random.ts";

const from = (...parts) => (build) =>
  fc.tuple(...parts).map((values) => build(...values));
const { condition } = fc.letrec((tie) => {
  const e = tie("condition");
  return {
    condition: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(
        "0",
        "1",
        "n",
        "n++",
        "nil",
        "o.got",
        "typeof nowhere",
        "typeof n",
        "nil?.a.b",
        "nil.a",
        "(class {}).name",
        "this",
      ),
      from(e, fc.constantFrom("+", "<", "===", "&&", "||", "??", ",", "**"), e)(
        (a, op, b) => `((${a}) ${op} (${b}))`,
      ),
      from(
        fc.constantFrom(
          "!",
          "-",
          "void ",
          "typeof ",
          "await ",
          "n = ",
          "n ||= ",
        ),
        e,
      )((op, a) => `(${op}(${a}))`),
      from(e, e, e)((a, b, c) => `(${a} ? ${b} : ${c})`),
      from(
        fc.constantFrom(
          "print",
          "o.m",
          "o?.m",
          "o.m?.",
          "nil?.m",
          "o.no?.",
          "o.self().m",
          "(o.m)",
          "(o?.m)",
          "o['m']",
          "new Number",
        ),
        e,
      )((f, a) => `${f}(${a})`),
      from(fc.constantFrom("o", "nil?.", "o.self()?."), e)((base, a) =>
        `${base}[${a}]`
      ),
      from(e)((a) => `delete o[${a}]`),
      from(e, e)((a, b) => `[${a}, ...[${b}]].at(n % 2)`),
      from(e)((a) => `o.m\`\${${a}}\``),
      from(e)((a) => `({ a: ${a}, n }).a`),
      from(e)((a) => `await (async () => assert(${a}))()`),
    ),
  };
});
const check = from(
  fc.constantFrom("assert", "assertFalse", "assertTrue", "requires"),
  condition,
  fc.boolean(),
)((name, c, isLazy) =>
  `${name}(${
    isLazy && name === "requires" && !c.includes("await") ? "() => " : ""
  }(${c}), (print("message"), "m"))`
);

Deno.test("a check gives the same verdict and effects, in order, with and without explain", async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(
      fc.array(check, { minLength: 10, maxLength: 10 }),
      async (checks) => {
        const source =
          `import { assert, assertFalse, assertTrue, requires } from "@falsework/assert";
        const show = (value) => typeof value === "object" ? "object" : value;
        let n = 0, nil = null;
        const o = { get got() { return print("got") }, m(x) { print(this === o, show(x)); return x }, self() { print("self"); return this } };
        // A report reads the getters of the values that it shows.
        Object.defineProperty(o, "got", { enumerable: false });
        ${
            checks.map((call) =>
              `for (const _ of [1, 2]) try { ${call}; print("pass", show(n)) } catch (e) { print(e.name, show(n)) }`
            ).join("\n")
          }`;
        const plain = (await evaluate(source, "debug", "javascript")).map(
          String,
        );
        deepEqual(
          (await evaluate(
            explain(source, { filename: "a.js" }).code,
            "debug",
            "javascript",
          )).map(String),
          plain,
        );
        for (const word of plain) seen.add(word);
      },
    ),
    { seed: 2026, numRuns: samples(120) },
  );
  for (const outcome of ["pass", "AssertionError", "TypeError"]) {
    ok(seen.has(outcome), outcome);
  }
});
