import { deepEqual, equal, match, ok } from "../support/assert.ts";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import {
  withCompile,
  withCompileOnUnix,
  withRealBase,
} from "../support/needs.ts";
import {
  COMPILE_ENV,
  deno,
  fails,
  folder,
  REAL_BASE,
  run,
  succeeds,
  WINDOWS,
} from "../support/process.ts";
import { CLI, copyPackage, falsework, project } from "../support/project.ts";
import { startRegistry } from "../support/registry.ts";

const HEAD = `import { assert } from "@falsework/assert";\n`;
const checked = (code) => `${HEAD}assert(Date.now() > 0, "PLANTED");\n${code}`;
const { test } = withCompile;
const treeOf = (payload) =>
  [...payload.matchAll(/"n":"([^"]+)"/g)].map(([, name]) => name).sort();

test("a binary holds what `deno compile` embeds of the program without checks", async (t) => {
  const files = (check) => ({
    "src/main.ts": check(
      `import data from "./data.json" with { type: "json" }; import { dequal } from "npm:dequal@^2.0.3";
      const { lazy } = await import("./lazy.ts"), { word } = await import(\`./words/\${"en"}.ts\`);
      const worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
      worker.onmessage = (event) => {
        console.log(dequal(data, { n: 1 }), lazy, word, event.data, Deno.readTextFileSync(import.meta.dirname + "/../assets/a.txt"), Deno.args[0]);
        worker.terminate();
      };`,
    ),
    "src/data.json": { n: 1 },
    "src/lazy.ts": check("export const lazy = 2;"),
    "src/words/en.ts": check("export const word = 3;"),
    "src/worker.ts": check("(self as unknown as Worker).postMessage(4);"),
    "assets/a.txt": "ASSET",
    "assets/plugin.ts": check("export {};"),
    "unused.ts": "IDLE",
  });
  for (const nodeModulesDir of ["none", "auto"]) {
    using p = project(files(checked));
    using plain = folder({
      "deno.json": { nodeModulesDir },
      ...files((code) => code),
    });
    p.write({
      "deno.json": { ...JSON.parse(p.read("deno.json")), nodeModulesDir },
    });
    const flags = [
      "--allow-read=.",
      "--include",
      "assets",
      "--include=src/worker.ts",
      "-o",
      "app.exe",
    ];
    const { out } = await succeeds(
      p.falsework("compile", "src/main.ts", ...flags, "--", "--baked"),
    );
    match(
      out,
      /--baked\nRemoved 5 calls, kept 0\nWrote app\.exe \(release build, [\d.]+ [kM]B\)\n$/,
    );
    await succeeds(
      deno(["compile", ...flags, "src/main.ts"], {
        cwd: plain.dir,
        env: COMPILE_ENV,
      }),
    );
    equal(p.read("src/lazy.ts"), checked("export const lazy = 2;"));
    await succeeds(p.falsework("verify", "app.exe"));
    await withRealBase.step(t, "the binary runs", async () => {
      equal(
        (await succeeds(run(p.path("app.exe"), []))).out,
        "true 2 3 4 ASSET --baked\n",
      );
    });
    // A binary that cannot be started is read instead.
    if (!REAL_BASE) {
      const payload = p.read("app.exe");
      deepEqual(treeOf(payload), treeOf(plain.read("app.exe")));
      for (
        const part of [
          '"argv":["--baked"]',
          '"allow_read":["."]',
          '"entrypoint_key":"src/main.ts"',
          "ASSET",
        ]
      ) ok(payload.includes(part), part);
      equal(payload.match(/PLANTED|IDLE/)?.[0], undefined);
    }
  }
});

test("each --target gets its own variants and file", async () => {
  using p = project({
    "tool.ts":
      `import "./cpu.ts"; import { hasTag } from "@falsework/assert/tags"; if (hasTag("aarch64")) console.log("TAG-ARM");`,
    "cpu.ts": `console.log("FILE-ANY")`,
    "cpu.aarch64.ts": `console.log("FILE-ARM")`,
  });
  const targets = ["x86_64-unknown-linux-gnu", "aarch64-unknown-linux-gnu"];
  const { out } = await succeeds(
    p.falsework(
      "compile",
      "tool.ts",
      ...targets.flatMap((t) => ["--target", t]),
    ),
  );
  deepEqual(
    targets.map((t) =>
      [...new Set(p.read(`tool-${t}`).match(/(TAG|FILE)-A[A-Z]+/g))].sort()
    ),
    [["FILE-ANY"], ["FILE-ARM", "TAG-ARM"]],
  );
  equal(out.match(/Wrote/g).length, 2);
  match(
    (await succeeds(p.falsework("compile", "cpu.ts", "-o", "bin/"))).out,
    /^Found nothing to strip\nWrote bin.cpu/,
  );
});

test("a library from a registry is stripped too", async () => {
  await using registry = startRegistry();
  using temp = folder({
    "lib/deno.json": {
      name: "@t/lib",
      version: "1.0.0",
      license: "MIT",
      exports: "./mod.ts",
      imports: { "@falsework/assert": "jsr:@falsework/assert@0" },
    },
    "lib/mod.ts":
      `${HEAD}export function half(n: number): number { assert(seen(n), "PLANTED"); return n / 2; }\nfunction seen(n: number) { console.log("seen"); return n; }`,
    "app/deno.json": { minimumDependencyAge: 0 },
    "app/main.ts": `import { half } from "jsr:@t/lib@1"; console.log(half(4));`,
  });
  const env = { JSR_URL: registry.url };
  copyPackage(temp.path("package"), "0.0.7");
  for (const name of ["package", "lib"]) {
    await succeeds(
      deno(["publish", "--token=x", "--no-check", "--allow-dirty"], {
        cwd: temp.path(name),
        env,
      }),
    );
  }
  const tool = (...args) => falsework(args, temp.path("app"), env);
  equal((await succeeds(tool("run", "--release", "main.ts"))).out, "2\n");
  await succeeds(tool("compile", "main.ts", "-o", "app.exe"));
  equal(temp.read("app/app.exe").includes("PLANTED"), false);
  match(temp.read("app/app.exe"), /function half/);
  await succeeds(tool("verify", "app.exe"));
  await succeeds(tool("compile", "--no-strip", "main.ts", "-o", "app.exe"));
  await fails(
    tool("verify", "app.exe"),
    /@t\/lib\/1\.0\.0\/mod\.ts: 1 debug call/,
  );
  deepEqual(readdirSync(temp.path("app")).sort(), [
    "app.exe",
    "deno.json",
    "deno.lock",
    "main.ts",
  ]);

  // A vendored copy counts with its patches, also where the global cache is empty.
  temp.write({ "app/deno.json": { minimumDependencyAge: 0, vendor: true } });
  await succeeds(deno(["cache", "main.ts"], { cwd: temp.path("app"), env }));
  const vendored = `app/vendor/http_${
    new URL(registry.url).host.replace(":", "_")
  }/@t/lib/1.0.0/mod.ts`;
  temp.write({
    [vendored]: temp.read(vendored).replace("n / 2", "n / 4").replace(
      "return n;",
      "return 0;",
    ),
  });
  equal((await succeeds(tool("run", "--release", "main.ts"))).out, "1\n");
  const { denoDir } = JSON.parse((await deno(["info", "--json"])).out);
  rmSync(
    join(
      denoDir,
      "remote",
      "http",
      new URL(registry.url).host.replace(":", "_PORT"),
    ),
    { recursive: true },
  );
  await fails(tool("run", "main.ts"), /AssertionError: PLANTED/);
});

test("a failed build says why, and leaves the earlier binary", async () => {
  using p = project({ "main.ts": checked("let i = 0;\nassert(++i);") });
  match(
    (await succeeds(p.falsework("compile", "main.ts", "-o", "app.exe"))).out,
    /main\.ts:4:1: .*side effect\nRemoved 1 call, kept 1/,
  );
  await fails(
    p.falsework("verify", "app.exe"),
    /main\.ts:4:1: assert\(…\) stays/,
  );
  const earlier = p.read("app.exe");
  const rows = [
    [checked("let = = 1"), /main\.ts:3:\d+/],
    ["\nlet a = = 1", /main\.ts:2:9/],
    [
      `${HEAD}assert(nowhere > 0);`,
      /Cannot find name 'nowhere'[^]*main\.ts:2:8/,
    ],
    [checked(`import "./missing.ts";`), /missing\.ts/],
  ];
  for (const [source, says] of rows) {
    p.write({ "main.ts": source });
    await fails(p.falsework("compile", "main.ts", "-o", "app.exe"), says);
    equal(p.read("app.exe"), earlier);
  }
  await fails(
    p.falsework("compile", "main.ts", "-o", WINDOWS ? "." : "deno.json"),
    /exists and is not a compiled binary/,
  );
  await fails(p.falsework("compile", "nope.ts"), /nope\.ts/);
});

withCompileOnUnix.test("an interrupt leaves the earlier binary, and no copy", async () => {
  using p = project({ "main.ts": checked(""), "temp/.keep": "" });
  await succeeds(p.falsework("compile", "main.ts", "-o", "app"));
  const earlier = p.read("app");
  p.write({ "main.ts": checked("console.log(2);") });
  const child = new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "-Aq",
      "--no-config",
      CLI,
      "compile",
      "main.ts",
      "-o",
      "app",
    ],
    cwd: p.dir,
    env: { ...COMPILE_ENV, TMPDIR: p.path("temp") },
    stderr: "piped",
  }).spawn();
  // The first words are those of the type check.
  const reader = child.stderr.getReader();
  await reader.read();
  child.kill("SIGINT");
  while (!(await reader.read()).done);
  equal((await child.status).code, 130);
  equal(p.read("app"), earlier);
  equal(
    readdirSync(p.path("temp")).some((name) => name.startsWith("falsework")),
    false,
  );
});

test("a binary keeps the config's permissions, the program's arguments and its data", async () => {
  using p = project({
    "main.ts":
      `import text from "./template.ts" with { type: "text" }; import ok from "node:assert"; ok(text);`,
    "template.ts": checked(""),
  });
  const permissions = {
    read: { allow: true, deny: ["./secrets"] },
    run: ["git"],
  };
  p.write({
    "deno.json": {
      ...JSON.parse(p.read("deno.json")),
      compile: { permissions },
    },
  });
  await succeeds(
    p.falsework(
      "compile",
      "--no-check",
      "main.ts",
      "--port",
      "80",
      "-P",
      "--unstable-raw-imports",
      "-o",
      "app.exe",
    ),
  );
  const payload = p.read("app.exe");
  for (
    const part of [
      `"deny_read":${JSON.stringify([p.path("secrets")])}`,
      '"allow_run":["git"]',
      '"argv":["--port","80"]',
      "PLANTED",
    ]
  ) {
    ok(payload.includes(part), part);
  }
  await fails(
    p.falsework("verify", "--also", "node:assert", "app.exe"),
    /main\.ts: 1 debug call/,
  );
});
