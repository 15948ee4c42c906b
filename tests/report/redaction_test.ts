import { deepEqual, equal, match, ok } from "../support/assert.ts";
import { test } from "node:test";
import { inspect } from "node:util";
import * as v from "npm:valibot@^1.6.0";
import * as a from "../../always.ts";
import * as log from "../../log.ts";
import { AssertionError, configure } from "../../report.ts";
import { rule } from "../../rule.ts";
import { steps, waitingSteps } from "../../src/fluent/steps.ts";
import { configured, failure } from "../support/failure.ts";
import { fc, samples } from "../support/random.ts";

const PATTERN = { redact: /password|authorization/gi };

class Holder {
  #held;
  constructor(held) {
    this.#held = held;
  }
  get held() {
    return this.#held;
  }
}

const NESTINGS = [
  (x) => [1, x],
  (x) => ({ x, n: 1 }),
  (x) => new Set([x]),
  (x) => new Map([["k", x]]),
  (x) => new Map([[x, 1]]),
  (x) => new Holder(x),
  (x) => new Error("e", { cause: x }),
];
const NAMINGS = [
  (s) => ({ password: s }),
  (s) => ({ password: { [s]: [s] } }),
  (s) => ({ password: s, copy: `was ${s}`, [s]: Symbol(s) }),
  (s) => ({ password: `line\n${s}\n${"x".repeat(300)}` }),
  (s) => ({ [Symbol("password")]: s }),
  (s) => new Map([["password", s]]),
  (s) => new Headers({ authorization: s }),
  (s) => new URL(`http://a/?password=${s}`),
  (s) => new URL(`http://ada:${s}@a/`),
  (s) => new URLSearchParams({ "user[password]": s }),
  (s) => new Error(`bad password: ${s}`),
  (s) => new String(`password=${s}`),
  (s) => Object.entries({ name: "ada", password: s }),
  (s) => [["authorization", s]],
  (s) => ["Host", "a", "Authorization", `Bearer ${s}`],
  (s) => ["login", "--password", s],
  (s) => [{ name: "DB_PASSWORD", value: s }],
  (s) => JSON.stringify({ password: s }),
  (s) => JSON.stringify([["password", s]]),
  (s) => JSON.stringify(JSON.stringify({ password: s })),
  (s) => `password   = ${s}`,
  (s) => `user[password]=${s}`,
  (s) => `{"password" :\n "${s}"}`,
  (s) => `<password>${s}</password>`,
  (s) => `login --password ${s}`,
];
const UNNAMED = [(s) => s, (s) => ({ [s]: 1 }), (s) => new Map([[s, 1]])];

/** Every way to read what was thrown or returned. */
function readings(result) {
  const options = { depth: 99, showHidden: true, maxStringLength: null };
  const fields = result instanceof Error
    ? Reflect.ownKeys(result).map((key) => result[key])
    : result;
  return [result?.stack, inspect(fields, options), inspect(result)].join() +
    (result instanceof AssertionError ? JSON.stringify(result) : "");
}

function logged(run) {
  const lines = [];
  log.configure({ output: (line) => lines.push(line) });
  try {
    run();
  } catch (error) {
    ok(error instanceof AssertionError, error);
    lines.push(readings(error));
  } finally {
    log.configure({ output: undefined });
  }
  return lines.join("\n").replace(/^\S+ \w+ +/gm, "");
}

const thrower = (x) => () => {
  throw x;
};
/** The arguments before the message, for the checks that take no plain values. */
const OPERANDS = {
  assertIsError: (x, y) => [x, Error, y],
  assertAll: (x, y) => ["g", { x: thrower(x), y }],
  assertThrows: (x) => [thrower(x), RangeError, ""],
  assertRejects: (x) => [() => Promise.reject(x), RangeError, ""],
};
const isCheck = (name) =>
  /^(assert|assume|must|requires|ensures|invariant|fail|un)/.test(name) &&
  !/That|Eventually|Consistently|File|Dir|Symlink/.test(name);

const CALLS = [
  ...Object.keys(a).filter(isCheck).map((name) => [
    name,
    (x, y, m) =>
      a[name](
        ...OPERANDS[name]?.(x, y) ?? [x, y, x].slice(0, a[name].length - 1),
        { ...m, message: "%s and %o" },
        x,
        y,
      ),
  ]),
  ...Object.entries({ ...steps(), ...waitingSteps() })
    .filter(([name]) => !/File|Dir|Symlink|exist/i.test(name))
    .flatMap(([name, { test }]) => {
      // After an expected error comes the message, which is the caller's to keep clean.
      const count = /^(throws|rejects|isError)$/.test(name)
        ? 1
        : test.length - 1;
      const step = (chain, z) => chain[name](...Array(count).fill(z));
      return [
        [name, (x, y, m) => step(a.assertThat(x, m), y)],
        [`not.${name}`, (x, _, m) => step(a.assertThat(x, m).not, x)],
      ];
    }),
  ...[
    (x, y, m) => a.assertObjectMatch({ x }, { x: y }, m),
    (x, y, m) => a.assertElementsMatch([x], [y], m),
    (x, _, m) => a.assertUnique([x, x], m),
    (x, _, m) => a.assertEvery([x], () => false, m),
    (x, _, m) => a.assertDoesNotThrow(thrower(x), m),
    (x, _, m) => a.assertThrows(() => x, m),
    (x, _, m) => a.assertDoesNotReject(() => Promise.reject(x), m),
    (x, _, m) => a.assertEventually(thrower(x), { timeout: 0 }, m),
    (x, _, m) => a.assertSchema(x, v.number(), m),
    (x, _, m) => a.assertSchema(x, v.array(v.array(v.number())), m),
    (x, _, m) => a.mustSucceed([null, x], m),
    (x, _, m) => a.assertThat(x, m).each((item) => item.isEqualTo(0)),
    (x, _, m) =>
      a.assertThat(x, m).each((item) => item.each((i) => i.isEqualTo(0))),
    (x, y, m) =>
      a.assertThat([x], m).each((item) => item.isEqualTo(y, "own message")),
    (x, _, m) =>
      a.assertThat({ x }, m).has("x", (part) => part.satisfies(() => false)),
    (x, _, m) => rule.array(rule.number()).mustAll([x], m),
    (x, _, m) => a.contract((_p) => x, { ensures: () => false, message: m })(x),
    (x, _, m) => a.contract((_p) => 0, { requires: thrower(x), message: m })(0),
    (x, _, m) => {
      @a.classInvariant(() => false, m)
      class Account {
        held = x;
      }
      new Account();
    },
    (x, _, m) => {
      class Store {
        @a.pre(() => true)
        @a.post(() => false, m)
        save(_p) {}
      }
      new Store().save(x);
    },
  ].map((call) => [`${call}`, call]),
];

/** Plants a secret in random shapes, and hands each pair of them to `run`. */
async function planted(seed, numRuns, namings, run) {
  const cases = fc.tuple(
    fc.stringMatching(/^[A-Z]{12}$/),
    fc.array(fc.constantFrom(...NESTINGS), { maxLength: 3 }),
    fc.constantFrom(...namings),
  );
  for (const [s, nesting, name] of fc.sample(cases, { seed, numRuns })) {
    const [x, y] = [`Q${s}`, `Z${s}`].map((secret) =>
      nesting.reduce((value, wrap) => wrap(value), name(secret))
    );
    const shown = await run(x, y);
    const at = shown.indexOf(s),
      around = shown.slice(Math.max(0, at - 200), at + 20);
    ok(at < 0, `${name} in [${nesting}]: ${shown.slice(0, 60)} … ${around}`);
  }
}

const MODES = [
  ["secret: true", {}, { secret: true }, [...NAMINGS, ...UNNAMED]],
  ["redact: true", { redact: true }, undefined, [...NAMINGS, ...UNNAMED]],
  ["a pattern", PATTERN, undefined, NAMINGS],
];
for (const [mode, options, message, namings] of MODES) {
  test(`with ${mode}, no check, step or contract shows a planted secret`, () =>
    configured(options, async () => {
      let failures = 0;
      for (const [seed, [name, call]] of CALLS.entries()) {
        const runs = samples(name.includes("=>") ? 25 : 3);
        await planted(seed, runs, namings, async (x, y) => {
          configure({ format: ["full", "line", "json"][failures % 3] });
          try {
            await call(x, y, message);
            return "";
          } catch (error) {
            failures++;
            return `${name}: ${readings(error)}`;
          } finally {
            configure({ format: undefined });
          }
        });
      }
      ok(failures > samples(1000), `only ${failures} calls failed`);
    }));
  if (message) continue;
  test(`with ${mode}, no log call shows a planted secret`, () =>
    configured(options, () =>
      planted(1, samples(150), namings, (x, y) => {
        const shown = logged(() => {
          log.debug(x);
          log.info("got %s and %o", x, y);
          log.warn(() => x, y);
          log.error(thrower(x));
          log.panic("failed:", new Error("e", { cause: x }));
        });
        match(shown, /got .* and /);
        return shown;
      })));
}

test("a text names the values that follow it", () =>
  configured(PATTERN, () => {
    const pw = "hunter2";
    const rows = [
      [["password:", pw], "password: [redacted]"],
      [["ada", "Password", 12], "ada Password [redacted]"],
      [
        ["the password of", "ada", "is", pw],
        `the password of${" [redacted]".repeat(3)}`,
      ],
      [["%s=%s", "password", pw], "password=[redacted]"],
      [["authorization: Bearer", pw], "[redacted] [redacted]"],
      [[`password=${pw} for %s`, "ada"], "[redacted] [redacted]"],
      [
        ["user:", "ada", [["password", 7]]],
        'user: ada [["password", [redacted]]]',
      ],
    ];
    for (const [args, line] of rows) {
      equal(logged(() => log.info(...args)), line);
      equal(failure(() => a.assert(0, ...args)).message.split("\n")[0], line);
    }
  }));

test("with redact: true the log hides a text that a value was put into", () =>
  configured({ redact: true }, () => {
    const pw = ["hunter", "2"].join("");
    const lines = logged(() => {
      log.info(`signed in with ${pw}`);
      log.info("signed in with " + pw, 1);
      log.info(() => `signed in with ${pw}`);
      log.info("signed in with %s", pw);
    });
    deepEqual(lines.split("\n"), [
      "[redacted]",
      "[redacted] [redacted]",
      "[redacted]",
      "signed in with [redacted]",
    ]);
  }));

test("a cause and a message stay redacted when all values are hidden", () =>
  configured(PATTERN, () => {
    const pw = ["hunter", "2"].join("");
    const error = failure(() =>
      a.assert(0, {
        secret: true,
        cause: { password: pw, id: 3 },
        message: `tried ${pw}`,
      })
    );
    match(error.message, /^tried \[redacted\]/);
    deepEqual(error.cause, { password: "[redacted]", id: 3 });
  }));

test("every one of thousands of secrets is known where it is quoted", () =>
  configured(PATTERN, () => {
    const users = Array.from(
      { length: 3000 },
      (_, i) => ({ password: `pw${i}!` }),
    );
    const { message } = failure(() =>
      a.assertEquals(["was pw2999!", users], [0, users])
    );
    match(message, /\[0\]: \[redacted\] differs/);
  }));

test("a part is judged together with the whole that it was taken from", () =>
  configured(PATTERN, () => {
    const pw = ["hunter", "2"].join("");
    const user = { password: pw, note: `was ${pw}` };
    const pairs = [["authorization", pw]];
    const parts = [
      () => a.assertThat(user).has("note", (note) => note.isEmpty()),
      () => a.assertThat(pairs).each((pair) => pair.has(1, (p) => p.isEmpty())),
      () =>
        rule.array(rule.array(rule.string().hasMinLength(9))).mustAll(pairs),
    ];
    for (const part of parts) {
      const shown = readings(failure(part));
      ok(!shown.includes(pw), shown);
    }
  }));
