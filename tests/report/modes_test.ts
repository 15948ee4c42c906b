import { deepEqual, equal, match, throws } from "../support/assert.ts";
import { configure } from "../../report.ts";
import { withProcesses } from "../support/needs.ts";
import { DEBUG_MAP, RELEASE_MAP, runSource } from "../support/process.ts";

const program = (options, body, map = DEBUG_MAP) =>
  runSource(
    `
    import { assert, fail } from "@falsework/assert";
    import { assertAll, check, must } from "@falsework/assert/always";
    import { configure } from "@falsework/assert/report";
    configure(${options});
    ${body}`,
    [map],
  );
const times = (text, part) => text.split(part).length - 1;

withProcesses.test("throw: the failure can be caught", async () => {
  const { code, out } = await program(
    `{ mode: "throw" }`,
    `try { assert(false, "a"); } catch { console.log("caught"); } assert(false);`,
  );
  deepEqual([code, out], [1, "caught\n"]);
});

withProcesses.test("warn: once per call site, and what must not return still throws", async () => {
  const { code, out, err } = await program(
    `{ mode: "warn", onFailure: (e) => console.log(e.check) }`,
    `
    for (let i = 0; i < 3; i++) assert(false, "first");
    assert(false, "second");
    for (const run of [() => must(null), fail]) try { run(); } catch { console.log("threw"); }
    console.log(check(() => assert(false, "kept"))?.name);
    assertAll("group", { nested: () => assert(false) });`,
  );
  equal(code, 0);
  equal(
    out.trim().replaceAll("\n", " "),
    "assert assert assert assert must threw fail threw assert AssertionError assertAll",
  );
  deepEqual(
    ["Error: first", "Error: second", "kept", "1 of 1"].map((part) =>
      times(err, part)
    ),
    [1, 1, 0, 1],
  );
});

withProcesses.test("abort: it prints and exits past any catch, in release too", async () => {
  for (
    const [call, map] of [["assert(false, 'fatal')", DEBUG_MAP], [
      "fail('fatal')",
      RELEASE_MAP,
    ]]
  ) {
    const { code, out, err } = await program(
      `{ mode: "abort" }`,
      `try { ${call}; } catch { console.log("caught"); } finally { console.log("finally"); }`,
      map,
    );
    deepEqual([code, out], [1, ""]);
    match(err, /^AssertionError: fatal/);
  }
});

withProcesses.test("an onFailure that throws or fails a check neither hides the failure nor loops", async () => {
  const handlers = [
    `() => { console.log("seen"); throw new Error("second"); }`,
    `() => { console.log("seen"); assert(false, "second"); }`,
    `async () => { console.log("seen"); await null; assert(false, "second"); }`,
  ];
  for (const handler of handlers) {
    for (const mode of ["throw", "warn", "abort"]) {
      const { code, out, err } = await program(
        `{ mode: "${mode}", onFailure: ${handler} }`,
        `assert(false, "first");`,
      );
      deepEqual([code, out], [mode === "warn" ? 0 : 1, "seen\n"]);
      match(err, /AssertionError: first/);
    }
  }
});

Deno.test("a wrong option is refused", () => {
  throws(() => configure({ mode: "loud" }), /Cannot configure mode: "loud"/);
  throws(() => configure({ redact: "password" }), /Cannot configure redact/);
});
