import { deepEqual, equal, match, throws } from "../support/assert.ts";
import { sValidator } from "npm:@hono/standard-validator@^0.4.1";
import { Hono } from "npm:hono@^5.0.2";
import { assertThat } from "../../debug.ts";
import { rule } from "../../rule.ts";
import { failure, words } from "../support/failure.ts";
import { withProcesses } from "../support/needs.ts";
import {
  DEBUG_MAP,
  RELEASE_MAP,
  runSource,
  succeeds,
} from "../support/process.ts";

const name = rule.string().isWord().hasMaxLength(5, "Too long");
const messages = (errors) => errors.map((error) => error.message);

Deno.test("a failure inside has and each names its path and reasons", () => {
  const order = { lines: [{ qty: 1 }, { qty: 0 }] };
  const error = failure(() =>
    assertThat(order, "bad order").because("it ships").has(
      (o) => o.lines,
      (lines) =>
        lines.each((line) =>
          line.because("none is free").has("qty", (qty) => qty.isPositive())
        ),
    )
  );
  equal(
    words(error),
    "bad order\n  Expected 0 to be positive\n  At .lines[1].qty\n  Because it ships\n  Because none is free",
  );
  deepEqual(error.path, ["lines", 1, "qty"]);
  match(
    failure(() => assertThat(null).has((o) => o.a, (a) => a.exists())).message,
    /ran into TypeError/,
  );
});

Deno.test("a step's message replaces its default, and keeps the value", () => {
  equal(
    words(failure(() => assertThat(3, "outer").isNegative("own"))),
    "own\n  Got 3",
  );
});

Deno.test("a rule gives the first failure, all of them, or the value", () => {
  equal(name.check("Ada"), undefined);
  equal(name.check("a b c d").message, 'Expected "a b c d" to be a word');
  deepEqual(messages(name.checkAll("a b c d")), [
    'Expected "a b c d" to be a word',
    "Too long",
  ]);
  deepEqual(messages(name.checkAll("a b c d", "Bad %s", "name")), [
    "Bad name",
    "Bad name",
  ]);
  deepEqual(messages(name.checkAll("a b c d", { secret: true })), [
    "Expected [secret] to be a word",
    "Too long",
  ]);
  equal(name.checkAll(7).length, 1);
  deepEqual([name.must("Ada"), name.mustAll("Ada")], ["Ada", "Ada"]);
  equal(failure(() => name.must("Adelaide")).message, "Too long");
  match(failure(() => name.must("Adelaide")).location.file, /rules_test/);
  match(
    failure(() => name.mustAll("a b c d")).message,
    /2 failures:\n.*a word\n {2}Too long$/,
  );
  equal(failure(() => name.mustAll("a b c d", "No")).message, "No");
});

Deno.test("rules are immutable and compose", () => {
  const base = rule.number();
  base.isPositive();
  equal(base.check(-1), undefined);
  const team = rule.of().has("names", rule.array(name)).has(
    (t) => t.size,
    (size) => size.not.isZero(),
  );
  deepEqual(
    team.checkAll({ names: ["Ada", "Adelaide", 1], size: 0 }).map((e) =>
      e.path
    ),
    [["names", 1], ["names", 2], ["size"]],
  );
  match(
    failure(() => assertThat("Adelaide").satisfies(name)).location.file,
    /rules_test/,
  );
  assertThat("Adelaide").not.satisfies(name);
  throws(() => rule.of().has("a", () => {}), /takes a rule/);
});

Deno.test("each starter checks its type", () => {
  const rows = {
    string: ["", 1],
    number: [1, NaN],
    bigint: [1n, 1],
    boolean: [false, 0],
    date: [new Date(), new Date(NaN)],
    duration: [Temporal.Duration.from("PT1S"), 1],
    array: [[], {}],
  };
  for (const [starter, [good, bad]] of Object.entries(rows)) {
    deepEqual(
      [good, bad].map((value) => rule[starter]().checkAll(value).length),
      [0, 1],
    );
  }
});

Deno.test("a rule validates a request through Hono", async () => {
  const app = new Hono().post(
    "/",
    sValidator("json", rule.of().has("name", name)),
    (c) => c.text(c.req.valid("json").name),
  );
  const post = (body) =>
    app.request("/", {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(body),
    });
  equal(await (await post({ name: "Ada" })).text(), "Ada");
  const refused = await post({ name: "Adelaide" });
  deepEqual([refused.status, (await refused.json()).error], [400, [{
    message: "Too long",
    path: ["name"],
  }]]);
});

withProcesses.test("./always and ./rule give the same results under both maps", async () => {
  const source = `
    import { assertLess, assertThat, check, contract } from "@falsework/assert/always";
    import { rule } from "@falsework/assert/rule";
    const runs = [() => assertLess(2, 1), () => assertThat("").isNotEmpty(), contract(() => {}, { requires: () => false }), () => rule.string().must(1)];
    for (const run of runs) console.log(check(run).message);`;
  const [debug, release] = await Promise.all(
    [DEBUG_MAP, RELEASE_MAP].map((map) => succeeds(runSource(source, [map]))),
  );
  equal(release.out, debug.out);
});
