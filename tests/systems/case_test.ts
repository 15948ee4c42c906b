// A disk that ignores case, as those of macOS and Windows do.

import { deepEqual, doesNotMatch, equal, match } from "../support/assert.ts";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import {
  whereCaseIsIgnored,
  withBothKindsOfDisk,
  withCompileWhereCaseIsIgnored,
} from "../support/needs.ts";
import { fails, folder, succeeds } from "../support/process.ts";
import {
  falsework,
  HEAD,
  IMPORTS,
  probe,
  project,
} from "../support/project.ts";
import { fc } from "../support/random.ts";

const TELLS_CASE = "/var/tmp";
const NAMES = ["a.ts", "A.tsx", "a.mts", "util.ts", "Café.ts", "plain.js"];
const FOLDERS = ["", "Utils/", "Utils/deep/", "Été/", "lib/"];
const SPELLINGS = [
  (path) => path.toLowerCase(),
  (path) => path.replace(/^[^]*\./, (stem) => stem.toUpperCase()),
  (path) => path.normalize("NFD"),
  (path) => path,
];

/** Projects as lists of imports: a file, and how the import spells it. */
const PROJECTS = [
  // Two names with one stem end a batch, so the folder is a link by the time that it is written to.
  [["a.ts"], ["a.tsx"], ["Utils/util.ts", "utils/util.ts"], ["b.ts", "B.ts"]],
  ...fc.sample(
    fc.array(
      fc.tuple(
        ...[FOLDERS, NAMES, SPELLINGS].map((all) => fc.constantFrom(...all)),
      ).map(([at, name, spell]) => [at + name, spell(at + name)]),
      { minLength: 8, maxLength: 14 },
    ),
    { seed: 27, numRuns: 3 },
  ),
];

function sourcesOf(imports) {
  // The label is new each time, so that no cache spares a run its disk view.
  const salt = `// ${crypto.randomUUID()}\n`;
  return {
    "deno.json": { imports: IMPORTS },
    ...Object.fromEntries(imports.map(([file]) => [
      `src/${file}`,
      `${HEAD}${salt}let seen = "stripped";
      try { assert(!seen.includes("stripped"), "planted"); }
      catch (error) { if (!String(error).includes("planted")) throw error; seen = /seen +=>/.test(String(error)) ? "explained" : "debug"; }
      console.log(${JSON.stringify(file)}, seen);`,
    ])),
    "src/main.ts": imports.map(([file, spelt = file]) => `import "./${spelt}";`)
      .join("\n"),
    "src/main_test.ts": `import "./MAIN.ts"; Deno.test("loads", () => {});`,
  };
}

function contentsOf(dir) {
  return readdirSync(dir, { recursive: true }).sort()
    .filter((name) => statSync(join(dir, name)).isFile())
    .map((name) => [name, readFileSync(join(dir, name), "utf8")]);
}

async function tryEveryCommand(imports, env = {}) {
  using p = folder(sourcesOf(imports));
  const before = contentsOf(p.path("src"));
  const files = new Set(imports.map(([file]) => file));
  async function ours(...args) {
    const result = await succeeds(falsework(args, p.dir, env));
    deepEqual(contentsOf(p.path("src")), before, `${args}`);
    return result;
  }
  // Deno runs a file once for each spelling.
  const modules = new Map(
    imports.map(([file, spelt]) => [spelt ?? file, file]),
  );
  const printed = (build) =>
    [...modules.values()].map((file) => `${file} ${build}\n`).join("");
  const removed = new RegExp(`Removed ${files.size} calls`);

  equal((await ours("run", "src/main.ts")).out, printed("explained"));
  equal(
    (await ours("run", "--release", "SRC/Main.ts")).out,
    printed("stripped"),
  );
  doesNotMatch(
    (await ours("test", "--no-check", "Src")).out,
    / (debug|stripped)\n/,
  );
  match(
    (await ours("compile", "--no-check", "src/main.ts", "-o", "app.exe")).all,
    removed,
  );
  match((await ours("bundle", "src/main.ts", "-o", "app.js")).all, removed);
  match((await ours("strip", "SRC", "--out", "out")).all, removed);
  for (const output of ["app.exe", "app.js"]) {
    doesNotMatch(p.read(output), /"planted"\);/);
    match(p.read(output), /stripped/);
  }
  await ours("verify", "app.exe", "app.js", "out");
}

withCompileWhereCaseIsIgnored.test("with imports in the wrong case, no command changes a source or ships a check", async () => {
  for (const imports of PROJECTS) await tryEveryCommand(imports);
});

withBothKindsOfDisk.test("so it is when only the temporary folder tells case apart, as under WSL", async () => {
  await tryEveryCommand(PROJECTS[1], { TMPDIR: TELLS_CASE });
});

withBothKindsOfDisk.test("two files that the other disk would take for one are refused", async () => {
  using p = folder({
    "deno.json": { imports: IMPORTS },
    "src/main.ts": `import "./a.ts"; import "./A.ts";`,
    "src/a.ts": probe(crypto.randomUUID()),
    "src/A.ts": probe(crypto.randomUUID()),
  }, TELLS_CASE);
  using out = folder();
  for (
    const args of [
      ["run", "--release", "src/main.ts"],
      ["compile", "--no-check", "src/main.ts", "-o", "app"],
      ["strip", "src", "--out", out.dir],
    ]
  ) {
    await fails(
      falsework(args, p.dir),
      /src\/a\.ts and src\/a\.ts would be one file/i,
    );
  }
});

whereCaseIsIgnored.test("an output in another case does not overwrite a source", async () => {
  const source = `${HEAD}assert(1);`;
  using p = project({ "src/lib/a.ts": source, "src/b.js": source });
  for (
    const args of [
      ["strip", "src", "--out", "SRC"],
      ["strip", "src/b.js", "--out", "Src"],
      ["strip", "src/LIB/A.ts", "--out", "src/lib"],
      ["bundle", "src/b.js", "-o", "SRC/B.js"],
      ["bundle", "src/B.js", "--outdir", "Src"],
    ]
  ) await fails(p.falsework(...args), /would overwrite/);
  deepEqual([p.read("src/lib/a.ts"), p.read("src/b.js")], [source, source]);

  // The output is no input, however it is spelt.
  for (const out of ["src/out", "SRC/Out"]) {
    await succeeds(p.falsework("strip", "src", "--out", out));
  }
  deepEqual(readdirSync(p.path("src/out")).sort(), [
    ".falsework-strip.json",
    "b.js",
    "lib",
  ]);
});

whereCaseIsIgnored.test("a variant, an edit and a report follow the file, not the import's spelling", async () => {
  using p = project({
    "main.ts": `import "./LIB/Plan.ts";`,
    "lib/plan.ts": `console.log("one");`,
  });
  const printed = async () => (await p.falsework("run", "main.ts")).all;
  equal(await printed(), "one\n");
  p.write({ "lib/plan.ts": `console.log("two");` });
  equal(await printed(), "two\n");
  p.write({ "lib/plan.debug.ts": `import "./PLAN.ts"; console.log("debug");` });
  equal(await printed(), "two\ndebug\n");
  match(
    (await p.falsework("status", "main.ts")).out,
    /lib\/plan\.ts -> lib\/plan\.debug\.ts/,
  );
  p.write({ "lib/plan.ts": `${HEAD}const n = 1;\nassert(n > 1);` });
  match(await printed(), /assert\(n > 1\) +lib\/plan\.ts:3:1\n +n +=> 1/);
});

whereCaseIsIgnored.test("the audit counts a file once, with the runs of all its spellings", async () => {
  using p = project({
    "main.ts": `${HEAD}import "./Lib/A.ts"; import "./lib/a.ts"; assert(1);`,
    "lib/a.ts":
      `${HEAD}let n = 0; function next() { return ++n; }\nassert(next());`,
  });
  const { all } = await fails(
    p.falsework("run", "--audit", "-A", "MAIN.ts"),
    /audited 2 calls, of which 2 ran/,
  );
  equal(all.match(/changed state +lib\/a\.ts:3/g).length, 1, all);
});
