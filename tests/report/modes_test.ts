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

const CAUGHT =
  `const { assertEquals } = await import("@falsework/assert/always");
try { assertEquals({ token: "c0ffee" }, { token: "decade" }); } catch (e) { console.log(JSON.stringify([e.message, e.stack])); }`;

withProcesses.test("brief: the default in production, but not for a debug build, and it asks for no permission", async () => {
  async function isBrief(flags, head = "", NODE_ENV = "production") {
    const { out, all } = await runSource(
      `import "@falsework/assert"; import { configure } from "@falsework/assert/report"; ${head}\n${CAUGHT}`,
      ["--allow-read", ...flags],
      { NODE_ENV },
    );
    const [message, stack] = JSON.parse(out || all);
    match(stack, /main\.ts:3:7[^]*- +token: "c0ffee"[^]*\n +at /);
    return !/\n|main\.ts|c0ffee/.test(message);
  }
  const release = [RELEASE_MAP, "--allow-env"];
  deepEqual(
    await Promise.all([
      isBrief(release),
      isBrief(release, `configure({ format: "full" });`),
      isBrief(release, "", "development"),
      isBrief(release, `configure({ format: "brief" });`, "development"),
      isBrief([DEBUG_MAP, "--allow-env"]),
      isBrief([RELEASE_MAP]),
    ]),
    [true, false, false, true, false, false],
  );
});

withProcesses.test("brief: a warning and a failure inside another keep the whole report", async () => {
  const { out, err } = await program(
    `{ format: "brief" }`,
    `const { assertEquals } = await import("@falsework/assert/always");
    const wrong = () => assertEquals({ n: 1 }, { n: 2 }, "inner");
    try { assertAll("all", { wrong }); } catch (e) { console.log(e.stack); }
    configure({ mode: "warn" }); wrong();`,
  );
  for (const text of [out, err]) match(text, /inner[^]*- +n: 1/);
});
