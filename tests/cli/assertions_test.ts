// A project's own assertions under each command, on Deno.

import { deepEqual, doesNotMatch, equal, match } from "../support/assert.ts";
import { withCompile } from "../support/needs.ts";
import {
  EXPLAINED,
  isExplained,
  isStripped,
  OWN,
  SETTING,
} from "../support/own_assertions.ts";
import { fails, ROOT_URL, succeeds } from "../support/process.ts";
import { CLI, falsework, project } from "../support/project.ts";

/** It does not import this package at all. */
const own = (files = {}, falsework = SETTING) =>
  project({ ...OWN, "deno.json": { falsework }, ...files });

Deno.test("run explains and strips, and follows a change to the setting or the barrel", async () => {
  using p = own({}, {});
  const run = async (...flags) =>
    (await succeeds(p.falsework("run", ...flags, "main.js"))).all;
  doesNotMatch(await run(), EXPLAINED);
  match(await run("--release"), /SLOW/);
  p.write({ "deno.json": { falsework: SETTING } });
  isExplained(await run());
  isStripped(await run("--release"));
  p.write({
    "src/util.js":
      `export * from "./checks.js"; export const debugAssert = () => {};`,
  });
  match(await run("--release"), /^SLOW\nsaved/);
});

Deno.test("Deno shows the values of an error that a test or a program does not catch", async () => {
  const head = `import { pay } from "./src/pay.js";\n`;
  using p = own({
    "bare.js": `${head}pay(105, 100);`,
    "a_test.js": `${head}Deno.test("a", () => pay(105, 100));`,
  });
  for (const args of [["run", "bare.js"], ["test"]]) {
    const { all } = await fails(p.falsework(...args), EXPLAINED);
    equal(all.match(/Error: over budget/g).length, 1, all);
    match(all, /at .*checks\.js:2:/);
  }
});

Deno.test("an error that comes out of import() stays the project's own, with its values", async () => {
  using p = own({
    "bare.js": `import { pay } from "./src/pay.js"; pay(105, 100);`,
    "uncaught.js": `await import("./bare.js");`,
    "caught.js": `try { await import("./bare.js"); }
      catch (error) { console.log(error.constructor.name, error.code, error.stack); }`,
  });
  await fails(p.falsework("run", "uncaught.js"), EXPLAINED);
  const { out } = await succeeds(p.falsework("run", "caught.js"));
  match(out, /^Broken BROKEN /m);
  match(out, EXPLAINED);
});

Deno.test("the function runs once, with its arguments and its this, and its error stays its own", async () => {
  const body =
    `import assert from "node:assert"; import { Broken, Debug, invariant } from "./src/util.js";
  const seen = [], note = (x) => (seen.push(x), x), frozen = Object.freeze(new Error("frozen"));
  const report = async (f) => { try { seen.push(await f()); } catch (e) { seen.push([e?.constructor.name, e.message, Reflect.ownKeys(Object(e)).sort(), e.cause]); } };
  await report(() => invariant(note(1) < note(2), note("a")));
  await report(async () => invariant(await note(0) || note(0), ...[note("spread")],));
  await report(() => { Debug.assert(seen.length < 0) });
  await report(() => invariant.call(null, seen.length < 0));
  await report(() => invariant(seen.no.such));
  await report(() => invariant(!seen, "two\\nlines"));
  await report(() => assert(seen.length < 0));
  await report(() => assert.deepEqual(seen.length, 0));
  for (const thrown of [frozen, "text"]) await report(() => assert.ok(!seen, thrown));
  class A { field = invariant(seen) }
  function* g() { invariant(yield 1) }
  console.log(JSON.stringify([seen, new A(), [...g().take(1)]]));`;
  const { debug, always } = SETTING.assertions;
  using p = own({ "same.js": body }, {
    assertions: { debug, always: [...always, "node:assert"] },
  });
  const [plain, explained] = await Promise.all(
    [p.deno("run", "same.js"), p.falsework("run", "same.js")].map(succeeds),
  );
  deepEqual(JSON.parse(explained.out), JSON.parse(plain.out));
});

Deno.test("secrets are redacted as ours are", async () => {
  using p = own({
    "secret.js":
      `import { configure } from "${ROOT_URL}report.ts"; import { invariant } from "./src/util.js";
    configure({ redact: /password/ });
    const user = { name: "ada", password: "hunter2" };
    try { invariant(!user); } catch (error) { console.log(error.stack); }
    invariant(user.password.length > 9 || user.password === user.name);`,
  });
  const { all } = await fails(
    p.falsework("run", "secret.js"),
    /user +=> \{ name: "ada", password: \[redacted\]/,
  );
  doesNotMatch(all, /hunter2/);
});

Deno.test("strip, bundle and verify follow the setting", async () => {
  using p = own();
  await fails(p.falsework("verify", "src"), /pay\.js: 2 debug calls/);
  match(
    (await succeeds(p.falsework("strip", "src", "--out=release"))).err,
    /Removed 2 calls, kept 0/,
  );
  await succeeds(p.falsework("verify", "release"));
  for (
    const [flag, check] of [["--debug", isExplained], ["--release", isStripped]]
  ) {
    await succeeds(p.falsework("bundle", flag, "-o", "out.js", "main.js"));
    check((await succeeds(p.deno("run", "out.js"))).out);
  }
  await succeeds(p.deno("bundle", "-o", "whole.js", "main.js"));
  const { out } = await succeeds(p.falsework("verify", "whole.js"));
  match(
    out,
    /cannot see the calls of .*#Debug\.assert, .*#debugAssert if a bundler has inlined/,
  );
  doesNotMatch(out, /no debug call sites/);
});

withCompile.test("compile follows the setting, and verify reads the binary by it", async () => {
  using p = own();
  const holds = (text) =>
    new TextDecoder().decode(Deno.readFileSync(p.path("app"))).includes(text);
  await succeeds(p.falsework("compile", "-o", "app", "main.js"));
  equal(holds("DEBUG_ONLY"), false);
  await succeeds(p.falsework("verify", "app"));
  await succeeds(p.falsework("compile", "--no-strip", "-o", "app", "main.js"));
  await fails(p.falsework("verify", "app"), /pay\.js: 2 debug calls/);
  await succeeds(p.falsework("compile", "--debug", "-o", "app", "main.js"));
  equal(holds("function explainedCall"), true);
});

Deno.test("the audit sums up by function", async () => {
  using p = own();
  const { err } = await succeeds(
    p.falsework(
      "audit",
      "--json=a.json",
      "--",
      Deno.execPath(),
      "run",
      "-Aq",
      CLI,
      "run",
      "-A",
      "main.js",
    ),
  );
  match(
    err,
    /#debugAssert: 1 call, 1 ran, 0 in the way of stripping, 1 in doubt\n/,
  );
  match(
    err,
    /#invariant: 1 call, 1 ran, 1 in the way of stripping, 0 in doubt/,
  );
  const { class: name, ifStripped, runs } = JSON.parse(p.read("a.json")).sites
    .at(-1);
  deepEqual([name, ifStripped, runs], ["kept", "relied", 1]);
  await fails(
    p.falsework(
      "run",
      "--audit",
      "--also=./src/checks.js#invariant",
      "-A",
      "main.js",
    ),
    /relied on +src\/pay\.js:7:3/,
  );
});

Deno.test("deno lint finds an effect in a call that is to be stripped", async () => {
  const config = (falsework) => ({
    falsework,
    lint: { plugins: [`${ROOT_URL}lint.ts`], rules: { tags: [] } },
  });
  const source =
    `import { debugAssert, invariant } from "./src/util.js";\ninvariant(q.pop());\ndebugAssert(q.pop());`;
  using p = own({
    "deno.json": config(SETTING),
    "a.js": source,
    "a.test.js": source,
  });
  const { diagnostics } = JSON.parse((await p.deno("lint", "--json")).out);
  deepEqual(diagnostics.map(({ range, code }) => [range.start.line, code]), [[
    3,
    "falsework/no-side-effect",
  ]]);
  p.write({
    "deno.json": config({
      assertions: { debug: ["./src/checks.js#debugAsert"] },
    }),
  });
  await fails(
    p.deno("lint", "a.js"),
    /deno\.json: .*Did you mean #debugAssert/,
  );
});

Deno.test("a bad setting stops every command, with no stack", async () => {
  using p = own({}, { assertions: { always: ["./src/checks.js#invarant"] } });
  for (
    const args of [["run", "main.js"], ["strip", "main.js"], [
      "verify",
      "main.js",
    ], ["audit", "--", "true"]]
  ) {
    const { all } = await fails(
      p.falsework(...args),
      /^falsework: deno\.json: .*Did you mean #invariant\?\n$/,
    );
    doesNotMatch(all, /^ +at /m);
  }
});

Deno.test("init names the assertions that it finds, once", async () => {
  using p = project({
    "main.ts":
      `import assert from "node:assert/strict"; export function ok(x: unknown): asserts x { assert(x); }`,
  });
  await succeeds(p.falsework("init"));
  const written = p.read("deno.json");
  deepEqual(JSON.parse(written).falsework, {
    assertions: { always: ["./main.ts#ok", "node:assert"] },
  });
  await succeeds(p.falsework("init"));
  equal(p.read("deno.json"), written);
});

Deno.test("a module that a workspace member writes while it runs follows the member's setting", async () => {
  using p = project({
    "deno.json": { workspace: ["app"] },
    "app/deno.json": {
      falsework: { assertions: { always: ["./util.js#ok"] } },
    },
    "app/util.js": `export function ok(it) { if (!it) throw new Error("no"); }`,
    "app/main.js": `const file = "./late" + Deno.pid + ".js";
      Deno.writeTextFileSync(file, Deno.args[0]); await import(file);`,
  });
  const late =
    `import { ok } from "./util.js"; const sum = 105; ok(sum < 100);`;
  await fails(
    falsework(["run", "-A", "main.js", late], p.path("app")),
    /sum +=> 105/,
  );
});
