import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ROOT, running, SCRATCH, spawning, write } from "./scratch.ts";

/** Installs Node 24 from npm, and gives its path. */
export function node24(): string {
  const folder = join(SCRATCH, "node24");
  spawning("npm", "install", "--no-audit", "--prefix", folder, "node@24")();
  return join(folder, "node_modules", "node", "bin", "node");
}

/** Makes the scratch folder an npm project that has this checkout's package, and any others. */
export function installPackage(...others: string[]): void {
  const built = join(SCRATCH, "package");
  running("run", "-Aq", fileURLToPath(`${ROOT}scripts/npm/main.ts`), built)();
  write("package.json", JSON.stringify({ type: "module" }));
  spawning(
    "npm",
    "install",
    "--no-audit",
    "--install-links",
    built,
    ...others,
  )();
}
