// A program with three planted bugs, for the test runners: in its own code, in a dependency and in the test.

import { doesNotMatch, equal, match, notEqual } from "./assert.ts";
import { setUpOf } from "./hosts_table.ts";

const NAME = "@falsework/assert";

function imports(form, names, from) {
  return form === "cjs"
    ? `const { ${names} } = require("${from}");`
    : `import { ${names} } from "${from}";`;
}

function checking(form, name, [a, b], type = "") {
  return `${imports(form, "assert", NAME)}
${type && "interface Erased {\n  n: number }" || "//\n//"}
${
    form === "cjs"
      ? `exports.${name} = `
      : "export "
  }function ${name}(${a}${type}, ${b}${type}) {
  assert(${a} <= ${b});
}
`;
}

export const DEPENDENCIES = Object.fromEntries(
  ["esm", "cjs"].flatMap((form) => [
    [`node_modules/dep-${form}/package.json`, {
      name: `dep-${form}`,
      type: form === "esm" ? "module" : "commonjs",
      main: "index.js",
      dependencies: { [NAME]: "*" },
    }],
    [
      `node_modules/dep-${form}/index.js`,
      checking(form, "fit", ["size", "room"]),
    ],
  ]),
);

/** The files of one program. `head` defines `test`. */
export function planted(
  file,
  { form = "esm", dependency = form, head = "", specifier } = {},
) {
  const extension = file.split(".").at(-1);
  const folder = file.replace(/[^/]*$/, "");
  return {
    [`${folder}pay.${extension}`]: checking(
      form,
      "pay",
      ["total", "limit"],
      extension.endsWith("ts") ? ": number" : "",
    ),
    [file]: `${imports(form, "assert, assertEquals", NAME)}
${imports(form, "pay", specifier ?? `./pay.${extension}`)}
${imports(form, "fit", `dep-${dependency}`)}
${head}
test("own", () => pay(12, 10));
test("dependency", () => fit(7, 5));
test("test", () => { const left = [3]; assert(left.length === 2); });
test("diff", () => assertEquals({ id: 1, n: 41 }, { id: 1, n: 42 }));
`,
  };
}

/** Tests that pass, and run all of one module and a part of another. */
export const COVERED = {
  "covered/whole.js": `import { assert, assertLess } from "${NAME}";
export function half(n) {
  assert(n > 0 && n % 2 === 0, "even");
  assertLess(n, 100);
  return n / 2;
}
`,
  "covered/part.cjs": `const { requires } = require("${NAME}");
exports.sign = (n) => {
  requires(n !== 0 || n.missing);
  if (n < 0) {
    return -1;
  }
  return 1;
};
`,
  "covered/a.test.js": `import { half } from "./whole.js";
import { sign } from "./part.cjs";
sign(half(4));
`,
};

/** A `test` for a program with no runner. */
export const PLAIN =
  "function test(name, body) { try { body(); } catch (error) { console.log(error.stack); process.exitCode = 1; } }";

/** The words of a tool's command in the manual's table. */
export function commandOf(tool) {
  return setUpOf(tool)[0].split(" ");
}

/** Checks that a run caught and explained all that was planted in `file`. */
export function caught({ code, all }, file) {
  notEqual(code, 0, all);
  const pay = `pay\\.${file.split(".").at(-1)}`;
  for (
    const pattern of [
      `assert\\(total <= limit\\) +\\S*${pay}:5:3`,
      "total +=> 12",
      `(at |❯ |pay \\().*${pay}:5:`,
      "assert\\(size <= room\\) +\\S*index\\.js:5:3",
      "room +=> 5",
      `assert\\(left.length === 2\\) +\\S*${file}:7:40`,
      "left.length +=> 1",
      "- n: 41\\s+\\+ n: 42",
    ]
  ) match(all, new RegExp(pattern));
  doesNotMatch(all, /:\d+ in (Object\.)?assert/);
  doesNotMatch(
    all,
    /Received|Expected value|\+ expected - actual|falsework:|Warning/,
  );
  equal(/[-+] +"n": 4/.test(all), false, all);
}

/** A test for Jest or Vitest that puts the runner's own matchers in patterns. `checks` holds ours. */
export const MATCHERS_TEST = `test("matchers", () => {
  const { assertObjectMatch, assertThrows } = checks;
  const pattern = { id: expect.any(Number), owners: [expect.objectContaining({ name: expect.any(String) })] };
  assertObjectMatch({ id: 5, owners: [{ name: "Ada", age: 36 }] }, pattern);
  expect(() => assertObjectMatch({ id: "5", owners: [{ name: "Ada" }] }, pattern)).toThrow(/\\.id\\b.*Any<Number>/);
  expect(() => assertObjectMatch({ id: 5, owners: [{ name: 1 }] }, pattern)).toThrow(/\\.owners\\[0\\].*expected ObjectContaining \\{ name: Any<String> \\}/);

  const open = () => { throw Object.assign(new Error("gone"), { code: "ENOENT" }); };
  assertThrows(() => process.getBuiltinModule("node:fs").readFileSync("missing"), Error, "ENOENT");
  assertThrows(open, expect.objectContaining({ code: "ENOENT" }));
  assertThrows(open, { message: expect.any(String), code: expect.any(String) });
  expect(() => assertThrows(open, expect.objectContaining({ code: "EPERM" }))).toThrow(/ObjectContaining/);
  expect(() => assertThrows(open, { message: expect.any(Number) })).toThrow(/Any<Number>/);
});`;
