import {
  deepEqual,
  doesNotMatch,
  equal,
  notEqual,
  ok,
} from "../support/assert.ts";
import {
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { onUnix } from "../support/needs.ts";
import { deno, fails, folder, succeeds } from "../support/process.ts";
import {
  falsework,
  HEAD,
  probe,
  project,
  started,
} from "../support/project.ts";

const { denoDir } = JSON.parse((await deno(["info", "--json"])).out);

/** A project with a cache and a temporary folder of its own. Deno keeps its usual cache, unless DENO_DIR ties the two. */
function cached(files) {
  const p = project(files),
    home = folder({ "tmp/.keep": "", "deno/.keep": "" });
  for (const name of ["npm", "gen"]) {
    Deno.symlinkSync(join(denoDir, name), home.path("deno", name), {
      type: "junction",
    });
  }
  const env = { DENO_DIR: home.path("deno"), TMPDIR: home.path("tmp") },
    cache = home.path("deno", "falsework");
  const stamps = () =>
    readdirSync(cache).map((name) =>
      `${name} ${statSync(join(cache, name)).mtimeMs}`
    );
  return {
    ...p,
    env,
    cache,
    stamps,
    outputs: () =>
      readdirSync(cache).filter((name) => /^[\da-f]{32}$/.test(name)),
    run: async (args = ["main.ts"], more = {}) =>
      (await succeeds(falsework(["run", ...args], p.dir, { ...env, ...more })))
        .all,
    [Symbol.dispose]: () => [p, home].forEach((temp) => temp[Symbol.dispose]()),
  };
}

Deno.test("a script pays for what it reaches, and an edit for the files whose meaning it changes", async () => {
  const user = (name) =>
    probe(name).replace("@falsework/assert", "./checks.ts");
  using p = cached({
    "main.ts": `import "./a.ts"; import "./b.ts"; import "./c.ts";`,
    "a.ts": user("a"),
    "b.ts": user("b"),
    "c.ts": probe("c"),
    "checks.ts": `export * from "@falsework/assert";`,
    "unrelated.ts": `${probe("unrelated")} import "npm:dequal@2.0.3";`,
    "broken.ts": "// @build (",
  });
  const run = () => p.run(["--release", "main.ts"]);
  equal(await run(), "a stripped\nb stripped\nc stripped\n");
  equal(p.outputs().length, 4);
  equal(readdirSync(p.dir).includes("deno.lock"), false);

  p.write({ "c.ts": probe("d") });
  equal(await run(), "a stripped\nb stripped\nd stripped\n");
  equal(p.outputs().length, 5);
  p.write({
    "checks.ts": `export function assert(ok) { if (!ok) throw new Error(); }`,
  });
  equal(await run(), "a debug\nb debug\nd stripped\n");
  p.write({ "checks.ts": `export * from "@falsework/assert";` });
  equal(await run(), "a stripped\nb stripped\nd stripped\n");
  equal(p.outputs().length, 5);
});

Deno.test("a database beside the sources leaves the start warm", async () => {
  using p = cached({
    "main.ts": `${probe("a")} import { DatabaseSync } from "node:sqlite";
      new DatabaseSync("main.db").exec("create table if not exists t(n); insert into t values (1)");`,
  });
  await p.run(["-RW", "main.ts"]);
  const before = p.stamps();
  p.write({ "notes.ts": "", "logs/today.txt": "" });
  equal(await p.run(["-RW", "main.ts"]), "a explained\n");
  deepEqual(p.stamps(), before);
});

Deno.test("an edit that keeps the size and the time is seen", async () => {
  using p = cached({});
  for (const word of ["one", "two", "six"]) {
    p.write({ "main.ts": probe(word) });
    utimesSync(p.path("main.ts"), 1e9, 1e9);
    equal(await p.run(), `${word} explained\n`);
  }
});

Deno.test("transpiling follows tsconfig, through what it extends, and every edit to that", async () => {
  using p = cached({
    "main.ts":
      `${HEAD}assert(1); function mark(...args) { console.log(args.length); } class A { @mark m() {} }`,
    "package.json": { type: "module" },
    "tsconfig.json": { extends: ["./config/a.json", "base/tsconfig.json"] },
    "config/a.json": { compilerOptions: { experimentalDecorators: true } },
    "node_modules/base/package.json": { name: "base", version: "1.0.0" },
    "node_modules/base/tsconfig.json": {},
  });
  const seen = [];
  for (
    const [file, experimentalDecorators] of [[], [
      "node_modules/base/tsconfig.json",
      false,
    ], ["tsconfig.json", true]]
  ) {
    if (file) {
      p.write({ [file]: { compilerOptions: { experimentalDecorators } } });
    }
    seen.push(await p.run());
    equal(seen.at(-1), (await p.deno("run", "main.ts")).out);
  }
  notEqual(seen[0], seen[1]);
});

Deno.test("the cache is bounded, and damage to it does no harm", async () => {
  using p = cached({
    "main.ts": `${
      probe("a")
    } console.log(new Error().stack.match(/main.ts:\\d+/)[0]);`,
  });
  const says = "a explained\nmain.ts:9\n";
  mkdirSync(p.cache);
  for (let i = 0; i < 30; i++) {
    writeFileSync(join(p.cache, `old${i}`), "x".repeat(100_000));
  }
  equal(await p.run(undefined, { FALSEWORK_CACHE_MB: "1" }), says);
  ok(
    readdirSync(p.cache).reduce(
      (sum, name) => sum + statSync(join(p.cache, name)).size,
      0,
    ) <= 1e6,
  );

  for (const pattern of [/table\.txt$/, /json$|mjs$/, /record$/, /./]) {
    for (
      const name of readdirSync(p.cache).filter((name) => pattern.test(name))
    ) truncateSync(join(p.cache, name), 40);
    equal(await p.run(), says);
  }
  // A file in its place refuses every write, as a full or read-only folder does, even to root.
  rmSync(p.cache, { recursive: true });
  writeFileSync(p.cache, "");
  equal(await p.run(), says);
  deepEqual(readdirSync(p.env.TMPDIR), [".keep"]);
  const { err } = await fails(
    falsework(["run", "main.ts"], p.dir, { TMPDIR: p.cache }),
    /cannot make a temporary folder/,
  );
  doesNotMatch(err, /\n +at /);
});

onUnix.test("runs side by side, and after one that was killed", async () => {
  using p = cached({
    "main.ts": `${
      probe("a")
    } if (Deno.args[0]) { console.log("pid", Deno.pid); setInterval(() => {}, 1000); }`,
  });
  {
    await using killed = started(["run", "main.ts", "stay"], p.dir, p.env);
    const [, pid] = /pid (\d+)/.exec(await killed.until(/pid \d+\n/));
    killed.child.kill("SIGKILL");
    Deno.kill(Number(pid), "SIGKILL");
  }
  p.write({ "main.ts": probe("b") });
  deepEqual(
    await Promise.all([p.run(), p.run(), p.run(["--release", "main.ts"])]),
    ["b explained\n", "b explained\n", "b stripped\n"],
  );
  deepEqual(readdirSync(p.env.TMPDIR), [".keep"]);
});
