import { createHash } from "node:crypto";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { deno, run, succeeds, WINDOWS } from "./process.ts";

const { denoDir } = JSON.parse((await deno(["info", "--json"])).out);

/** The folder of a project with these npm packages in it. They are installed once, beside Deno's cache. */
export async function installed(...packages) {
  const folder = join(
    denoDir,
    "falsework-tests",
    createHash("sha256").update(packages.join()).digest("hex").slice(0, 16),
  );
  if (existsSync(folder)) return folder;
  const draft = `${folder}-${crypto.randomUUID()}`;
  mkdirSync(draft, { recursive: true });
  Deno.writeTextFileSync(join(draft, "package.json"), "{}");
  await succeeds(
    run(WINDOWS ? "npm.cmd" : "npm", [
      "install",
      "--no-audit",
      "--no-fund",
      ...packages,
    ], { cwd: draft }),
  );
  try {
    renameSync(draft, folder);
  } catch {
    // Another test was first.
    rmSync(draft, { recursive: true });
  }
  return folder;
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

/** The path of Chromium, if there is one. */
export const CHROMIUM = [
  Deno.env.get("CHROMIUM"),
  "/usr/bin/chromium",
  "/usr/bin/chromium-browser",
  "/usr/bin/google-chrome",
].find((path) => path && existsSync(path));
