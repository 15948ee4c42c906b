import { equal, match, ok } from "node:assert/strict";
import * as v from "npm:valibot@^1.6.0";
import * as a from "../../always.ts";
import { configure } from "../../report.ts";
import { rule } from "../../rule.ts";
import { configured, failure } from "../support/failure.ts";
import { fails, runSource } from "../support/process.ts";
import { fc, property } from "../support/random.ts";

class Holder {
  #held;
  constructor(held) {
    this.#held = held;
  }
  get held() {
    return this.#held;
  }
}

const secrets = fc.stringMatching(/^[A-Z]{12}$/);
const nestings = fc.array(
  fc.constantFrom(
    (x) => [1, x],
    (x) => ({ x, n: 1 }),
    (x) => new Set([x]),
    (x) => new Map([["k", x]]),
    (x) => new Map([[x, 1]]),
    (x) => new Holder(x),
    (x) => new Error("e", { cause: x }),
  ),
  { maxLength: 6 },
);
const keyings = fc.constantFrom(
  (s) => ({ password: s }),
  (s) => ({ password: { [s]: [s] } }),
  (s) => ({ password: s, copy: `was ${s}` }),
  (s) => new Map([["password", s]]),
  (s) => new Headers({ password: s }),
  (s) => new URL(`http://a/?password=${s}`),
  (s) => JSON.stringify({ password: s }),
  (s) => ({ password: `line\n${s}\n${"x".repeat(300)}` }),
);
const checks = fc.constantFrom(
  (x, y, m) => a.assertEquals(x, y, m),
  (x, y, m) => a.assertObjectMatch({ x }, { x: y }, m),
  (x, y, m) => a.assertElementsMatch([x], [y], m),
  (x, _, m) => a.assertUnique([x, x], m),
  (x, y, m) => a.assertLess([x], y, { ...m, message: "%s and %o" }, x, y),
  (x, _, m) => a.assertNoError(x, m),
  (x, _, m) =>
    a.assertDoesNotThrow(() => {
      throw x;
    }, m),
  (x, _, m) => a.assertSchema(x, v.number(), m),
  (x, _, m) => a.assertNever(x, m),
  (x, _, m) =>
    a.assertAll("g", {
      x: () => {
        throw x;
      },
    }, m),
  (x, _, m) => a.mustSucceed([null, x], m),
  (x, y, m) =>
    a.assertThat([x], m).each((item) => item.isEqualTo(y, "own message")),
  (x, _, m) => rule.array(rule.number()).mustAll([x], m),
  (x, _, m) => a.contract((_p) => x, { ensures: () => false, message: m })(x),
);

function assertHidden(error, ...hidden) {
  const fields = Object.fromEntries(
    Reflect.ownKeys(error).map((key) => [key, error[key]]),
  );
  const options = {
    depth: 99,
    showHidden: true,
    getters: true,
    strAbbreviateSize: 1e6,
  };
  const forms = [
    error.stack,
    JSON.stringify(error),
    Deno.inspect(error, options),
    Deno.inspect(fields, options),
  ].join();
  for (const secret of hidden) ok(!forms.includes(secret), forms);
}

function neverShown(options, message, keying) {
  return configured(
    options,
    () =>
      property(
        1500,
        secrets,
        secrets,
        nestings,
        keying,
        checks,
        (s, t, nesting, key, check) => {
          fc.pre(s !== t);
          const [x, y] = [s, t].map((secret) =>
            nesting.reduce((value, wrap) => wrap(value), key(secret))
          );
          assertHidden(failure(() => check(x, y, message)), s, t);
        },
      ),
  );
}

const anyKeying = fc.oneof(
  keyings,
  fc.constantFrom((s) => s, (s) => ({ [s]: 1 })),
);
Deno.test("a secret appears nowhere", () =>
  neverShown({}, { secret: true }, anyKeying));
Deno.test("with redact: true no value appears", () =>
  neverShown({ redact: true }, undefined, anyKeying));
Deno.test("a value under a redacted key appears nowhere", () =>
  neverShown({ redact: /password/gi }, undefined, keyings));

Deno.test("a pattern leaves other values, and follows a value taken from its key", () =>
  configured({ redact: /password/ }, () => {
    const user = { name: "Ada", password: "hunter2" };
    const error = failure(() =>
      a.assertEquals(user, { name: "Bob", password: "hunter3" })
    );
    match(
      error.message,
      /\.name: "Ada", expected "Bob"\n\s+\.password: \[redacted\] differs/,
    );
    equal(error.actual.name, "Ada");
    const logIn = a.contract((password) => password, { requires: () => false });
    const leaks = [
      () => a.assertEquals(user.password, "hunter3"),
      () =>
        a.assertThat(user).has((u) => u.password, (p) => p.hasMinLength(20)),
      () => a.assertThat(user).hasEntry("password", "hunter3"),
      () => logIn(Object.values(user)[1]),
    ];
    for (const leak of leaks) assertHidden(failure(leak), "hunter");
    configure({ redact: false });
    match(failure(leaks[0]).message, /hunter2/);
  }));

Deno.test("Deno does not print the source line of an uncaught secret failure", async () => {
  const source = `import { assertEquals } from "@falsework/assert/always";
    assertEquals("hunter2", "hunter3", { secret: true });`;
  ok(
    !(await fails(runSource(source, ["--allow-read"]), /\[secret\]/)).all
      .includes("hunter"),
  );
});

Deno.test("a secret holds when its message cannot be read", () => {
  const options = {
    get message() {
      throw new Error();
    },
    secret: true,
  };
  assertHidden(
    failure(() => a.assertEquals("hunter2", "", options)),
    "hunter2",
  );
});

Deno.test("redaction also keeps Deno from printing the source line of a panic", async () => {
  const source = `import * as log from "@falsework/assert/log";
    import { configure } from "@falsework/assert/report";
    configure({ redact: /password/ });
    log.panic("cannot log in", { password: "hunter2" });`;
  ok(!(await fails(runSource(source), /\[redacted\]/)).all.includes("hunter"));
});
