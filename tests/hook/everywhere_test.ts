import { deepEqual, doesNotMatch, equal, match } from "../support/assert.ts";
import { fails, succeeds } from "../support/process.ts";
import {
  falsework,
  HEAD,
  IMPORTS,
  probe,
  project,
  started,
} from "../support/project.ts";

const BUILDS = [["--debug", "explained"], ["--release", "stripped"]];
const lines = (text) => text.trim().split("\n");

Deno.test("Workers, threads and imports with a query get the build", async () => {
  using p = project({
    "main.ts":
      `import { Worker as Thread } from "node:worker_threads"; import { once } from "node:events";
      await import("./a.ts?v=1");
      const worker = new Worker(new URL("./deep/worker.ts", import.meta.url), { type: "module" });
      for (const n of [1, 2]) worker.postMessage(n);
      await new Promise((resolve) => worker.onmessage = resolve);
      const thread = new Thread(new URL("./thread.ts", import.meta.url), { workerData: 5 });
      thread.postMessage(6);
      console.log(await once(thread, "message"), await once(thread, "exit"));`,
    "a.ts": probe("query"),
    "deep/worker.ts": `${probe("worker")}
      const got = [(await new Promise((resolve) => self.onmessage = resolve)).data];
      console.log(import.meta.main, location.href === import.meta.url, new Error().stack.match(/\\w+.ts:\\d+:\\d+/)[0], got);
      new Worker(import.meta.resolve("./inner.js"), { type: "module" }).onmessage = () => { self.postMessage(0); self.close(); };`,
    "deep/inner.js": `${probe("inner")} self.postMessage(0); self.close();`,
    "thread.ts": `${
      probe("thread")
    } import { parentPort, workerData } from "node:worker_threads";
      parentPort.once("message", (n) => parentPort.postMessage(n + workerData));`,
  });
  const plain = (await succeeds(p.deno("run", "-R", "main.ts"))).out;
  match(plain, /true true worker.ts:11:\d+ \[ 1 \][^]*\[ 11 \] \[ 0 \]/);
  for (const [flag, build] of BUILDS) {
    const { out, err } = await succeeds(
      p.falsework("run", flag, "-R", "main.ts"),
    );
    deepEqual([out, err], [plain.replaceAll("release", build), ""]);
  }
});

Deno.test("a Worker has the permissions and the errors that it would have", async () => {
  using p = project({
    "main.ts":
      `const worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module", deno: { permissions: "none" } });
      worker.onerror = (event) => { event.preventDefault(); console.log(event.message.match(/thrown|Requires read/)[0]); };`,
    "worker.ts": `${HEAD}import "./dep.ts"; assert(1);
      await import("./secret" + ".ts".trim()).catch((error) => console.log(error.message.slice(0, 20)));
      throw new Error("thrown");`,
    "dep.ts": `${HEAD}assert(1); console.log("dep");`,
    "secret.ts": `${HEAD}assert(1); console.log("secret");`,
  });
  for (const permissions of [["-R"], [], ["-R=worker.ts"]]) {
    const args = [
      "run",
      "--unstable-worker-options",
      ...permissions,
      "main.ts",
    ];
    const [plain, ours] = [await p.deno(...args), await p.falsework(...args)];
    deepEqual([ours.code, ours.out], [plain.code, plain.out], ours.all);
    doesNotMatch(ours.out, /secret/);
  }
});

Deno.test("the program has no permission but those given, and Deno's own errors are not hidden", async () => {
  using p = project({
    "main.ts":
      `${HEAD}assert(1); console.log(["read", "write", "net", "env", "run", "sys", "ffi"].map((name) => Deno.permissions.querySync({ name }).state).join());`,
    "typed.ts": `${HEAD}assert(1); const n: string = 1; console.log("ran", n);`,
    "locked.ts": `${HEAD}import "npm:dequal@2.0.3"; assert(1);`,
    "deno.lock": { version: "5" },
  });
  equal(
    (await succeeds(p.falsework("run", "main.ts"))).out,
    (await p.deno("run", "main.ts")).out,
  );
  doesNotMatch(
    (await fails(p.falsework("run", "--check", "typed.ts"), /TS2322/)).out,
    /ran/,
  );
  await fails(
    p.falsework("run", "--frozen", "locked.ts"),
    /lockfile is out of date/,
  );
});

Deno.test("the file on disk runs, even when the program writes it", async () => {
  const writing = (name, specifier) =>
    `Deno.writeTextFileSync("${name}", Deno.args[0]); await import(${specifier});`;
  using p = project({
    "literal.ts": writing("g.ts", `"./g.ts"`),
    "computed.ts": writing("h.ts", `"./h.ts?" + Date.now()`),
    "dep.ts": probe("dep"),
  });
  for (const entry of ["literal.ts", "computed.ts"]) {
    const run = (text, ...flags) =>
      succeeds(p.falsework("run", ...flags, entry, text));
    for (const word of ["one", "two"]) {
      equal((await run(probe(word), "-A")).all, `${word} explained\n`);
    }
    equal(
      (await run(`import "./dep.ts"; console.log("plain" as string);`, "-A"))
        .out,
      "dep explained\nplain\n",
    );
    const thrower =
      `${HEAD}assert(1 as number); import "npm:dequal@2.0.3";\n\ntype A = 1; console.log(new Error().stack.match(/:\\d+:\\d+/)[0]);`;
    equal((await run(thrower, "-A")).out, ":4:25\n");
    const { out, err } = await run(probe("six"), "-RW");
    equal(out, "six debug\n");
    match(
      err,
      /^falsework: .*[gh]\.ts was not known at the start, so it is not explained.*\n$/,
    );
  }
});

Deno.test("a source that only a package imports gets the build and its variants", async () => {
  using p = project({
    "main.ts":
      `import load from "loader"; await load(import.meta.dirname + "/routes/a.ts");`,
    "package.json": { type: "module", dependencies: { loader: "1" } },
    "node_modules/loader/package.json": {
      name: "loader",
      version: "1.0.0",
      type: "module",
      main: "index.js",
    },
    "node_modules/loader/index.js": `export default (path) => import(path);`,
    "routes/a.ts": `import "./b.ts"; ${probe("route")}`,
    "routes/b.ts": `console.log("base")`,
    "routes/b.pro.ts": `console.log("pro")`,
  });
  for (const _ of [1, 2]) {
    equal(
      (await succeeds(p.falsework("run", "--tags=pro", "-A", "main.ts"))).all,
      "pro\nroute explained\n",
    );
  }
});

Deno.test("a child process gets the build, or the user is told", async () => {
  using p = project({
    "main.ts":
      `import { fork, spawnSync } from "node:child_process"; import { once } from "node:events";
      const [message] = await once(fork("./child.ts", ["fork"]), "message"); console.log(message);
      await new Deno.Command(Deno.execPath(), { args: ["run", "child.ts"] }).spawn().status;
      spawnSync(process.execPath, ["run", "child.ts"], { stdio: "inherit" });
      await new Deno.Command(Deno.execPath(), { args: ["run", "other/main.ts"] }).spawn().status;
      await new Deno.Command(Deno.execPath(), { args: ["--version"] }).output();`,
    "child.ts": `${
      probe("child")
    } process.send?.("sent", () => process.disconnect());`,
    "package.json": { type: "module" },
    "other/deno.json": { imports: { own: "./own.ts" } },
    "other/main.ts": `import "own";`,
    "other/own.ts": `console.log("own")`,
  });
  for (const [flag, build] of BUILDS) {
    const { out, err } = await succeeds(
      p.falsework("run", flag, "-A", "main.ts"),
    );
    deepEqual(lines(out), [
      `child ${build}`,
      "sent",
      `child ${build}`,
      `child ${build}`,
      "own",
    ]);
    match(
      err,
      /^falsework: the child process other.main\.ts is not in this \w+ build.*\n$/,
    );
  }
  p.write({ "package.json": {} });
  match(
    (await succeeds(p.falsework("run", "-A", "main.ts"))).all,
    /^child debug[^]*in a forked child.*child\.ts is not explained/,
  );
});

Deno.test("modules that Deno may take for CommonJS are named", async () => {
  using p = project({
    "main.ts": probe("a"),
    "package.json": { type: "commonjs" },
  });
  const { out, err } = await succeeds(p.falsework("run", "main.ts"));
  equal(out, "a debug\n");
  match(
    err,
    /^falsework: main\.ts may be CommonJS to Deno, and so not explained/,
  );
});

Deno.test("CommonJS is told from an ES module by its syntax, not by its comments or strings", async () => {
  const script = (label, text) =>
    `const { assert } = require("../checks.mjs");\n${text}\n${
      probe(label).replace(HEAD, "")
    } module.exports = 1;`;
  using p = project({
    "main.ts": `import { createRequire } from "node:module";
      const require = createRequire(import.meta.url);
      require("./old/a.js"); require("./old/b.js"); require("./old/c.js"); require("./d.js");`,
    "checks.mjs": `export { assert } from "@falsework/assert";`,
    "old/package.json": { type: "commonjs" },
    "old/a.js": script("a", "/*\nexport the thing\n*/"),
    "old/b.js": script("b", "const text = `\nimport x from 'y';`;"),
    "old/c.js": `#!/usr/bin/env node\n${script("c", "// no import.meta here")}`,
    "d.js": `/* a module */ ${probe("d")}`,
  });
  for (const [flag, build] of BUILDS) {
    const { all } = await succeeds(p.falsework("run", flag, "-A", "main.ts"));
    deepEqual(lines(all), [..."abcd"].map((label) => `${label} ${build}`));
  }
});

Deno.test("a child with a log level gets the build, and a task or a Worker that is out of reach says so", async () => {
  using p = project({
    "main.ts": `import { Worker } from "node:worker_threads";
      for (const flag of ["-L", "--log-level"]) {
        await new Deno.Command(Deno.execPath(), { args: [flag, "info", "run", "child.ts"] }).spawn().status;
      }
      new Worker("0", { eval: true }); new Worker("./old.cjs");
      await new Deno.Command(Deno.execPath(), { args: ["task", "none", "child.ts"] }).output();`,
    "old.cjs": "",
    "child.ts": probe("child"),
  });
  const { out, err } = await succeeds(p.falsework("run", "-A", "main.ts"));
  equal(out, "child explained\nchild explained\n");
  match(err, /^falsework: what a Worker with `eval` imports is not explained/);
  match(err, /the Worker .*old\.cjs is CommonJS, so it is not explained/);
  match(err, /the child process deno task is not in this debug build/);
});

Deno.test("coverage says what it lacks, and counts the user's files alone", async () => {
  using p = project({
    "a.ts": probe("a"),
    "a_test.ts": `import "./a.ts"; Deno.test("t", () => {});`,
  });
  const { out, err } = await succeeds(
    p.falsework("test", "--no-check", "--coverage=out"),
  );
  match(out, /a debug[^]*a\.ts +\|/);
  equal(
    err.match(/falsework: .*/g).join(),
    "falsework: coverage counts in the sources as they are written, so checks are on, but not explained",
  );
  doesNotMatch((await succeeds(p.deno("coverage", "out"))).all, /hook|table/);
});

Deno.test("tests and benchmarks are found as Deno finds them", async () => {
  using p = project({
    "a/x_test.ts": probe("x"),
    "a/__tests__/y.ts": probe("y"),
    "b/z.test.js": probe("z"),
    "b/w_bench.ts": probe("w"),
    "broken/v_test.ts": `import "./missing.ts";`,
  });
  const seen = async (...args) => {
    const { out, err } = await succeeds(p.falsework(...args, "--no-check"));
    doesNotMatch(err, /falsework/);
    return out.match(/^\w \w+$/gm).sort().join();
  };
  equal(
    await seen("test", "--ignore=broken"),
    "x explained,y explained,z explained",
  );
  equal(await seen("test", "b/*.test.js"), "z explained");
  equal(await seen("bench"), "w stripped");
});

Deno.test("serve runs a server in the debug build", async () => {
  using p = project({
    "main.ts": `export default { fetch() { ${
      probe("served").replace(HEAD, "")
    } return new Response([Deno.args, isMain, Deno.mainModule === import.meta.url].join()); } }; const isMain = import.meta.main;\n${HEAD}`,
  });
  await using server = started([
    "serve",
    "--host",
    "127.0.0.1",
    "--port",
    "0",
    "main.ts",
    "--port",
  ], p.dir);
  const [url] = (await server.until(/Listening on \S+\s/)).match(/http:\S+/);
  equal(await (await fetch(url)).text(), "--port,true,true");
  await server.until(/served explained/);
});

Deno.test("bundle strips by default, and its map names the real files", async () => {
  using p = project({
    "src/main.ts": `import "./a.ts";`,
    "src/a.ts": probe("a"),
    "dist/keep.txt": "kept",
  });
  const ran = async (file) => (await succeeds(p.deno("run", file))).out;
  const { err } = await succeeds(
    p.falsework(
      "bundle",
      "--sourcemap=linked",
      "-o",
      "dist/app.js",
      "src/main.ts",
    ),
  );
  match(err, /^Removed 1 call, kept 0\nWrote dist.app\.js \(release/);
  equal(await ran("dist/app.js"), "a stripped\n");
  deepEqual(JSON.parse(p.read("dist/app.js.map")).sources, ["../src/a.ts"]);
  await succeeds(p.falsework("verify", "dist/app.js"));

  await succeeds(
    p.falsework("bundle", "--debug", "--outdir", "out", "src/main.ts"),
  );
  equal(await ran("out/main.js"), "a explained\n");
  p.write({
    "piped.js":
      (await succeeds(p.falsework("bundle", "--no-strip", "src/main.ts"))).out,
  });
  equal(await ran("piped.js"), "a release\n");
  await fails(
    p.falsework("bundle", "-o", "src/a.ts", "src/main.ts"),
    /would overwrite this source/,
  );
  equal(p.read("src/a.ts"), probe("a"));
});

Deno.test("a require without an extension is prepared, with no permission to run Deno", async () => {
  const script = (label, checks, more = "") =>
    `const { assert } = require("${checks}"); ${more}\n${
      probe(label).replace(HEAD, "")
    }`;
  using p = project({
    "main.js":
      `require("./lib"); require("./pkg/"); require("./data"); try { require("./gone"); } catch {}`,
    "package.json": { type: "commonjs" },
    "checks.mjs": `export { assert } from "@falsework/assert";`,
    "lib/index.js": script("index", "../checks.mjs", `require("./a.b");`),
    "lib/a.b.js": script("dotted", "../checks.mjs"),
    "pkg/package.json": { type: "commonjs", main: "start" },
    "pkg/start.js": script("main", "../checks.mjs"),
    "data.json": {},
  });
  for (const [flag, build] of BUILDS) {
    const { all } = await succeeds(p.falsework("run", flag, "-R", "main.js"));
    deepEqual(
      lines(all),
      ["dotted", "index", "main"].map((label) => `${label} ${build}`),
    );
  }
  p.write({ "lib.js": script("nearer", "./checks.mjs") });
  match(
    (await succeeds(p.falsework("run", "-R", "main.js"))).all,
    /^nearer explained\nmain explained\n$/,
  );
});

Deno.test("modules that come too late get one warning, whose advice works when deno is a link", async () => {
  using p = project({
    "main.ts": `for (const name of ["a", "b"]) {
      const file = name + Deno.pid + ".ts";
      Deno.writeTextFileSync(file, Deno.args[0]); await import("./" + file); Deno.removeSync(file);
    }`,
    "bin/keep": "",
  });
  Deno.symlinkSync(Deno.execPath(), p.path("bin/deno"));
  const run = (...flags) =>
    succeeds(
      falsework(["run", "-RW", ...flags, "main.ts", probe("late")], p.dir, {
        PATH: p.path("bin"),
      }),
    );
  const { out, err } = await run();
  deepEqual([out, lines(err).length], ["late debug\nlate debug\n", 1]);
  for (const flag of [err.match(/--allow-run=\S+/)[0], "--allow-run=deno"]) {
    equal((await run(flag)).all, "late explained\nlate explained\n");
  }
});

Deno.test("react-jsxdev names the real file", async () => {
  const page = `${HEAD}assert(1 as number);\nconsole.log((<a />).fileName);`;
  using p = project({
    "deno.json": {
      compilerOptions: { jsx: "react-jsxdev", jsxImportSource: "ui" },
      imports: { ...IMPORTS, "ui/jsx-dev-runtime": "./ui.js" },
    },
    "ui.js": `export const jsxDEV = (...args) => args[4];`,
    "main.tsx": `import "./é $&/[id]^.tsx"; import "./old.jsx"; ${page}`,
    "é $&/[id]^.tsx": page,
    "old.jsx": page.replace(" as number", ""),
  });
  const plain = (await succeeds(p.deno("run", "main.tsx"))).out;
  for (const [flag] of BUILDS) {
    equal((await succeeds(p.falsework("run", flag, "main.tsx"))).all, plain);
  }
});
