import { equal, ok } from "./assert.ts";
import { mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT_URL = new URL("../../", import.meta.url).href;
export const ROOT = fileURLToPath(ROOT_URL);
export const DEBUG_MAP = `--import-map=${join(ROOT, "import_map.debug.json")}`;
export const RELEASE_MAP = `--import-map=${
  join(ROOT, "import_map.release.json")
}`;
export const WINDOWS = Deno.build.os === "windows";

/** Runs a program to its end. */
export async function run(command, args, { cwd = ROOT, env = {} } = {}) {
  const output = await new Deno.Command(command, {
    args,
    cwd,
    env: { NO_COLOR: "1", RUST_BACKTRACE: "0", ...env },
    stdin: "null",
  }).output();
  const [out, err] = [output.stdout, output.stderr].map((bytes) =>
    new TextDecoder().decode(bytes)
  );
  return { code: output.code, out, err, all: out + err };
}

export function deno(args, options = {}) {
  return run(Deno.execPath(), args, options);
}

/** The result of a process that must succeed. */
export async function succeeds(running) {
  const result = await running;
  equal(result.code, 0, result.all);
  return result;
}

/** The result of a process that must fail, saying `pattern`. */
export async function fails(running, pattern) {
  const result = await running;
  ok(result.code !== 0, `succeeded: ${result.all}`);
  ok(pattern.test(result.all), `${pattern} is not in: ${result.all}`);
  return result;
}

function writeFiles(dir, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(
      join(dir, name),
      typeof content === "string" || content instanceof Uint8Array
        ? content
        : JSON.stringify(content, null, 2),
    );
  }
}

/** A temporary folder with these files. Its name has a space and an accent. */
export function folder(files = {}, parent = undefined) {
  const dir = realpathSync(
    Deno.makeTempDirSync({ prefix: "fw é ", dir: parent }),
  );
  writeFiles(dir, files);
  return {
    dir,
    path: (...names) => join(dir, ...names),
    read: (name) => Deno.readTextFileSync(join(dir, name)),
    write: (more) => writeFiles(dir, more),
    [Symbol.dispose]: () => Deno.removeSync(dir, { recursive: true }),
  };
}

/** Runs one source file that imports this package by name. */
export async function runSource(source, flags = [DEBUG_MAP], env = {}) {
  using temp = folder({ "main.ts": source });
  return await deno([
    "run",
    "--config",
    join(ROOT, "deno.json"),
    ...flags,
    "main.ts",
  ], { cwd: temp.dir, env });
}

/** `deno compile` needs a base. Without the real one, any small ELF file gives the payload. */
export const REAL_BASE = Deno.env.get("FALSEWORK_REAL_BASE") === "1";
export const COMPILE_ENV = REAL_BASE ? {} : { DENORT_BIN: "/bin/true" };
export const CAN_COMPILE = REAL_BASE || Deno.build.os === "linux";
