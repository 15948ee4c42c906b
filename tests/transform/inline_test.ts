import { deepEqual, equal, ok } from "../support/assert.ts";
import { explain, strip } from "@falsework/assert/transform";
import { evaluate } from "../support/evaluate.ts";
import { fc, samples } from "../support/random.ts";

const ONE = [
  "assert",
  "assertFalse",
  "assertTrue",
  "requires",
  "ensures",
  "invariant",
];
const TWO = [
  "assertLess",
  "assertLessOrEqual",
  "assertGreater",
  "assertGreaterOrEqual",
  "assertStrictEquals",
  "assertNotStrictEquals",
];
const INLINED = /\bif \(\(?_fw/;
const head = (entry = "") =>
  `import { ${[...ONE, ...TWO]} } from "@falsework/assert${entry}";\n`;
const explained = (source) => explain(source, { filename: "a.js" }).code;
const run = async (source) =>
  (await evaluate(source, "debug", "javascript")).map(String);

const operand = fc.constantFrom(
  "0",
  "-0",
  "1",
  "2",
  "NaN",
  "1n",
  "'1'",
  "null",
  "true",
  "false",
  "n++",
  "() => false",
)
  .map((value) => `see(${value})`);
const check = fc.tuple(
  fc.constantFrom(...ONE, ...TWO),
  operand,
  operand,
  fc.constantFrom(
    "`item ${n}`",
    "'item ' + n",
    "`item ${n++}`",
    "`item ${see(n)}`",
    "`${n} %s`, see(3)",
  ),
).map(([name, a, b, message]) =>
  `${name}(${TWO.includes(name) ? [a, b] : a}, ${message})`
);

Deno.test("inlining changes no verdict, report or order of evaluation", async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(
      fc.array(check, { minLength: 20, maxLength: 20 }),
      async (checks) => {
        const source =
          `${head()}let n = 0; const see = (value) => (print(typeof value, n), value);\n` +
          checks.map((call) =>
            `try { ${call}; print("pass") } catch (e) { print(e.name); print(e.message.split("\\n")[0], String(e.actual), String(e.expected)) }`
          ).join("\n");
        const plain = await run(source);
        deepEqual(await run(explained(source)), plain);
        for (const line of plain) seen.add(line);
      },
    ),
    { seed: 2026, numRuns: samples(100) },
  );
  ok(seen.has("pass") && seen.has("AssertionError"));
});

const PASSING =
  "const one = 1, text = { toString: () => (print('built'), '') };\n" +
  "assert(one, `${text}`); requires(one > 0, `${text}`); assertLess(0, one, `${text}`); print('end');";

Deno.test("a passing check builds its message only in ./always", async () => {
  deepEqual(await run(explained(head() + PASSING)), ["end"]);
  deepEqual(await run(explained(head("/always") + PASSING)), [
    "built",
    "built",
    "built",
    "end",
  ]);
});

Deno.test("a contract on a comparison is tested in place as an assert is", () => {
  const testOf = (call) =>
    explained(head() + call).match(/if \((.*?)\) (assert|requires)\(/)[1];
  for (const condition of ["i < n", "!done && i !== n"]) {
    equal(
      testOf(`requires(${condition}, "link %d", i)`),
      testOf(`assert(${condition})`),
    );
  }
  ok(testOf("requires(i < n && f)").endsWith("!== true"));
});

Deno.test("strip removes a check that was inlined", () => {
  equal(strip(explained(head() + PASSING), { filename: "a.js" }).removed, 3);
});

Deno.test("an inlined check fits wherever a statement does", async () => {
  for (
    const body of [
      "if (no) assert(no); else print('else')",
      "if (yes) assert(yes)\nelse print('else')",
      "print(1);assert(yes);assertLess((0, 1), (2),);assert((no, yes))",
      "do assertLess(/* a */ 1, // b\n 2); while (no)",
      "switch (1) { case 1: assert([yes].at(0))\ndefault: print('on') }",
      "(function () {assert([yes].at(0))})()",
      "here: assertGreater(\n1,\n2,\n`${no}`\n)",
    ]
  ) {
    const source =
      `${head()}const yes = true, no = false;\ntry {${body}} catch (e) { print(e.name) } print("end");`;
    const code = explained(source);
    ok(INLINED.test(code), body);
    deepEqual(await run(code), await run(source), body);
    ok(!INLINED.test(strip(code, { filename: "a.js" }).code), body);
  }
});

Deno.test("a check with an unknown option is refused when explained, though it would pass", async () => {
  for (
    const call of ["assertNotStrictEquals(1, 2", "assertStrictEquals(1, 1"]
  ) {
    const source = (options) =>
      `${head()}const key = "tolerance";\ntry { ${call}, ${options}); } catch (e) { print(e.message) }`;
    for (
      const options of ["{ tolerance: 1 }", "({ message: 'm', [key]: 1 })"]
    ) {
      const [report] = await run(explained(source(options)));
      ok(report?.includes('no option "tolerance"'), `${call}, ${options}`);
    }
    ok(INLINED.test(explained(source("{ message: 'm', secret: true }"))));
  }
});
