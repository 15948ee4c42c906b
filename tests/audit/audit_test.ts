import { deepEqual, equal, match } from "../support/assert.ts";
import { listed } from "./report.ts";
import { onUnix } from "../support/needs.ts";
import { fails, ROOT, ROOT_URL, succeeds } from "../support/process.ts";
import { falsework, HEAD, project, started } from "../support/project.ts";

const CURSOR = {
  "package.json": { type: "module", dependencies: { cursor: "1.0.0" } },
  "node_modules/cursor/package.json": {
    name: "cursor",
    version: "1.0.0",
    main: "index.js",
  },
  "node_modules/cursor/index.js":
    `exports.Cursor = class { #at = 0; byte() { return ++this.#at; } get at() { return this.#at; } };`,
};

Deno.test("a wait that stripping would lose is listed", async () => {
  using temp = project({
    "jobs.ts": `export const pending = new Map([["a", Promise.resolve(1)]]);`,
    "main.ts": `${HEAD}import { pending } from "./jobs.ts";
      const known = new Map(pending), job = () => known.get("a"), fresh = async () => 1;
      assert(await pending.get("a"));
      assert((await job()).toFixed() === "1");
      assert(await known.get("a"));
      assert(await fresh());`,
  });
  const { err } = await succeeds(
    temp.falsework("run", "--audit", "-A", "main.ts"),
  );
  deepEqual(listed(err, "doubtful"), [
    `assert(await pending.get("a"))`,
    `assert((await job()).toFixed() === "1")`,
  ]);
});

Deno.test("effects are listed, harmless calls are not, and each argument runs once", async () => {
  const sure = [
    "assert(cursor.byte() === 1)",
    "assert(next())",
    "assert(remember(1))",
    "assert(box.lazy)",
    "assert(word.test('a') && next())",
    "assert(true, `${next()}`)",
    "assertEquals(...[next(), 4])",
    "other.ok(next())",
    "assertThat(1).satisfies(next() && Boolean)",
  ];
  const harmless = [
    "assert(cursor.at === 1)",
    "assert(isWord('a'))",
    "assert(new URL('http://a/b').pathname)",
    "assert(headers.get('a'))",
    "assert(bytes.equals(bytes))",
    "assert(structuredClone(box.list))",
    "assert(seen.values().every((n) => n))",
    "assert(nested())",
    "assert(createHash('md5').update('a').digest())",
    "assert(imported(new Cursor().byte()))",
    "assert(Math.random() + 1)",
    "assert(isWordA())",
    "assert(next()) // falsework-audit-ignore",
    "// falsework-audit-ignore: counted on purpose\nassert(next())",
  ];
  using temp = project({
    ...CURSOR,
    "lib.ts": "export const imported = (x) => x;",
    "main.ts":
      `import { assert, assertEquals, assertThat } from "@falsework/assert";
      import { createHash } from "node:crypto"; import { imported } from "./lib.ts"; import other from "node:assert";
      import { Cursor } from "cursor";
      const cursor = new Cursor(), seen = new Set(), word = /a/, bytes = Buffer.from("a");
      const headers = new Headers({ a: "b" });
      let n = 0;
      const next = () => ++n, remember = (x) => seen.add(x), isWord = (s) => word.test(s), isWordA = isWord.bind(null, "a");
      const box = { list: [], get lazy() { return this.list.push(1); } };
      const later = async () => { await 0; return next(); };
      function nested() { assert(box.list.length); return true; }
      ${[...sure, ...harmless].join(";\n")};
      const steps = [1].values(), take = () => steps.next(), put = () => headers.set("c", "d");
      assert(take()); assert(!put()); assert(!console.info("said"));
      assert(await later());
      try { assert(cursor.at > 5); } catch (error) { console.log(error.message); }
      console.log(n, cursor.at, box.list.length);`,
  });
  const { code, out, err } = await temp.falsework(
    "run",
    "--audit",
    "--also",
    "node:assert",
    "-A",
    "main.ts",
  );
  deepEqual(listed(err, "changed state"), sure, err);
  deepEqual(listed(err, "doubtful"), [
    "assert(take())",
    "assert(!put())",
    `assert(!console.info("said"))`,
    "assert(await later())",
  ], err);
  match(
    err,
    /main\.ts:11:7: assert\(cursor.byte\(\) === 1\) {2}\(changed #at\)/,
  );
  match(out, /cursor\.at +=> 1[^]*\n9 1 1\n$/);
  equal(code, 1);
});

const COUNTER =
  `${HEAD}let n = 0; const next = () => ++n;\nexport function step() { assert(next()); }`;

Deno.test("a site is listed once across test files and Workers", async () => {
  const test = `import { step } from "./lib.ts"; Deno.test("t", step);`;
  using temp = project({
    "lib.ts": COUNTER,
    "a_test.ts": test,
    "b_test.ts": `${test} Deno.test("w", () => new Promise((done) => {
      new Worker(import.meta.resolve("./worker.ts"), { type: "module" }).onmessage = () => done(); }));`,
    "worker.ts": `${COUNTER} step(); postMessage(1); close();`,
  });
  const { all } = await fails(
    temp.falsework("test", "--audit", "--no-check", "-RWS"),
    /3 passed/,
  );
  deepEqual(all.match(/\w+\.ts:3:26/g), ["lib.ts:3:26", "worker.ts:3:26"]);
  await fails(
    temp.falsework("test", "--audit"),
    /needs --allow-sys.*--allow-write=/,
  );
  await fails(temp.falsework("test", "--audit", "--release"), /not both/);
});

onUnix.test("an interrupted server gives its list", async () => {
  using temp = project({
    "main.ts":
      `${COUNTER} step(); export default { fetch: () => new Response() };`,
  });
  await using server = started([
    "serve",
    "--audit",
    "-A",
    "--host=127.0.0.1",
    "--port=0",
    "main.ts",
  ], temp.dir);
  await server.until(/Listening/);
  server.child.kill("SIGINT");
  await server.until(/main\.ts:3:26: assert\(next\(\)\)/);
});

Deno.test("CommonJS modules are audited and stripped, each build from its own cache", async () => {
  const body =
    `const ok = require("node:assert"); let n = 0; const next = () => ++n;\nok(next()); console.log(n);`;
  using temp = project({
    "main.cjs": `${body} require("./old/lib.js"); require("./typed.cts");`,
    "old/package.json": { type: "commonjs" },
    "old/lib.js": body,
    "typed.cts": `${body} n as number;`,
  });
  const run = (flag) =>
    temp.falsework("run", flag, "--also=node:assert", "-A", "main.cjs");
  await fails(
    run("--audit"),
    /^1\n1\n1\nfalsework: audited 3 calls.*\n +3 +changed state/,
  );
  equal((await succeeds(run("--debug"))).all, "1\n1\n1\n");
  equal((await succeeds(run("--release"))).all, "0\n0\n0\n");
});

Deno.test("the audit is silent on the examples", async () => {
  const names = [...Deno.readDirSync(`${ROOT}examples`)].map((
    { name, isFile },
  ) => isFile ? name : `${name}/main.ts`);
  using temp = project({
    "main.ts": names.map((name) => `import "${ROOT_URL}examples/${name}";`)
      .join("\n"),
  });
  const { err } = await succeeds(
    falsework(
      ["run", "--audit", "-A", "--config=deno.json", temp.path("main.ts")],
      ROOT,
      { API_TOKEN: "abc" },
    ),
  );
  match(err, /of which [1-9].*\n +0 +changed state\n +0 +doubtful/);
});
