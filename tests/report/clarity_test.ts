// Reports that point at the bug.

import { doesNotMatch, equal, match, ok } from "../support/assert.ts";
import { explain } from "@falsework/assert/transform";
import * as a from "../../always.ts";
import { evaluate } from "../support/evaluate.ts";
import { failure, rejection } from "../support/failure.ts";
import { withProcesses } from "../support/needs.ts";
import { fails, succeeds } from "../support/process.ts";
import { HEAD, project } from "../support/project.ts";

const callIn = (run) => failure(run).message.split("\n")[1].split("    ")[0];

Deno.test("a check that fails inside another keeps its whole report", async () => {
  const inner = () => a.assertEquals({ n: 1, s: "x".repeat(70) }, { n: 2 });
  const lines = failure(inner).message.split("\n");
  for (
    const outer of [
      () => a.assertEventually(inner, { timeout: 200, interval: 200 }),
      () => a.assertThat(1).satisfies(inner),
      () => a.assertEvery([1], inner),
      () => a.assertDoesNotThrow(inner),
      () => a.assertDoesNotReject(() => Promise.resolve().then(inner)),
      () => a.assertThrows(inner, RangeError),
    ]
  ) {
    const { message } = await rejection(outer);
    ok(message.endsWith(`AssertionError: ${lines.join("\n  ")}`), message);
  }
});

Deno.test("a matcher is shown in its own words", () => {
  class ObjectContaining {
    $$typeof = Symbol.for("jest.asymmetricMatcher");
    sample = { id: 1 };
    asymmetricMatch = () => false;
    toString = () => "ObjectContaining";
  }
  const { message } = failure(() =>
    a.assertObjectMatch({ user: {} }, { user: new ObjectContaining() })
  );
  match(message, /\.user: \{\}, expected ObjectContaining \{ id: 1 \}/);
  doesNotMatch(message, /typeof|sample/);
});

Deno.test("a failure says that ignore takes no path", () => {
  const pair = [{ user: { at: 1 } }, { user: { at: 2 } }];
  for (const check of [a.assertEquals, a.assertObjectMatch]) {
    const said = (key) => failure(() => check(...pair, { ignore: [key] }));
    match(
      said("user.at").message,
      /names of keys, not paths such as "user.at"/,
    );
    doesNotMatch(said("other").message, /paths/);
  }
  a.assertEquals({ "a.b": 1 }, {}, { ignore: ["a.b"] });
});

Deno.test("a report quotes the call alone, without its comments", () => {
  const at = (_, run) => run();
  equal(callIn(() => at("/", () => a.assert(0, ")"))), `  a.assert(0, ")")`);
  equal(
    callIn(() => at("/", () => a.assertThat(Math.abs(-1)).not.isPositive())),
    "  a.assertThat(Math.abs(-1)).not.isPositive()",
  );
  equal(
    callIn(() =>
      a.assertMatch(
        "http://a", // the user's (own
        /^https:\/\//, // and so on
      )
    ),
    String.raw`  a.assertMatch("http://a", /^https:\/\//)`,
  );
});

withProcesses.test("a broken contract says where it was written", async () => {
  using p = project({
    "fee.ts": `import { contract } from "@falsework/assert";
export const fee = contract((n: number) => -n, { ensures: ({ result }) => result > 0 });`,
    "main.ts": `import { fee } from "./fee.ts"; fee(1);`,
  });
  await fails(p.falsework("run", "main.ts"), /Written at: fee\.ts:2:20\n/);
});

Deno.test("an explained invariant shows the values in its condition", async () => {
  for (
    const [decorator, block] of [
      ["", "static { addInvariant(this, (a) => a.#balance >= a.floor); }"],
      [
        "",
        "static { addInvariant(this, function () { return this.#balance >= this.floor; }); }",
      ],
      ["@classInvariant((a) => a.balance() >= a.floor)", ""],
    ]
  ) {
    const source =
      `import { addInvariant, classInvariant } from "@falsework/assert";
      ${decorator} class Account {
        #balance = 5; floor = 0; ${block}
        balance() { return this.#balance; }
        take(n) { this.#balance -= n; }
      }
      const account = new Account(); await 0; account.take(1);
      try { account.take(9); } catch (error) { print(error); }`;
    const [{ message, location }] = await evaluate(
      explain(source).code,
      "debug",
    );
    match(message, /balance(\(\))? +=> -5\n +\w+\.floor +=> 0\n/);
    match(message, /Condition: .* >= \w+\.floor/);
    doesNotMatch(message.replace(/data:.*/g, ""), /_fw|falsework-s/);
    equal(location.line, 8);
  }
});

Deno.test("explained, a check still knows a chain", async () => {
  const source = `import { assert, assertThat } from "@falsework/assert";
    try { assertThat([0]).each((x) => { assert(x); }); } catch (error) { print(error.message); }`;
  match((await evaluate(explain(source).code, "debug"))[0], /is a chain/);
});

withProcesses.test("an explained build warns of a function as a condition", async () => {
  using p = project({
    "main.ts":
      `${HEAD}const o = { f() {} };\nassert(o.f);\nassert(() => false);`,
  });
  const { err } = await succeeds(p.falsework("run", "main.ts"));
  match(err, /^warning: main\.ts:4:1: assert\(…\) cannot fail: .*\n$/);
});
