import { deepEqual, equal, match, ok } from "../support/assert.ts";
import {
  assert,
  assertEquals,
  assertLength,
  assertLess,
  assertObjectMatch,
  assertRejects,
  assertStrictEquals,
} from "../../debug.ts";
import { AssertionError, helper } from "../../report.ts";
import { configured, failure, rejection, words } from "../support/failure.ts";
import { onLinux, withProcesses } from "../support/needs.ts";
import {
  DEBUG_MAP,
  fails,
  folder,
  ROOT,
  run,
  runSource,
} from "../support/process.ts";

const range = (n, make) => Array.from({ length: n }, (_, i) => make(i));
const report = (a, b) =>
  words(failure(() => assertEquals(a, b))).split("\n").slice(1).map((line) =>
    line.slice(2)
  );
const boom = () => {
  throw new Error("boom");
};

const RING = `import { assertLess } from "@falsework/assert";
class Ring {
  size = 8;
  push() {
    assertLess(
      this.size,
      8,
      "ring is full",
    );
  }
}
new Ring().push();`;

withProcesses.test("a report has the message, the call, its place and the values", async () => {
  const { err } = await fails(
    runSource(RING, [DEBUG_MAP, "--allow-read"]),
    /AssertionError/,
  );
  const lines = err.split("\n");
  deepEqual(lines.slice(0, 3), [
    "error: Uncaught (in promise) AssertionError: ring is full",
    '  assertLess(this.size, 8, "ring is full")    main.ts:5:5 in Ring.push',
    "  Expected 8 to be less than 8",
  ]);
  match(
    lines.find((line) => line.startsWith("    at ")),
    /at Ring\.push .*main\.ts:5:5/,
  );
});

onLinux.test("in a terminal without permissions there is no prompt, only no source", async () => {
  using temp = folder({ "main.ts": RING });
  const command =
    `'${Deno.execPath()}' run --config '${ROOT}deno.json' '${DEBUG_MAP}' main.ts`;
  const { all } = await fails(
    run("script", ["-qec", command, "/dev/null"], { cwd: temp.dir }),
    /ring is full/,
  );
  match(all, /\n {2}main\.ts:5:5 in Ring\.push\r\n {2}Expected 8/);
  ok(!all.includes("Deno requests"));
});

Deno.test("the error has fields and a JSON form", () => {
  const error = failure(() => assertEquals({ n: 1n }, new Map([[1, 2]])));
  deepEqual([error.name, error.check, error.actual], [
    "AssertionError",
    "assertEquals",
    { n: 1n },
  ]);
  const { location, ...json } = JSON.parse(JSON.stringify(error));
  deepEqual(json, {
    name: "AssertionError",
    message: error.message,
    check: "assertEquals",
    actual: { n: "1" },
    expected: [[1, 2]],
  });
  deepEqual(location, error.location);
  class Special extends AssertionError {}
  ok(new Special("a") instanceof AssertionError && !(error instanceof Special));
});

Deno.test("every form of message", () => {
  const headline = (...message) =>
    failure(() => assertLess(2, 1, ...message)).message.split("\n")[0];
  equal(headline(), "Expected 2 to be less than 1");
  equal(headline("100%d %% sure"), "100%d %% sure");
  equal(
    headline("got %d, %s and %o (100%%)", 2, "%s", "x", [1]),
    'got 2, %s and "x" (100%) [1]',
  );
  equal(headline(() => "lazy"), "lazy");
  equal(headline({ message: () => "n=%i" }, 1.5), "n=1");
  equal(headline(boom), "(making the message threw)");
  equal(
    headline("a\n    at x (y:1:1)\x1b[2J"),
    "a\\n    at x (y:1:1)\\u001b[2J",
  );
  assertLess(1, 2, boom);
});

Deno.test("one wrong item among 100,000 gets its path and its neighbours", () => {
  const users = (name) => ({
    users: range(
      100_000,
      (id) => ({ id, name: id === 500 ? name : "x", age: 1 }),
    ),
  });
  deepEqual(report(users("Bob"), users("Rob")), [
    "1 difference:",
    '  .users[500].name: "Bob", expected "Rob"',
    "Diff (- actual, + expected):",
    "  .users[500]",
    "    id: 500",
    '  - name: "Bob"',
    '  + name: "Rob"',
    "    age: 1",
  ]);
});

Deno.test("an inserted item is one difference", () => {
  deepEqual(report([1, 2, 9, 3, 4], [1, 2, 3, 4]).slice(0, 2), [
    "1 difference:",
    "  [2]: unexpected 9",
  ]);
});

Deno.test("arrays that differ everywhere get the first few and a count", () => {
  const lines = report(range(300_000, (i) => i), range(300_000, (i) => -i - 1));
  deepEqual([lines[0], lines[1], lines[9]], [
    "300000 differences:",
    "  [0]: 0, expected -1",
    "  … and 299992 more",
  ]);
});

Deno.test("values that look alike are told apart in words", () => {
  equal(
    report({ cb() {} }, { cb() {} })[1],
    "  .cb: two different functions, both shown as [Function cb]",
  );
  match(
    report(new (class A {})(), new (class A {})())[1],
    /two different classes named A/,
  );
  match(
    failure(() => assertStrictEquals({}, {})).message,
    /equal, but two different objects/,
  );
});

Deno.test("text is compared by line, and a long line from where it differs", () => {
  deepEqual(report("a\nb\nc", "a\nB\nc").slice(-4), [
    '    1: "a"',
    '  - 2: "b"',
    '  + 2: "B"',
    '    3: "c"',
  ]);
  match(
    report("x".repeat(9999) + "a", "x".repeat(9999) + "b")[1],
    /xa", expected …"x+b"$/,
  );
});

const numbered = (n) => range(n, (i) => `line ${i + 1}`);
/** The rows of a text's diff, without the unchanged lines. */
const changed = (a, b) =>
  report(a, b).slice(4).map((row) => row.trim()).filter((row) =>
    !/^\d/.test(row)
  );

Deno.test("line ends are said to differ once, and hide no change", () => {
  const lines = numbered(300);
  for (
    const [a, b, rows] of [
      [lines.join("\r\n"), lines.with(200, "new").join("\n"), [
        "Line ends differ: CRLF, expected LF, in lines 1, 2, 3, …",
        '- 201: "line 201"',
        '+ 201: "new"',
      ]],
      ["a\rb", "a\rc", ['- 2: "b"', '+ 2: "c"']],
      ["a\nb\r\nc\rd\n", "new\na\nb\nc\nd\n", [
        "Line ends differ: CRLF, expected LF, in line 2",
        "Line ends differ: CR, expected LF, in line 3",
        '+ 1: "new"',
      ]],
      ["a\ngone\r\nb\n", "a\nb\n", ['- 2: "gone"']],
      ["a\nb", "a\nb\n", ["The final newline is missing"]],
      ["a\r\n", "b", [
        "The final newline is unexpected",
        '- 1: "a"',
        '+ 1: "b"',
      ]],
      ["a\n\n", "a\n", ['- 2: ""']],
      ["", "\n", ["The final newline is missing", '+ 1: ""']],
    ]
  ) deepEqual(changed(a, b), rows);
});

Deno.test("a text's diff finds distant changes, and one far along a line", () => {
  const lines = numbered(5000), text = lines.join("\n");
  const against = (other) => changed(text, other.join("\n"));
  deepEqual(
    against(lines.with(4000, "x").toSpliced(2000, 1).toSpliced(9, 0, "y")),
    ['+ 10: "y"', '- 2001: "line 2001"', '- 4001: "line 4001"', '+ 4001: "x"'],
  );
  deepEqual(
    against(["y", ...lines.map((line, i) => i > 3000 ? "x" : line)]),
    ['+ 1: "y"', "… and more changes"],
  );
  const many = against(lines.map((line, i) => i % 50 ? line : "x"));
  deepEqual([many[2], many.at(-1)], ['- 51: "line 51"', "… and more changes"]);
  const long = (middle) => `a\n${"😀".repeat(999)}x${middle}${"z".repeat(999)}`;
  match(
    changed(long("1"), long("2")).join("\n"),
    /^- 2: …"(😀)+x1z.*\n\+ 2: …"(😀)+x2z/,
  );
});

Deno.test("assertLength gives the two counts", () => {
  match(
    words(failure(() => assertLength(range(50_000, (i) => i), 3))),
    /length of 3\n {2}Its length is 50000$/,
  );
});

Deno.test("a failure stays a small AssertionError whatever the values", () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  let doubled = {};
  for (let i = 0; i < 40; i++) doubled = { l: doubled, r: doubled };
  const wide = (fill) =>
    Object.fromEntries(
      range(300, (i) => ["語".repeat(900) + i, fill.repeat(5000)]),
    );
  const hostile = [
    proxy,
    [proxy],
    doubled,
    wide("語\n"),
    wide("\x1b"),
    10n ** 50_000n,
    Symbol("s".repeat(1e6)),
    {
      get a() {
        return boom();
      },
    },
    { toString: boom, toJSON: boom, [Symbol.toPrimitive]: boom },
    new Proxy({}, { ownKeys: boom, get: boom, getPrototypeOf: boom }),
    Object.create(Map.prototype),
    Object.defineProperty(() => {}, "name", { get: boom }),
  ];
  for (const a of hostile) {
    for (const b of hostile.filter((other) => other !== a)) {
      for (
        const check of [
          () => assertEquals(a, b, "%s %o", a, b),
          () => assertLess(a, b, b),
          () => assertObjectMatch({ a }, { b }, "語\n".repeat(1e5)),
        ]
      ) {
        const error = failure(check);
        ok(
          error.stack.split("\n").length <= 200 &&
            new TextEncoder().encode(error.stack).length <= 20_000,
        );
        ok(
          !error.stack.includes("\x1b") &&
            JSON.stringify(error).length < 40_000,
        );
      }
    }
  }
});

Deno.test("a helper's failure points at its caller, also after an await", async () => {
  const inner = helper((n) => assertLess(n, 0));
  const outer = helper((n) => inner(n));
  const later = helper(async () =>
    await assertRejects(() => Promise.resolve())
  );
  function caller() {
    outer(1);
  }
  async function waiter() {
    await later();
  }
  equal(failure(caller).location.function, "caller");
  match(failure(caller).message, /outer\(1\)/);
  equal((await rejection(waiter)).location.function, "waiter");
});

Deno.test("the formats line and json", async () => {
  const line = await configured(
    { format: "line" },
    () => failure(() => assertEquals([1], [2], "no")),
  );
  match(
    line.message,
    /^no; Expected \[1\] to equal \[2\]; 1 difference: \[0\]: 1, expected 2 \(.*report_test\.ts:\d+:\d+\)$/,
  );
  const json = await configured(
    { format: "json" },
    () => failure(() => assert(0, "no")),
  );
  deepEqual(JSON.parse(json.message), JSON.parse(JSON.stringify(json)));
  equal(JSON.parse(json.message).check, "assert");
});
