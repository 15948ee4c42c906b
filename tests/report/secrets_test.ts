import { deepEqual, equal, match, ok } from "../support/assert.ts";
import * as a from "../../always.ts";
import * as log from "../../log.ts";
import { configure } from "../../report.ts";
import { configured, failure } from "../support/failure.ts";
import { withProcesses } from "../support/needs.ts";
import { fails, runSource } from "../support/process.ts";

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

withProcesses.test("Deno does not print the source line of an uncaught secret failure", async () => {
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

withProcesses.test("redaction also keeps Deno from printing the source line of a panic", async () => {
  const source = `import * as log from "@falsework/assert/log";
    import { configure } from "@falsework/assert/report";
    configure({ redact: /password/ });
    log.panic("cannot log in", { password: "hunter2" });`;
  ok(!(await fails(runSource(source), /\[redacted\]/)).all.includes("hunter"));
});

Deno.test("a name in the source hides the values, however the call is laid out", () =>
  configured({ redact: /password/ }, () => {
    const u = { password: ["hunter", "2"].join("") }, { password } = u;
    // deno-fmt-ignore
    const leaks = [
      () => a.assertThat(u.password)
        .hasLength(1),
      () => a.assertThat(
        u.password,
      )
        // A comment between the steps.
        .isNotEmpty()

        .hasLength(1),
      () => a.assertThat([u.password])
        .each((item) => {
          item.isNotEmpty();
          item.hasLength(1);
        }),
      () => a.assertEquals({ given: password }, {}),
      () => a.assertEquals(`${u.password}!`, ""),
    ];
    for (const leak of leaks) assertHidden(failure(leak), "hunter");
    const name = "ada";
    match(failure(() => a.assertThat(name).hasLength(1)).message, /"ada"/);
  }));

Deno.test("the log judges a text by its source", async () => {
  const lines = [], u = { name: "ada", password: ["hunter", "2"].join("") };
  log.configure({ output: (line) => lines.push(line.split("INFO  ")[1]) });
  await configured({ redact: /password/ }, () => {
    log.info(`signed in with ${u.password}`);
    log.info("signed in with", u.password);
    log.info(`signed in as ${u.name}`, { password: u.password });
  });
  await configured({ redact: true }, () => log.info("started"));
  log.configure({ output: undefined });
  deepEqual(lines, [
    "[redacted]",
    "signed in with [redacted]",
    "signed in as ada { password: [redacted] }",
    "started",
  ]);
});

Deno.test("redaction is shared with a copy of the first release, both ways", () =>
  configured({ redact: /token/ }, () => {
    const shared = globalThis[Symbol.for("falsework.settings")];
    const ours = shared.veil;
    ok(ours({ values: [], keys: [], source: "f(user.token)" }).all);

    shared.veil = ({ values, keys, source }) => {
      const { mask, all, hides, field, text, source: code } = ours({
        values,
        keys,
        sources: [source.trim()],
      });
      return { mask, all, hides, field, text, source: code };
    };
    const user = { name: "Ada", token: "hunter2" };
    const error = failure(() =>
      a.assert(false, { message: "got %o", cause: user }, user)
    );
    match(error.message, /^got \{ name: "Ada", token: \[redacted\] \}/);
    assertHidden(error, "hunter2");
  }));
