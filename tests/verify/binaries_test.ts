import { deepEqual, match, ok } from "../support/assert.ts";
import { withCompile } from "../support/needs.ts";
import {
  COMPILE_ENV,
  deno,
  fails,
  folder,
  succeeds,
} from "../support/process.ts";
import { copyPackage, falsework, HEAD, project } from "../support/project.ts";
import { ALLOWED, BARRELS, HIDDEN, STRIPPED, verdicts } from "./ways.ts";

const { test } = withCompile;
const importing = (...groups) =>
  groups.flatMap(Object.keys).map((name) =>
    `import "./${encodeURIComponent(name)}";`
  ).join("\n");

/** A workspace that links a copy of the package. */
function workspace(files) {
  const temp = folder({
    "deno.json": {
      workspace: ["./member"],
      links: ["./vendored"],
      unstable: ["sloppy-imports"],
    },
    "package.json": {
      type: "module",
      imports: { "#checks": "./lib/renamed.ts" },
    },
    "member/deno.json": { name: "@app/checks", exports: "./mod.ts" },
    "member/mod.ts":
      `export { assert as ensure, fail } from "@falsework/assert";`,
    ...BARRELS,
    ...files,
  });
  copyPackage(temp.path("vendored"));
  const flags = (name) => ["compile", "--no-check", "-o", `${name}.exe`];
  return {
    ...temp,
    plain: (name, ...args) =>
      succeeds(
        deno([...flags(name), ...args], { cwd: temp.dir, env: COMPILE_ENV }),
      ),
    ours: (name, ...args) =>
      succeeds(falsework([...flags(name), ...args], temp.dir)),
    verify: (...names) => falsework(["verify", ...names], temp.dir),
  };
}

const INDIRECT = {
  "member.ts": `import { ensure } from "@app/checks"; ensure(Date.now());`,
  "imports.ts": `import { check } from "#checks"; check(Date.now());`,
  "sloppy.ts": `import { check } from "./lib/renamed"; check(Date.now());`,
};
const KEPT = {
  "member_fail.ts": `import { fail } from "@app/checks"; console.log(fail);`,
};

test("verify names each way to a check in Deno's own binary, and accepts ours", async () => {
  const groups = { a: STRIPPED, b: { ...HIDDEN, ...INDIRECT } };
  using p = workspace({
    ...STRIPPED,
    ...HIDDEN,
    ...INDIRECT,
    ...ALLOWED,
    ...KEPT,
    "a.ts": importing(groups.a),
    "b.ts": importing(groups.b),
    "main.ts": importing(STRIPPED, INDIRECT, ALLOWED, KEPT),
  });
  await Promise.all([
    p.plain("a", "a.ts"),
    p.plain("b", "b.ts"),
    p.ours("ours", "main.ts"),
  ]);
  const whole = Deno.readFileSync(p.path("ours.exe"));
  p.write({
    "cut.exe": whole.subarray(0, whole.length * 0.6),
    "nearly.exe": whole.subarray(0, -1),
    "out/bin/b": Deno.readFileSync(p.path("b.exe")),
  });
  const result = await p.verify(
    "a.exe",
    "b.exe",
    "ours.exe",
    "cut.exe",
    "nearly.exe",
    "out",
  );
  deepEqual(verdicts(result), {
    "a.exe": "refused",
    "b.exe": "refused",
    "ours.exe": "clean",
    "cut.exe": "unknown",
    "nearly.exe": "unknown",
    "out": "refused",
  }, result.all);
  for (const name of Object.keys({ ...groups.a, ...groups.b })) {
    ok(result.err.includes(`\n  ${name}:`), `${name} is not in: ${result.err}`);
  }
  match(
    result.err,
    /cut\.exe: this binary is cut off[^]*nearly\.exe: this binary is cut off/,
  );
});

test("verify follows a require that has another name, or none", async () => {
  const head = `import { fail } from "@falsework/assert"; console.log(fail);
    import module, { createRequire as make } from "node:module";`;
  const ways = {
    "direct.ts":
      `${head} make(import.meta.url)("./lib/star.ts").assert(Date.now());`,
    "renamed.ts": `${head} const load = module.createRequire(import.meta.url);
      const { check } = load("./lib/renamed.ts"); check(Date.now());`,
  };
  using p = workspace({
    ...ways,
    "a.ts": `${
      importing(ways)
    } import "./lib/star.ts"; import "./lib/renamed.ts";`,
    "b.ts":
      `${head} const load = make(import.meta.url); load("node:os").arch();`,
  });
  await Promise.all([p.plain("a", "a.ts"), p.plain("b", "b.ts")]);
  const result = await p.verify("a.exe", "b.exe");
  deepEqual(
    verdicts(result),
    { "a.exe": "refused", "b.exe": "clean" },
    result.all,
  );
  match(result.err, /direct\.ts:\d+:\d+: a call of the empty check assert/);
  match(result.err, /renamed\.ts:\d+:\d+: a call of the empty check assert/);
});

test("verify reads a binary that Deno bundled", async () => {
  using p = project({ "main.ts": `${HEAD}assert(Date.now() > 0, "PLANTED");` });
  await succeeds(
    p.falsework("compile", "--bundle", "main.ts", "-o", "app.exe"),
  );
  await succeeds(p.falsework("verify", "app.exe"));
  await succeeds(
    p.falsework(
      "compile",
      "--bundle",
      "--no-strip",
      "main.ts",
      "-o",
      "app.exe",
    ),
  );
  await fails(
    p.falsework("verify", "app.exe"),
    /a call of the empty check assert/,
  );
});

test("verify reads the Workers of a binary that Deno bundled", async () => {
  using p = workspace({
    "main.ts":
      `new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });`,
    "worker.ts": `${HEAD}assert(Date.now() > 0);`,
  });
  const args = ["--bundle", "--minify", "main.ts"];
  await Promise.all([p.plain("plain", ...args), p.ours("ours", ...args)]);
  const result = await p.verify("plain.exe", "ours.exe");
  deepEqual(
    verdicts(result),
    { "plain.exe": "refused", "ours.exe": "clean" },
    result.all,
  );
  match(result.err, /a call of the empty check assert/);
});

test("verify accepts a stripped binary with `unreachable` and a computed import", async () => {
  using p = project({
    "main.ts": `import { assert, unreachable } from "@falsework/assert";
      const [n] = Deno.args; assert(n);
      console.log(await import(\`./locales/\${n}.ts\`) ?? unreachable());`,
    "locales/en.ts": `export default "hello";`,
  });
  await succeeds(p.falsework("compile", "main.ts", "-o", "app.exe"));
  await succeeds(p.falsework("verify", "app.exe"));
});
