import { join } from "node:path";
import { SCRATCH, spawning } from "./scratch.ts";

/** Installs Node 24 from npm, and gives its path. */
export function node24(): string {
  const folder = join(SCRATCH, "node24");
  spawning("npm", "install", "--no-audit", "--prefix", folder, "node@24")();
  return join(folder, "node_modules", "node", "bin", "node");
}
