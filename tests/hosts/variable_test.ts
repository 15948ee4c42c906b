import { doesNotMatch, equal } from "../support/assert.ts";
import { npmApp, packed, unpack } from "../support/packed.ts";
import { deno, fails, run, succeeds } from "../support/process.ts";
import { falsework } from "../support/project.ts";
import { bun } from "../support/runtimes.ts";

const BODY = `let seen = "off";
try { assert(seen === "planted"); } catch (error) { seen = error instanceof AssertionError && "on"; }
configure({ output: () => seen += " logged" });
info("entry");
console.log(seen, String(DEBUG));`;
const ON = "on logged true", OFF = "off false";
const DEBUG = { FALSEWORK_BUILD: "debug" };
const PROGRAMS = ["assert.mjs", "assert.cjs", "runtime.mjs", "runtime.cjs"];

function program(file) {
  const name = `@falsework/${file.split(".")[0]}`;
  const imports = (names, from) =>
    file.endsWith(".cjs")
      ? `const { ${names} } = require("${from}");\n`
      : `import { ${names} } from "${from}";\n`;
  return imports("assert, AssertionError, DEBUG", name) +
    imports("configure, info", `${name}/log`) + BODY;
}

const app = await npmApp(["esbuild@0.28", "@vercel/nft@0.30"], {
  ...Object.fromEntries(PROGRAMS.map((file) => [file, program(file)])),
  "named.mjs": `import "@falsework/assert";
    import { assert, DEBUG } from "@falsework/assert/release";
    assert(false);
    console.log("off", String(DEBUG));`,
  "mixed.mjs": `import { assertThat } from "@falsework/assert";
    import { rule } from "@falsework/assert/rule";
    const positive = rule.number().isGreaterThan(0);
    assertThat(1).satisfies(positive);
    assertThat(-1).satisfies(positive);`,
  "parent.mjs": `import { execFileSync } from "node:child_process";
    execFileSync("node", ["assert.mjs"], { stdio: "inherit" });`,
  "trace.mjs": `import { cpSync } from "node:fs";
    import { nodeFileTrace } from "@vercel/nft";
    const { fileList } = await nodeFileTrace(process.argv.slice(2));
    for (const file of fileList) cpSync(file, "deployed/" + file);`,
});
await unpack(
  (await packed("runtime")).tarball,
  app.path("node_modules/@falsework/runtime"),
);
const BUN = await bun(), cwd = app.dir;

async function prints(running, expected) {
  equal((await succeeds(running)).out.trim(), expected);
}

for (const [host, command] of [["Node", "node"], ["Bun", BUN]]) {
  const start = (args, env) => run(command, args, { cwd, env });

  Deno.test(`FALSEWORK_BUILD on ${host}: chooses the build of either package, in either form`, async () => {
    for (const file of PROGRAMS) {
      await prints(start([file], DEBUG), ON);
      await prints(start([file], {}), OFF);
    }
    await prints(start(["--conditions=module", "assert.mjs"], DEBUG), ON);
    await prints(start(["assert.mjs"], { FALSEWORK_BUILD: "release" }), OFF);
    await fails(start(["mixed.mjs"], DEBUG), /AssertionError[^]*-1/);
  });

  Deno.test(`FALSEWORK_BUILD on ${host}: a release that is asked for by name wins`, async () => {
    for (const file of ["assert.mjs", "assert.cjs"]) {
      await prints(start(["--conditions=falsework-release", file], DEBUG), OFF);
    }
    await prints(start(["named.mjs"], DEBUG), OFF);
  });

  Deno.test(`FALSEWORK_BUILD on ${host}: a bad value is refused`, async () => {
    await fails(
      start(["runtime.cjs"], { FALSEWORK_BUILD: "1" }),
      /FALSEWORK_BUILD is "1", but must be "debug", "release" or empty/,
    );
  });
}

Deno.test("FALSEWORK_BUILD: Deno asks for no permission to read it", async () => {
  for (const file of ["assert.mjs", "assert.cjs"]) {
    await prints(deno(["run", "--allow-read", file], { cwd, env: DEBUG }), OFF);
  }
});

Deno.test("FALSEWORK_BUILD: `falsework run` sets it for a child on Node", async () => {
  await prints(falsework(["run", "-A", "parent.mjs"], cwd), ON);
  await prints(
    falsework(["run", "--release", "-A", "parent.mjs"], cwd, DEBUG),
    OFF,
  );
});

Deno.test("FALSEWORK_BUILD: a bundle holds neither the choice nor the debug build", async () => {
  const esbuild = app.path("node_modules/.bin/esbuild");
  // Given any condition, esbuild no longer sets `module`.
  const commands = ["browser", "node"].flatMap((target) => [
    [esbuild, "--bundle", `--platform=${target}`],
    [esbuild, "--bundle", `--platform=${target}`, "--conditions=own"],
    [BUN, "build", `--target=${target}`],
  ]);
  for (const [command, ...args] of commands) {
    for (const file of ["assert.mjs", "assert.cjs"]) {
      const { out } = await succeeds(
        run(command, [...args, file], { cwd, env: DEBUG }),
      );
      doesNotMatch(out, /FALSEWORK_BUILD|debug-tier|falsework:live/);
      app.write({ "bundle.mjs": out });
      await prints(app.node(["bundle.mjs"], DEBUG), OFF);
    }
  }
});

Deno.test("FALSEWORK_BUILD: traced files are a whole release, which says that it is no more", async () => {
  await succeeds(app.node(["trace.mjs", "assert.mjs", "assert.cjs"]));
  for (const file of ["deployed/assert.mjs", "deployed/assert.cjs"]) {
    await prints(app.node([file]), OFF);
    await fails(app.node([file], DEBUG), /cannot load its debug build/);
  }
});
