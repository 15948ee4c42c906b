import { readJournals } from "../../tools/audit/journal.ts";
import { deepEqual, equal, match, ok } from "../support/assert.ts";
import { onUnix } from "../support/needs.ts";
import {
  deno,
  fails,
  folder,
  ROOT_URL,
  run,
  succeeds,
} from "../support/process.ts";
import { CLI, HEAD, project, started } from "../support/project.ts";
import { checkAccount, ROWS, sourcesOf } from "./cases.ts";
import { listed } from "./report.ts";

const FALSEWORK = [Deno.execPath(), "run", "-Aq", "--no-config", CLI];
const MAIN = ["--", ...FALSEWORK, "run", "-A", "main.ts"];
const ALL = `import * as fw from "@falsework/assert";\n`;

/** Audits `main.ts`, and adds the sites of `--json` to the result. */
async function audit(temp, ...flags) {
  const result = await temp.falsework(
    "audit",
    "--json=sites.json",
    ...flags,
    ...MAIN,
  );
  return {
    ...result,
    ...JSON.parse(Deno.readTextFileSync(temp.path("sites.json"))),
  };
}

Deno.test("each call is in one class, and they add up to the stripper's count", async () => {
  using temp = project({
    "src/unloaded.ts":
      `${HEAD}export const f = (a) => { assert(a.b()); assert(a); };`,
    "src/lib.ts":
      `${HEAD}import { DEBUG } from "@falsework/assert"; import other from "node:assert";
      let n = 0; const next = () => ++n, peek = () => n, queue = [1]
      assert(queue.pop())
      for (let i = 0; i < 12345; i++) assert(i >= 0)
      assert(next())
      other(peek())
      assert(!console.log())
      assert(next()) // falsework-audit-ignore
      if (DEBUG) assert(peek());
      [1].forEach(assert);`,
    "src/lib_test.ts": `${HEAD}assert(Deno.pid);`,
    "dist/old.js": `${HEAD}assert(Deno.pid);`,
    "main.ts": `import "./src/lib.ts";`,
  });
  const { code, err, sites } = await audit(temp, "--also=node:assert");
  deepEqual(sites.map((site) => `${site.class} ${site.runs}`), [
    "kept 1",
    "harmless 12345",
    "sure 1",
    "clean 1",
    "doubtful 1",
    "ignored 1",
    "clean 1",
    "kept 0",
    "unrun 0",
    "harmless 0",
  ], err);
  match(err, /audited 10 calls, of which 7 ran \(70%\)/);
  match(
    err,
    /changed state +src\/lib.ts:6:7.*\n +doubtful .*\n\nsrc\/unloaded.ts\n +never ran/,
  );
  equal(code, 1);
  const { err: summary } = await succeeds(
    temp.falsework(
      "strip",
      "--also=node:assert",
      "--out=out",
      "src/lib.ts",
      "src/unloaded.ts",
    ),
  );
  match(summary, /Removed 8 calls, kept 2/);
});

Deno.test("a function that a check calls is watched", async () => {
  const sure = [
    "fw.assertDoesNotThrow(() => db.open())",
    "fw.assertDoesNotThrow(next)",
    "fw.assertThrows(() => { db.open(); throw 1; })",
    "fw.assertThrows(() => JSON.parse(''), isNew)",
    "fw.debugOnly(() => { db.open(); })",
    "fw.requires(() => next() > 0)",
    "fw.assertEvery([1], next)",
    "fw.assertAll('g', { a: () => next() > 0 })",
    "fw.assertThat(next).doesNotThrow()",
    "fw.assertThat(1).satisfies(next)",
    "fw.contract(String, { requires() { return next() > 0; } })",
  ];
  using temp = project({
    "main.ts":
      `${ALL}let n = 0; const next = () => ++n, isNew = (_) => next() > 0, db = { on: 0, open() { this.on++; }, isOn() { return true; } };
      ${sure.join(";\n")}();
      await fw.assertDoesNotReject(async () => { await 0; next(); });
      fw.requires(() => db.on > 0 && db.isOn());
      fw.debugOnly(() => { fw.assert([n].toSorted().length); });
      fw.assert(n, () => db.open());
      fw.assertStrictEquals(next, next);
      fw.contract(String, { requires: () => next() > 1 });
      try { fw.contract(String, { requires: (x) => x > 5 })(1); } catch (error) { console.log(error.message); }
      console.log(n, db.on);`,
  });
  const { out, err } = await audit(temp);
  deepEqual(listed(err, "changed state"), sure, err);
  deepEqual(listed(err, "doubtful"), [
    "fw.assertDoesNotReject(async () => { await 0; next(); })",
  ]);
  deepEqual(listed(err, "never ran"), [
    "fw.contract(String, { requires: () => next() > 1 })",
  ]);
  match(out, /Condition: .*x > 5[^]*\n9 3\n$/);
});

Deno.test("--strict fails on a check that never ran, and PATHS choose the sources", async () => {
  using temp = project({
    "main.ts": `${HEAD}assert(Deno.pid);`,
    "other.ts": `${HEAD}assert(Deno.ppid);`,
  });
  equal((await audit(temp)).code, 0);
  equal((await audit(temp, "--strict")).code, 1);
  equal((await audit(temp, "--strict", "main.ts")).code, 0);
});

Deno.test("an assertSometimes that was never true fails the audit", async () => {
  using temp = project({
    "main.ts":
      `${ALL}for (let i = 0; i < 50; i++) { fw.assertSometimes(i === 37); fw.assertSometimes(i < 0, "low"); }
      export function unused(a) { fw.assertSometimes(a); }`,
  });
  const { code, err } = await audit(temp);
  deepEqual(listed(err, "never true"), [
    `fw.assertSometimes(i < 0, "low")`,
    "fw.assertSometimes(a)",
  ]);
  equal(code, 1);
});

Deno.test("a source that could not be audited fails the audit", async () => {
  using temp = project({
    "package.json": { type: "commonjs" },
    "main.ts": `${HEAD}assert(Deno.pid);`,
    "broken.ts": `${HEAD}assert(;`,
  });
  const { code, problems } = await audit(temp);
  match(
    problems.join("\n"),
    /^broken.ts:2:8: .*\nmain.ts: it ran without being audited$/,
  );
  equal(code, 1);
  Deno.removeSync(temp.path("broken.ts"));
  await fails(
    temp.falsework("run", "--audit", "-A", "main.ts"),
    /main.ts: it ran without/,
  );
});

Deno.test("under a test runner, the counts are exact and an unaudited source is seen", async () => {
  using temp = project({
    "lib.ts": `${HEAD}for (let i = 0; i < 777; i++) assert(i >= 0);`,
    "script.js": `if (false) require("@falsework/assert").assert(1);`,
    "a_test.ts": `import "./lib.ts"; import { Script } from "node:vm";
      const filename = Deno.realPathSync("script.js");
      globalThis.script = new Script(Deno.readTextFileSync(filename), { filename });
      Deno.test("t", () => script.runInThisContext());`,
  });
  await fails(
    temp.falsework(
      "audit",
      "--json=a.json",
      "--",
      ...FALSEWORK,
      "test",
      "-A",
      "--no-check",
    ),
    /script.js: it ran without being audited/,
  );
  equal(JSON.parse(temp.read("a.json")).sites[0].runs, 777);
});

Deno.test("an audit of nothing fails, and says what is missing", async () => {
  using temp = project({ "main.ts": "" });
  const { all } = await fails(
    temp.falsework("audit", "--", Deno.execPath(), "run", "main.ts"),
    /no debug set-up was active.*falsework test/,
  );
  match(all, /the sources hold no checks/);
  await fails(
    temp.falsework("audit", "--", "./absent"),
    /partial:\n.*did not start/,
  );
  await fails(temp.falsework("audit", "main.ts"), /audit needs a command/);
  await fails(
    temp.falsework("audit", "gone", "--", "x"),
    /gone: there is no such/,
  );
});

onUnix.test("a command that is killed gives what was gathered", async () => {
  using temp = project({
    "main.ts":
      `${HEAD}for (let i = 0; i < 100_000; i++) assert(i >= 0); Deno.kill(Deno.pid, "SIGKILL");`,
  });
  const { code, sites: [{ runs }], problems } = await audit(temp);
  deepEqual(problems, ["the command was ended by SIGKILL"]);
  ok(runs > 99_000 && runs <= 100_000, `${runs}`);
  equal(code, 137);
});

onUnix.test("a signal reaches the command once, and its exit code is kept", async () => {
  using temp = project({
    "main.ts": `${HEAD}assert(Deno.pid); let n = 0; setInterval(() => {}, 1000);
      Deno.addSignalListener("SIGTERM", () => { n++; setTimeout(() => Deno.exit(40 + n), 200); });
      console.log("ready");`,
  });
  await using running = started(["audit", ...MAIN], temp.dir);
  await running.until(/ready/);
  running.child.kill("SIGTERM");
  await running.until(/of which 1 ran[^]*exited with code 41/);
  equal((await running.child.status).code, 41);
});

/** A program that counts `runs` runs at each of `sites` sites, in the folder that it is given. */
const counting = (sites, runs) =>
  `import { openJournal } from "${ROOT_URL}tools/audit/journal.ts";
  const counter = openJournal(Deno.args[0], console.error);
  for (let site = 0; site < ${sites}; site++) { const add = counter({ site }); for (let i = 0; i < ${runs}; i++) add(); }`;

Deno.test("a thread's file does not grow with the number of runs", async () => {
  const sizes = [];
  for (const runs of [1, 1e6]) {
    using temp = folder({ "main.js": counting(1, runs) }), out = folder({});
    await succeeds(deno(["run", "-A", "main.js", out.dir], { cwd: temp.dir }));
    deepEqual(readJournals(out.dir), [[[{ site: 0 }, runs]]]);
    const [{ name }] = Deno.readDirSync(out.dir);
    sizes.push(Deno.statSync(out.path(name)).size);
  }
  equal(sizes[0], sizes[1]);
});

onUnix.test("a thread that runs out of room says so, and keeps what it wrote", async () => {
  using temp = folder({ "main.js": counting(1000, 1) }), out = folder({});
  const { err } = await succeeds(run("sh", [
    "-c",
    `trap "" XFSZ; ulimit -f 2; exec "$@"`,
    "sh",
    Deno.execPath(),
    "run",
    "-A",
    "main.js",
    out.dir,
  ], { cwd: temp.dir, env: { DENO_DIR: temp.path("cache") } }));
  match(err, /the audit is partial/);
  const [[[loss], first]] = readJournals(out.dir);
  match(loss.problem, /could not write/);
  deepEqual(first, [{ site: 0 }, 1]);
});

Deno.test("each check is judged by what happened", async () => {
  using temp = project({
    ...sourcesOf(ROWS),
    "main.ts": `import { work } from "./src/rows.js"; await work({});`,
  });
  const { code, err, ...account } = await audit(temp, "--also=node:assert");
  checkAccount(account, ROWS, err);
  match(err, /relied on +src\/rows\.js:6:\d+: other\(process\.pid < 0\)/);
  match(err, /stripped code: falsework test --both --also node:assert\n$/);
  equal(code, 1);
});

Deno.test("a failure is relied on only if the command succeeds", async () => {
  using temp = project({
    "main.ts": `${HEAD}try { assert(!Deno); } finally { Deno.exit(0); }`,
  });
  const relied = await audit(temp);
  deepEqual([relied.code, relied.sites[0].class], [1, "relied"]);
  temp.write({ "main.ts": `${HEAD}assert(!Deno);` });
  equal((await audit(temp)).sites[0].class, "harmless");
});

Deno.test("a call during which Deno loads a built-in module has not failed, and the audit keeps the order of microtasks", async () => {
  using temp = project({
    "f.ts": `${HEAD}export const first = (xs) => assert(xs[0] > 0);
      export const loads = () => assert(process.getBuiltinModule("node:readline"));`,
    "a_test.ts": `import { first, loads } from "./f.ts";
      Deno.test("first", () => {
        let isEarly = false;
        Promise.resolve().then(() => isEarly = true);
        first([1]);
        if (isEarly) throw new Error("a microtask ran early");
      });
      Deno.test("loads", () => loads());`,
  });
  const { all } = await temp.falsework("test", "--audit", "-A", "--no-check");
  match(
    all,
    /2 passed[^]*of which 2 ran[^]*\b0 {2}failed, and the run went on/,
  );
});
