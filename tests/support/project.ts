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
