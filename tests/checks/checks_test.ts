import { deepEqual, equal, match, ok } from "../support/assert.ts";
import { Mutex } from "npm:async-mutex@^0.5.0";
import * as v from "npm:valibot@^1.6.0";
import { z } from "npm:zod@^4.6.7";
import * as always from "../../always.ts";
import * as debug from "../../debug.ts";
import * as release from "../../release.ts";
import { failure, rejection, words } from "../support/failure.ts";
import { withProcesses } from "../support/needs.ts";
import { DEBUG_MAP, runSource, succeeds } from "../support/process.ts";
import { ALL_CASES } from "./platform_cases.ts";

const NEVER = ["fail", "unreachable", "unimplemented", "assertNever"];

for (const [name, [passing, failing]] of Object.entries(ALL_CASES)) {
  Deno.test(`${name} passes and fails in debug, and does nothing in release`, async () => {
    for (const args of passing) await debug[name](...args);
    for (const args of failing) {
      const error = await rejection(async () => await debug[name](...args));
      equal(error.check, name);
      equal(error.location.file, import.meta.filename.replaceAll("\\", "/"));
      ok(!/Reading the values threw/.test(error.message), error.message);
    }
    equal(always[name], debug[name]);

    // Any use of this, a call included, throws.
    const { proxy, revoke } = Proxy.revocable(() => {}, {});
    revoke();
    const result = release[name](proxy, proxy, proxy, proxy, proxy);
    if (name === "assumeExists") ok(result === proxy);
    else equal(await result, undefined);
  });
}

Deno.test("both builds export the same names, and each has cases", () => {
  deepEqual(Object.keys(release), Object.keys(debug));
  const elsewhere = [
    "AssertionError",
    "DEBUG",
    "debugOnly",
    "assertThat",
    "contract",
    "pre",
    "post",
    "classInvariant",
    "addInvariant",
    "assertSometimes",
  ];
  deepEqual(
    [...Object.keys(ALL_CASES), ...NEVER, ...elsewhere].sort(),
    Object.keys(debug),
  );
  equal(release.AssertionError, debug.AssertionError);
});

Deno.test("assertSometimes never throws, in any build", () => {
  for (const build of [debug, always, release]) {
    for (const condition of [true, false]) {
      equal(build.assertSometimes(condition, "a case"), undefined);
    }
  }
});

Deno.test("what is typed never throws in every build", () => {
  for (const build of [debug, release]) {
    for (const name of NEVER) {
      const args = name === "assertNever" ? ["left"] : [];
      const error = failure(() =>
        build[name](...args, { message: "got %d", cause: 1 }, 7)
      );
      match(error.message, /^got 7\n/);
      deepEqual([error.check, error.cause], [name, 1]);
      match(error.location.file, /checks_test\.ts$/);
    }
    match(failure(() => build.assertNever("left")).message, /left/);
    ok(
      !failure(() => build.assertNever("left", { secret: true })).stack
        .includes("left"),
    );
  }
});

Deno.test("debugOnly and DEBUG follow the build", () => {
  const ran = [];
  for (const build of [debug, release]) {
    build.debugOnly(() => ran.push(build.DEBUG));
  }
  deepEqual([ran, release.DEBUG], [[true], false]);
});

Deno.test("a global pattern gives the same verdict twice and keeps lastIndex", () => {
  const pattern = /a/g;
  pattern.lastIndex = 5;
  debug.assertMatch("a", pattern);
  debug.assertMatch("a", pattern);
  equal(pattern.lastIndex, 5);
});

Deno.test("a value of the wrong type is named", () => {
  match(
    failure(() => debug.assertGreaterOrEqual(null, 0)).message,
    /null \(null\) and 0 \(number\)/,
  );
  match(
    failure(() => debug.assertMatch(undefined, /a/)).message,
    /Needs a string, but got undefined/,
  );
});

Deno.test("a refused iterator is not read", () => {
  const iterator = [1, 2].values();
  failure(() => debug.assertLength(iterator, 2));
  deepEqual([...iterator], [1, 2]);
});

Deno.test("assertThrows and assertRejects give the error", async () => {
  equal(debug.assertThrows(() => JSON.parse("{")).name, "SyntaxError");
  equal(await debug.assertRejects(() => Promise.reject(7)), 7);
});

Deno.test("a response can be read after its body is checked", async () => {
  const response = new Response("body");
  await debug.assertHttpBodyIncludes(response, "od");
  equal(await response.text(), "body");
  match(
    (await rejection(() => debug.assertHttpBodyNotIncludes(response, "x")))
      .message,
    /already been read/,
  );
});

Deno.test("polling goes on until the condition changes", async () => {
  let tries = 0;
  await debug.assertEventually(() => (debug.assertGreater(++tries, 2), true), {
    timeout: 60_000,
    interval: 0,
  });
  equal(tries, 3);
  await rejection(() =>
    debug.assertConsistently(() => ++tries < 6, {
      timeout: 60_000,
      interval: 0,
    })
  );
  equal(tries, 6);
});

withProcesses.test("a missing permission is not taken for an absent file", async () => {
  const { out } = await succeeds(runSource(
    `
    import { assertNoFileExists } from "@falsework/assert";
    try { assertNoFileExists("absent"); } catch (error) { console.log(error.message); }`,
    [DEBUG_MAP],
  ));
  match(out, /no permission to read it/);
});

Deno.test("assertSchema takes zod and valibot schemas", () => {
  for (
    const schema of [
      z.object({ ids: z.array(z.number()) }),
      v.object({ ids: v.array(v.number()) }),
    ]
  ) {
    debug.assertSchema({ ids: [1] }, schema);
    match(
      words(failure(() => debug.assertSchema({ ids: [1, "2"] }, schema))),
      /1 issue:\n\s+\.ids\[1\]: Invalid/,
    );
  }
});

Deno.test("assertLocked takes an async-mutex", async () => {
  const mutex = new Mutex();
  await mutex.runExclusive(() => debug.assertLocked(mutex));
  failure(() => debug.assertLocked(mutex));
});

Deno.test("must functions return their value or throw", () => {
  const cause = new Error("why");
  const rows = [
    ["must", [0], 0, [null]],
    ["mustNotBeZero", [1], 1, [""]],
    ["mustNotBeEmpty", ["a"], "a", [[]]],
    ["mustBeInstanceOf", [cause, Error], cause, [{}, Error]],
    ["mustSucceed", [[1, null]], 1, [[null, cause]]],
    ["mustSucceed", [{ data: 2, error: null }], 2, [{}]],
  ];
  for (const [name, good, value, bad] of rows) {
    equal(always[name](...good), value);
    equal(failure(() => always[name](...bad)).check, name);
  }
  equal(failure(() => always.mustSucceed({ error: cause })).cause, cause);
});

Deno.test("check returns failures and lets other errors through", async () => {
  equal(always.check(() => always.assert(true)), undefined);
  equal(always.check(() => always.assert(false)).check, "assert");
  equal(
    (await always.check(() => always.assertRejects(() => Promise.resolve())))
      .check,
    "assertRejects",
  );
  debug.assertThrows(() => always.check(() => JSON.parse("{")), SyntaxError);
});

Deno.test("expected is the value or range asked for, without a tolerance", () => {
  equal(failure(() => debug.assertAlmostEquals(1, 2, 0.1)).expected, 2);
  deepEqual(failure(() => debug.assertInRange(0, 1, 2)).expected, [1, 2]);
});
