import { cpSync } from "node:fs";
import { join } from "node:path";
import { COMPILE_ENV, deno, folder, ROOT, ROOT_URL } from "./process.ts";

export const CLI = join(ROOT, "cli.ts");

/** Runs the command of this checkout. */
export function falsework(args, cwd = ROOT, env = {}) {
  return deno(["run", "-Aq", "--no-config", CLI, ...args], {
    cwd,
    env: { ...COMPILE_ENV, ...env },
  });
}

/** Copies what is published of this package, as some version. */
export function copyPackage(to, version) {
  const config = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
  for (
    const name of [...Object.values(config.exports), "src", "tools", "LICENSE"]
  ) {
    cpSync(join(ROOT, name), join(to, name), { recursive: true });
  }
  Deno.writeTextFileSync(
    join(to, "deno.json"),
    JSON.stringify({ ...config, version: version ?? config.version }),
  );
}

export const IMPORTS = {
  "@falsework/assert": `${ROOT_URL}mod.ts`,
  "@falsework/assert/log": `${ROOT_URL}log.ts`,
  "@falsework/assert/tags": `${ROOT_URL}tags.ts`,
};

/** A project that imports this checkout by path. */
export function project(files) {
  const temp = folder({ "deno.json": { imports: IMPORTS }, ...files });
  return {
    ...temp,
    deno: (...args) => deno(args, { cwd: temp.dir }),
    falsework: (...args) => falsework(args, temp.dir),
  };
}

/** The first line of a source that uses a check. */
export const HEAD = `import { assert } from "@falsework/assert";\n`;

/** Prints its label, and what the build does to a failing check in this very module. */
export function probe(label) {
  return `${HEAD}{
    let ran = false, seen = "release";
    const run = () => !(ran = true), check = () => { assert(run(), "planted"); };
    try { check(); if (!ran) seen = "stripped"; }
    catch (error) { seen = /run\\(\\) +=> false/.test(String(error)) ? "explained" : "debug"; }
    console.log(${JSON.stringify(label)}, seen);
  }\n`;
}

/** Starts the command, to wait for what it prints. */
export function started(args, cwd, env = {}) {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-Aq", "--no-config", CLI, ...args],
    cwd,
    env: { ...COMPILE_ENV, NO_COLOR: "1", RUST_BACKTRACE: "0", ...env },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  let printed = "", from = 0;
  const reading = [child.stdout, child.stderr].map(async (stream) => {
    for await (const text of stream.pipeThrough(new TextDecoderStream())) {
      printed += text;
    }
  });
  return {
    child,
    /** Waits for a pattern, and gives all that was printed since the last one. */
    async until(pattern) {
      for (let waited = 0; !pattern.test(printed.slice(from)); waited += 20) {
        if (waited > 60_000) {
          throw new Error(`${pattern} never came in: ${printed}`);
        }
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
      return printed.slice(from, from = printed.length);
    },
    async [Symbol.asyncDispose]() {
      try {
        child.kill("SIGTERM");
      } catch { /* It has ended. */ }
      await Promise.all([child.status, ...reading]);
    },
  };
}

/** A script that runs the command of the copy at `root`, but leaves its temporary folders for a test to read. */
export function keepingViews(root) {
  return `import { main } from "${root}tools/cli/main.ts";
    const { removeSync } = Deno;
    Deno.removeSync = (path, options) => options?.recursive || removeSync(path);
    Deno.exitCode = await main(Deno.args);`;
}
