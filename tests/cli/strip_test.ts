import { deepEqual, doesNotMatch, equal, match } from "../support/assert.ts";
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { fails, ROOT_URL, succeeds } from "../support/process.ts";
import { project } from "../support/project.ts";

const HEAD = `import { assert } from "@falsework/assert";\n`;
const MAIN = `${HEAD}import data from "./data.json" with { type: "json" };
let calls = 0;
const costly = (): number => ++calls;
assert(
  costly() > 0,
); console.log(calls, data.n, new Error().stack!.match(/main.ts:\\d+:\\d+/)![0], import.meta.main);
`;

Deno.test("strip writes one file to standard output, and folders to --out", async () => {
  using p = project({
    "src/main.ts": MAIN,
    "src/data.json": { n: 7 },
    "src/deep/kept.ts": `${HEAD}let i = 0;\nassert(++i);`,
  });
  const one = await succeeds(p.falsework("strip", "src/main.ts"));
  doesNotMatch(one.out, /assert/);
  equal(one.err, "Removed 1 call, kept 0\n");
  const { err } = await succeeds(
    p.falsework("strip", "src", "--out", "src/dist"),
  );
  match(
    err,
    /warning: src\/deep\/kept\.ts:3:1: assert\(…\) stays: `\+\+i` has a side effect\nRemoved 1 call, kept 1/,
  );
  await succeeds(p.falsework("strip", "src", "--out", "src/dist"));
  equal(existsSync(p.path("src/dist/dist")), false);
  match(
    (await succeeds(p.deno("run", "src/dist/main.ts"))).out,
    /^0 7 main.ts:7:/,
  );
  equal(p.read("src/main.ts"), MAIN);
  match(
    (await succeeds(p.falsework("strip", "src/dist/main.ts"))).err,
    /nothing to strip/,
  );
});

Deno.test("strip refuses bad input, and leaves sources and earlier output alone", async () => {
  using p = project({ "src/a.ts": `${HEAD}assert(1);`, "out/a.ts": "earlier" });
  const rows = [
    [`${HEAD}\nlet = = 1`, /src\/z\.ts:3:7: /],
    [
      Buffer.from(`${HEAD}assert(1); "café"`, "latin1"),
      /src\/z\.ts:2: this line is not UTF-8/,
    ],
    [
      Buffer.from(`${HEAD}assert(1)`, "utf16le"),
      /src\/z\.ts:1: this line is not UTF-8/,
    ],
    [HEAD + "[".repeat(100_000), /src\/z\.ts: it is nested too deeply/],
    [" ".repeat(50_000_001), /src\/z\.ts: .* 50 MB/],
  ];
  for (const [source, says] of rows) {
    p.write({ "src/z.ts": source });
    doesNotMatch(
      (await fails(p.falsework("strip", "src", "--out", "out"), says)).err,
      /\n\s+at /,
    );
    equal(p.read("out/a.ts"), "earlier");
  }
  await fails(
    p.falsework("strip", "src", "--out", "src"),
    /would overwrite the sources/,
  );
  await fails(
    p.falsework("strip", "src/a.ts", "--out", "src"),
    /would overwrite the sources/,
  );
  await fails(p.falsework("strip", "src"), /needs --out/);
  await fails(
    p.falsework("strip", "nope.ts"),
    /nope\.ts: there is no such file/,
  );
});

Deno.test("run --release strips, and keeps positions, paths and permissions", async () => {
  using p = project({
    "main.ts": MAIN,
    "data.json": { n: 7 },
    "broken.ts": `${HEAD}let = = 1`,
    "plugin.ts": `${HEAD}assert(1);`,
    "load.ts":
      `${HEAD}assert(1); await import(new URL(Deno.args[0], import.meta.url).href);`,
  });
  const run = async (...args) =>
    (await succeeds(p.falsework("run", "--release", ...args))).out;
  equal(await run("main.ts"), "0 7 main.ts:7:31 true\n");
  equal(await run("--no-strip", "main.ts"), "1 7 main.ts:7:31 true\n");
  p.write({ "main.ts": MAIN.replace("data.n", "-data.n") });
  match(await run("main.ts"), /^0 -7/);
  await fails(
    p.falsework("run", "--release", "load.ts", "plugin.ts"),
    /Requires read access/,
  );
  await run("-R", "load.ts", "plugin.ts");
  await fails(
    p.falsework("run", "--release", "broken.ts"),
    /broken\.ts:2:7/,
  );
});

Deno.test("a stripped run is transpiled with the options of each workspace member", async () => {
  const view = (factory) =>
    `${HEAD}const ${factory} = () => "${factory}"; assert(GONE); console.log(<a />);`;
  using p = project({
    "main.tsx": `import "./member/view.tsx"; import "./plain.js"; ${
      view("root")
    }`,
    "plain.js": `${HEAD}assert(GONE);`,
    "member/deno.json": { compilerOptions: { jsxFactory: "member" } },
    "member/view.tsx": view("member"),
  });
  p.write({
    "deno.json": {
      ...JSON.parse(p.read("deno.json")),
      workspace: ["member"],
      compilerOptions: { jsxFactory: "root" },
    },
  });
  equal(
    (await succeeds(p.falsework("run", "--release", "main.tsx"))).out,
    "member\nroot\n",
  );
});

Deno.test("test --both runs debug, then stripped, and fails if either does", async () => {
  const test = (check) =>
    `${HEAD}import { ok } from "node:assert"; import { twice } from "./twice.ts";
     Deno.test("t", () => { let n = 0; const count = () => ++n; assert(count()); console.log("count", n, twice(1)); ok(${check}); });`;
  using p = project({
    "a_test.ts": test("n < 2"),
    "twice.ts":
      `import ok from "node:assert"; export const twice = (n: number) => { ok(n > 0); return n * 2 }`,
  });
  deepEqual(
    (await succeeds(p.falsework("test", "--both", "--no-check"))).out.match(
      /count \d/g,
    ),
    ["count 1", "count 0"],
  );
  for (const check of ["n === 0", "n === 1"]) {
    p.write({ "a_test.ts": test(check) });
    await fails(
      p.falsework("test", "--both", "--no-check", "--also", "node:assert"),
      /1 passed[^]*1 failed|1 failed[^]*1 passed/,
    );
  }
  await fails(p.falsework("test", "--both", "--debug"), /not both/);
});

Deno.test("bench strips, with --also", async () => {
  using p = project({
    "work.ts":
      `import ok from "node:assert"; export function work() { ok(Date.now() < 0); }`,
    "a_bench.ts":
      `import { work } from "./work.ts"; work(); console.log("went on");`,
  });
  match(
    (await succeeds(
      p.falsework("bench", "--no-check", "--also", "node:assert"),
    )).out,
    /went on/,
  );
  await fails(p.falsework("bench", "--no-check"), /AssertionError/);
});

Deno.test("a name in --also that nothing imports is warned of", async () => {
  using p = project({
    "main.ts": `import ok from "node:assert"; ok(Date.now());
${HEAD}try { assert(ok) } catch {}`,
  });
  const also = ["--also", "node:asert,node:assert"];
  for (
    const command of [["strip"], ["run", "--release"], ["run", "--release"]]
  ) {
    const { err } = await succeeds(p.falsework(...command, ...also, "main.ts"));
    match(err, /warning: --also names node:asert, but nothing imports it/);
    doesNotMatch(err, /names node:assert|kept [^0]/);
    match(err, /assert\(…\) is removed: the program catches its failure/);
  }
});

Deno.test("under the hook, every other kind of import loads as before", async () => {
  using p = project({
    "main.ts":
      `${HEAD}import text from "./other.ts" with { type: "text" }; import * as wasm from "./empty.wasm"; import old from "./old.cjs";
      assert(1); new Worker(import.meta.resolve("./other.ts"), { type: "module" }); console.log(text.includes("assert(1)"), Object.keys(wasm), old);`,
    "other.ts": `${HEAD}assert(1); self.close();`,
    "empty.wasm": new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]),
    "old.cjs": "module.exports = 5",
  });
  for (const mode of ["--debug", "--release"]) {
    equal(
      (await succeeds(
        p.falsework("run", mode, "-R", "--unstable-raw-imports", "main.ts"),
      )).out,
      "true [] 5\n",
    );
  }
});

Deno.test("under the hook, require, doc tests and the program's own hooks work as before", async () => {
  using p = project({
    "main.ts":
      `${HEAD}import { createRequire, registerHooks } from "node:module"; import { parseSync } from "npm:oxc-parser@^0.162.0";
      assert(1);
      console.log(createRequire(import.meta.url)("./data.json").n, parseSync("a.js", "").errors);
      registerHooks({ load(url, context, next) { const loaded = next(url, context); return { ...loaded, source: String(loaded.source).replace("old", "new") }; } });
      await import(import.meta.resolve("./late.js"));`,
    "data.json": { n: 7 },
    "late.js": `console.log("old")`,
    "doc.ts":
      `${HEAD}/**\n * \`\`\`ts\n * throw new Error("from the example");\n * \`\`\`\n */\nexport function f() { assert(1); }`,
  });
  for (const mode of ["--debug", "--release"]) {
    equal(
      (await succeeds(p.falsework("run", mode, "-A", "main.ts"))).out,
      "7 []\nnew\n",
    );
    await fails(
      p.falsework("test", mode, "--doc", "doc.ts"),
      /Error: from the example/,
    );
  }
});

Deno.test("a JSX factory that only a check spells keeps its import", async () => {
  using p = project({
    "main.tsx":
      `${HEAD}import { m } from "./m.ts"; assert(m); console.log(<a />);`,
    "m.ts": `export const m = (tag: string) => tag;`,
  });
  p.write({
    "deno.json": {
      ...JSON.parse(p.read("deno.json")),
      compilerOptions: { jsxFactory: "m" },
    },
  });
  equal(
    (await succeeds(p.falsework("run", "--release", "main.tsx"))).out,
    "a\n",
  );
});

Deno.test("a release run warns of tests whose own checks are off", async () => {
  using p = project({
    "a_test.ts": `${HEAD}Deno.test("t", () => assert(Date.now() < 0));`,
  });
  using inFolder = project({ "__tests__/b.ts": p.read("a_test.ts") });
  for (const [it, name] of [[p, "a_test.ts"], [inFolder, "__tests__/b.ts"]]) {
    match(
      (await succeeds(it.falsework("test", "--release"))).err,
      new RegExp(`warning: ${name}: debug checks in a test are off`),
    );
  }
  p.write({
    "a_test.ts": p.read("a_test.ts").replace("/assert", "/assert/always"),
  });
  p.write({
    "deno.json": {
      imports: { "@falsework/assert/always": `${ROOT_URL}always.ts` },
    },
  });
  doesNotMatch(
    (await fails(p.falsework("test", "--release"), /AssertionError/)).err,
    /warning/,
  );
});

Deno.test("under the hook, every built-in module and every scheme loads", async () => {
  using p = project({
    "main.ts":
      `${HEAD}import { builtinModules, createRequire } from "node:module"; import { isMainThread } from "node:worker_threads";
      assert(isMainThread);
      const blob = URL.createObjectURL(new Blob(["export const a = 1"], { type: "text/javascript" }));
      for (const url of [...builtinModules.map((name) => name.replace(/^(node:)?/, "node:")), blob, "data:text/typescript,export let b: 1"]) {
        console.log(url.slice(0, 5) === "blob:" || url, await import(url).then((m) => Object.keys(m).length, (error) => error.name));
      }
      console.log(typeof createRequire(import.meta.url)("node:worker_threads").Worker);`,
  });
  const plain =
    (await succeeds(p.falsework("run", "--no-explain", "-A", "main.ts"))).out;
  match(plain, /node:zlib \d+[^]*true 1\n.* 1\nfunction/);
  equal((await succeeds(p.falsework("run", "-A", "main.ts"))).out, plain);
});

Deno.test("strip --out deletes its own stale copies, and nothing else", async () => {
  const source = `${HEAD}assert(GONE); console.log("ran");`;
  using p = project({
    "src/100%.ts": `import "./b%2520c.ts"; ${source}`,
    "src/b%20c.ts": source,
    "src/old/gone.ts": source,
    "src/edited.ts": source,
    "src/turns": "a file",
    "lib/other.ts":
      `import { DEBUG } from "@falsework/assert"; if (DEBUG) GONE;`,
    "out/mine.txt": "mine",
  });
  const strip = (path) => p.falsework("strip", path, "--out", "out");
  equal((await succeeds(strip("src"))).err, "Removed 4 calls, kept 0\n");
  equal((await succeeds(strip("lib"))).err, "Removed 0 calls, kept 0\n");
  for (const path of ["old", "edited.ts", "turns"]) {
    Deno.removeSync(p.path(`src/${path}`), { recursive: true });
  }
  p.write({ "out/edited.ts": "edited", "src/turns/a.txt": "a folder" });
  match(
    (await succeeds(strip("src"))).err,
    /out\/edited\.ts: .* edited, so it stays/,
  );
  deepEqual(
    [...Deno.readDirSync(p.path("out"))].map(({ name }) => name).sort(),
    [
      ".falsework-strip.json",
      "100%.ts",
      "b%20c.ts",
      "edited.ts",
      "mine.txt",
      "other.ts",
      "turns",
    ],
  );
  equal((await succeeds(p.deno("run", "out/100%.ts"))).out, "ran\nran\n");

  p.write({ "src/mine.txt/a.txt": "", "src/a.txt": "" });
  await fails(strip("src"), /out\/mine\.txt: this is in the way/);
  equal(existsSync(p.path("out/a.txt")), false);
  p.write({ "out/.falsework-strip.json": "[1" });
  await fails(strip("src"), /falsework-strip\.json: .* damaged/);
});

Deno.test("strip tells of a broken source even if it has no checks, but takes sloppy CommonJS", async () => {
  using p = project({
    "src/old.js": "with (Math) var await = 010; return;",
    "src/50%.ts": "let = = 1",
  });
  await fails(
    p.falsework("strip", "src/50%.ts", "--out", "out"),
    /src\/50%\.ts:1:7: /,
  );
  equal(existsSync(p.path("out")), false);
  match(
    (await succeeds(p.falsework("strip", "src", "--out", "out"))).err,
    /^warning: src\/50%\.ts:1:7: .*copied as it is/,
  );
  await succeeds(p.falsework("strip", "src/old.js"));
});
