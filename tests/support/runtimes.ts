import { createHash } from "node:crypto";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { deno, run, succeeds, WINDOWS } from "./process.ts";
import { INSTALLED_BEFORE, NODES, pinned } from "./versions.ts";

const { denoDir } = JSON.parse((await deno(["info", "--json"])).out);
const SHARED = join(denoDir, "falsework-tests");

/**
 * A folder beside Deno's cache that all test files share. `make` fills it, and
 * does so again only when `version` changes. Files that run side by side wait
 * for the first.
 */
export async function sharedFolder(key, version, make) {
  const name = createHash("sha256").update(key).digest("hex").slice(0, 16);
  const folder = join(SHARED, name), stamp = `${folder}.version`;
  mkdirSync(SHARED, { recursive: true });
  using lock = await Deno.open(`${folder}.lock`, { create: true, write: true });
  await lock.lock(true);
  if (
    existsSync(folder) && existsSync(stamp) &&
    Deno.readTextFileSync(stamp) === version
  ) return folder;
  // The stamp is written last, so what an interrupted run leaves is not used.
  rmSync(stamp, { force: true });
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  await make(folder);
  Deno.writeTextFileSync(stamp, version);
  return folder;
}

/** The folder of a project with these npm packages in it. They are installed once. */
export function installed(...specs) {
  const packages = [INSTALLED_BEFORE, ...specs.map(pinned)];
  return sharedFolder(`npm install ${packages}`, "", async (folder) => {
    Deno.writeTextFileSync(join(folder, "package.json"), "{}");
    await succeeds(
      run(WINDOWS ? "npm.cmd" : "npm", [
        "install",
        "--no-audit",
        "--no-fund",
        ...packages,
      ], { cwd: folder }),
    );
  });
}

/** The path of Bun. */
export async function bun() {
  return join(
    await installed("bun@1"),
    "node_modules",
    "bun",
    "bin",
    "bun.exe",
  );
}

/** The Node on the `PATH` and, on Linux, the paths of the later ones, by version. */
export async function nodes() {
  const found = { "on the PATH": "node" }, name = `node-linux-${process.arch}`;
  for (const version of process.platform === "linux" ? NODES : []) {
    found[parseInt(version)] = join(
      await installed(`${name}@${version}`),
      "node_modules",
      name,
      "bin",
      "node",
    );
  }
  return found;
}
