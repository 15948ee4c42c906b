import { deepEqual, doesNotMatch, equal, match } from "../support/assert.ts";
import { explain } from "@falsework/assert/transform";
import { evaluate } from "../support/evaluate.ts";
import { withCompile, withProcesses } from "../support/needs.ts";
import { fails, ROOT_URL, succeeds } from "../support/process.ts";
import { project } from "../support/project.ts";

const HEAD =
  `import * as d from "@falsework/assert"; import { assert, assertFalse, assertTrue, invariant, requires } from "@falsework/assert"; import { must } from "@falsework/assert/always";\n`;

/** What an explained body prints, and then the error that ends it. */
function run(body) {
  const source = `${HEAD}try {\n${body}\n} catch (error) { print(error) }\n`;
  const { code } = explain(source, { filename: "src/a.ts" });
  equal(code.split("\n").length, source.split("\n").length);
  return evaluate(code, "debug");
}

const rowsOf = ({ message }) =>
  message.split("\n").filter((line) => /^ {4}.* => /.test(line)).map((line) =>
    line.trim().replace(/ +=>/, " =>")
  );

const ROWS = {
  "a call is made once": [
    "let n = 0; const next = () => ({ a: n++ }); try { assert(next()?.a) } finally { print(n) }",
    [1],
    "next() => { a: 0 }",
    "next()?.a => 0",
  ],
  "this is kept": [
    "const o = { k: 2, has(x) { return x === this.k } }, x = 2; assert(o.has(x)); assertFalse(o.has(x))",
    [],
    "o => { k: 2, has: [Function has] }",
    "x => 2",
    "o.has(x) => true",
  ],
  "a loop": ["for (const v of [7, 8, -1]) assert(v > 0)", [], "v => -1"],
  "recursion": [
    "const f = (n) => assert(n < (n ? f(n - 1) ?? 1 : 1)); f(1)",
    [],
    "n => 1",
    "n - 1 => 0",
    "f(n - 1) => undefined",
  ],
  "await": [
    "const f = async (a, wait) => assert(a === await wait); await Promise.all([f(1, Promise.resolve(2).then()), f(3, 3)])",
    [],
    "a => 1",
    "await wait => 2",
  ],
  "short-circuiting": [
    "for (const [a, b] of [[1, { c: 2 }], [0, null]]) assert(a && b.c)",
    [],
    "a => 0",
  ],
  "an optional chain": [
    "for (const o of [{ m: (k) => k }, null]) { const k = 1; assert(o?.m(k).toFixed) }",
    [],
    "o => null",
    "o?.m(k).toFixed => undefined",
  ],
  "typeof": [
    `const port = "80"; assert(typeof nowhere === "undefined"); assert(typeof port === "number")`,
    [],
    `port => "80"`,
  ],
  "typeof of a global": [
    `assert(typeof (nowhere as any) === "number")`,
    [],
    `typeof (nowhere as any) => "undefined"`,
  ],
  "a spread": ["const pair = [0, 'no']; assert(...pair)", []],
  "assertTrue": ["const n = 1; assertTrue(n)", [], "n => 1"],
  "a lazy condition": [
    "const xs = [1]; let i = 0; for (; ; i++) invariant(() => i < xs.length)",
    [],
    "i => 1",
    "xs.length => 1",
  ],
  "a lazy condition by name": [
    "let n = 0; const holds = () => n++ > 0; try { requires(holds) } finally { print(n) }",
    [1],
  ],
  "a field and a default value": [
    "const z = 0; class A { f = assert(!z); m(a = assert(z)) {} } new A().m()",
    [],
  ],
  "a static block, comments and commas": [
    "const a = 0; class A { static { assert(( /* , */ a // ,\n), /* ) */ ) } }",
    [],
    "a => 0",
  ],
  "nested checks": [
    "const o = { n: 0 }; [1].forEach((i: number): void /* => */ => assert(must(o).n > i))",
    [],
    "o => { n: 0 }",
    "must(o) => { n: 0 }",
    "must(o).n => 0",
    "i => 1",
  ],
  "a private name and super": [
    "class A { m() { return 0 } } class B extends A { #p = 0; m() { assert(#p in this && super.m() > this.#p) } } new B().m()",
    [],
    "super.m() => 0",
    "this.#p => 0",
  ],
  "a declaration": ["const a = 0, b = (assert(a > 0), a)", [], "a => 0"],
  "a constructor with parameter properties": [
    "class A extends Object { constructor(public a = 0) { super(assert(isNaN(a))) } } new A()",
    [],
    "a => 0",
    "isNaN(a) => false",
  ],
  "a name like ours": [
    "const _fw0 = 5, _fw1 = 6; assert(_fw0 > _fw1)",
    [],
    "_fw0 => 5",
    "_fw1 => 6",
  ],
};
for (const [name, [body, printed, ...rows]] of Object.entries(ROWS)) {
  Deno.test(`explain: ${name}`, async () => {
    const all = await run(body), error = all.pop();
    equal(error.name, "AssertionError", error.stack);
    deepEqual([all, rowsOf(error)], [printed, rows]);
  });
}

Deno.test("every check gains its text, and its message means what it meant", async () => {
  const calls = {
    'd.assertLess(2, 1, "100%d")': "100%d",
    'd.assertLess(2, 1, "got %d", 3, 4)': "got 3 4",
    "d.assertAlmostEquals(1, 2)": "Expected 1 to",
    'd.assertThrows(() => 1, "plain %s")': "plain %s",
    "d.assertThrows(() => 1, TypeError)": "Expected",
    "d.assertThrows(() => 1)": "Expected",
    'await d.assertRejects(async () => 1, TypeError, "x", "why")': "why",
    'd.assertThat(1).isPositive().isZero("not %s", "zero")': "not zero",
    'd.assertThat([1], "%s list").each((n) => n.isZero())': "%s list",
    "d.unreachable()": "Unreachable",
    "must(null)": "Expected null",
    'd.assertAll("g", { a: false })': "g: 1 of 1",
  };
  for (const [call, headline] of Object.entries(calls)) {
    const [{ message, location }] = await run(call);
    const [first, second] = message.split("\n");
    equal(first.slice(0, headline.length), headline);
    match(
      second.replace(call.replace("await ", ""), "CALL"),
      /^ {2}CALL {4}src\/a\.ts:3:\d/,
    );
    doesNotMatch(message, /falsework-s/);
    deepEqual([location.file, location.line], ["src/a.ts", 3]);
  }
});

Deno.test("a check runs after a declaration that has no body and no semicolon", async () => {
  for (
    const before of [
      "declare function f(): void",
      "export declare function f()",
      'declare module "x"',
    ]
  ) {
    for (
      const call of [
        "assert(n > 0)",
        "d.assertLess(n, 0)",
        "always(n)",
        "n || assert(n)",
      ]
    ) {
      const source =
        `${HEAD}import { assert as always } from "@falsework/assert/always"\nconst n = 0\n${before}\n${call}\n`;
      const error = await evaluate(explain(source).code, "debug").catch((e) =>
        e
      );
      match(String(error), /Error: Expected/, source);
    }
  }
});

Deno.test("typeof may name what only the types declare", async () => {
  for (
    const declaration of [
      'import type { X } from "./nowhere.ts"',
      'import type * as X from "./nowhere.ts"',
      'import { type X } from "node:os"',
      "namespace X { export type T = 1 }",
      "declare const X: number",
    ]
  ) {
    const source =
      `${HEAD}${declaration}\nassert(typeof X === "undefined"); print(1)`;
    deepEqual(await evaluate(explain(source).code, "debug"), [1]);
  }
});

withProcesses.test("a value that a check has seen can be collected", async () => {
  const checks = [
    "assert(big !== null)",
    "assert(big.at(0) && big.length)",
    "invariant(() => big !== null)",
    "const z = assert(big !== null)",
    "try { assert(big === null) } catch {}",
    "try { invariant(() => !big) } catch {}",
  ];
  using p = project({
    "main.ts": `import { assert, invariant } from "@falsework/assert";
    let big, ref;
    const make = () => void (ref = new WeakRef(big = [1]));
    const collect = () => new Promise((go) => setTimeout(() => go(gc())));
    ${
      checks.map((check) =>
        `make(); ${check}; big = null; await collect(); console.log(!ref.deref());`
      ).join("\n")
    }`,
  });
  const { out } = await succeeds(
    p.falsework("run", "--v8-flags=--expose-gc", "main.ts"),
  );
  equal(out, "true\n".repeat(checks.length));
});

Deno.test("explaining twice changes nothing more", () => {
  const { code } = explain(`${HEAD}assert(a > b)`);
  equal(explain(code).code, code);
});

const PAY = `import { assert } from "@falsework/assert";
export function charge(order: { total: number }, fee: number, user: { limit: number }): void {
  assert(order.total + fee <= user.limit, "order is over budget"); throw new Error("later");
}
`;

withProcesses.test("falsework run explains with no permission, and keeps positions", async (t) => {
  using p = project({
    "src/pay.ts": PAY,
    "main.ts":
      `import { charge } from "./src/pay.ts";\ncharge({ total: +Deno.args[0] }, 10, { limit: 100 });`,
  });
  const { err } = await fails(
    p.falsework("run", "main.ts", "95"),
    /at charge \(file:.*\/src\/pay\.ts:3:3\)/,
  );
  equal(
    err.slice(err.indexOf("AssertionError")).split("\n").slice(0, 6).join("\n"),
    `AssertionError: order is over budget
  assert(order.total + fee <= user.limit, "order is over budget")    src/pay.ts:3:3 in charge
    order.total        => 95
    fee                => 10
    order.total + fee  => 105
    user.limit         => 100`,
  );
  await fails(
    p.falsework("run", "main.ts", "1"),
    /later[^]*src\/pay\.ts:3:74\)/,
  );
  doesNotMatch(
    (await fails(
      p.falsework("run", "--no-explain", "main.ts", "95"),
      /over budget/,
    )).err,
    /=>/,
  );
  p.write({
    "a_test.ts":
      `import { charge } from "./src/pay.ts"; Deno.test("t", () => charge({ total: 95 }, 10, { limit: 1 }));`,
  });
  await fails(p.falsework("test"), /user\.limit +=> 1\n/);
  p.write({
    "read.ts":
      `import "./src/pay.ts"; console.log(Deno.permissions.querySync({ name: "read", path: "src/pay.ts" }).state)`,
  });
  equal((await succeeds(p.falsework("run", "read.ts"))).out, "prompt\n");
  await withCompile.step(t, "so does a debug binary", async () => {
    await succeeds(
      p.falsework("compile", "--debug", "main.ts", "-o", "app.exe"),
    );
    match(
      p.read("app.exe").match(/@falsework-site:\[.{20}/)[0],
      /src\/pay\.ts/,
    );
  });
});

withProcesses.test("secrets and redaction hold for explained values", async () => {
  const head =
    `import { assert, assertThat } from "@falsework/assert"; import { configure, helper } from "@falsework/assert/report";
    const user = { name: "ada", password: ["hun", "ter2"].join("") }, guess = user.password + "!";\n`;
  const rows = [
    `assert(user.password === guess, { secret: true })`,
    `configure({ redact: true }); assert(guess.length < 0 || guess === "")`,
    `configure({ redact: /password/ }); assert(user.password === guess)`,
    `configure({ redact: /password/ }); for (const key in user) assert(user[key] === "ada")`,
    `configure({ redact: /password/ }); assert(Object.values(user).join().toUpperCase() === "")`,
    `assertThat("a").isNotEqualTo("hunter2", { secret: true })\n.hasLength(2)\n`,
    `configure({ redact: /password/, format: "json" }); assert(!user || !guess)`,
    `configure({ redact: /password/ }); helper(() => assert(user.password === ""))\n();`,
  ];
  for (const row of rows) {
    using p = project({
      "main.ts":
        `${head}try { ${row} } catch (e) { console.log(e.stack, JSON.stringify(e)); throw e }`,
    });
    doesNotMatch(
      (await fails(p.falsework("run", "main.ts"), /AssertionError/)).all,
      /hunter2/i,
      row,
    );
  }
});

Deno.test("explaining adds no try, and a TypeError in a condition goes on", async () => {
  for (
    const call of ["assert(o.list.nope(n))", "const z = assert([...n].length)"]
  ) {
    doesNotMatch(explain(`${HEAD}${call}`).code, /\btry\b/);
    const [error] = await run(`const o = { list: [] }, n = 1; ${call}`);
    match(`${error}`, /^TypeError: .*(nope is not a function|not iterable)/);
  }
});

withProcesses.test("an uncaught failure shows the call once, and a caught one has it in its stack", async () => {
  using p = project({
    "main.ts": `import { assert } from "@falsework/assert"; const n = 0;
    const run = () => assert(n > 0);
    try { run() } catch (error) { console.log(error.stack); await Promise.reject(error).catch(console.log) }
    Deno.test("t", run); if (import.meta.main && Deno.args.length) run();`,
  });
  const { out, err } = await fails(
    p.falsework("run", "main.ts", "x"),
    /at run/,
  );
  const tested = await fails(
    p.falsework("test", "--no-check", "main.ts"),
    /at run/,
  );
  const times = (text) => text.split("assert(n > 0)").length - 1;
  deepEqual([out, err, tested.out].map(times), [2, 1, 3]);
});

Deno.test("an expected error or an option gives the same report when explained", async () => {
  const start =
    `const e = Object.assign(new RangeError("gone"), { code: "A" }), f = () => { throw e }, g = async () => f();`;
  const forms = ["/other/", '{ code: "B" }', 'new Error("other")', "(e) => !e"];
  const calls = [
    ...["assertThrows(f", "assertRejects(g", "assertIsError(e"].flatMap((
      call,
    ) =>
      [
        ...forms,
        ...forms.map((form) => `RangeError, ${form}`),
        'RangeError, "other"',
        "TypeError, undefined",
      ]
        .map((form) => `${call}, ${form}`)
    ),
    "assertEquals([1], [2]",
  ].flatMap((
    call,
  ) => [`${call})`, `${call}, "mine")`, `${call}, "mine %s", 1)`]);
  calls.push(
    "assertIsError(1)",
    "assertIsError(e, TypeError)",
    "assertThrows(() => 1)",
    'assertThrows(() => 1, { message: "mine" })',
    "assertThrows(f, function (e) { return !e })",
    'assertThrows(f, function (e) { return !e }, "mine")',
    "assertEquals([1], [2], { tolerance: 0.1 })",
    'assertObjectMatch({ a: 1 }, { a: 2 }, { ignore: ["b"], message: "mine" })',
  );
  const body = start +
    calls.map((call) =>
      `\ntry { await d.${call}; print("passed") } catch (error) { print(error.message) }`
    ).join("");
  const plain = await evaluate(HEAD + body, "debug"),
    explained = await run(body);
  calls.forEach((call, i) => {
    match(plain[i], call.includes("mine") ? /^mine( 1)?$/m : /^Expected/, call);
    const lines = explained[i].split("\n");
    equal(lines[0], plain[i].split("\n")[0], call);
    equal(explained[i].includes(`d.${call}`), true, explained[i]);
    doesNotMatch(explained[i].replace(call, ""), /undefined|falsework:/, call);
  });
});

Deno.test("a project's file that takes checks from /release is named", () => {
  const warned = (names) =>
    explain(`import ${names} from "@falsework/assert/release";`).warnings
      .length;
  deepEqual(
    [
      "{ assertEquals }",
      "* as all",
      "{ AssertionError, fail }",
      "type { assert }",
    ].map(warned),
    [1, 1, 0, 0],
  );
});

withProcesses.test("a debug run names a test that takes checks from /release", async () => {
  using p = project({
    "a_test.ts":
      `import { assertEquals } from "${ROOT_URL}release.ts";\nDeno.test("a", () => assertEquals(1, 2));`,
  });
  match(
    (await succeeds(p.falsework("test"))).err,
    /a_test\.ts:1:30.*`\/release` are empty in every build/,
  );
});
