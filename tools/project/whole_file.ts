// A warm run loads this file, and Deno takes longer to import `node:fs` than to start.

import type * as Fs from "node:fs";
import { fileSystem } from "../../src/platform.ts";

/** Replaces a file in one step, so that nothing can leave it half-written. A link stays a link. */
export function writeWhole(
  path: string,
  content: string | Uint8Array,
  mode?: number,
): void {
  const fs = fileSystem() as unknown as typeof Fs;
  try {
    path = fs.realpathSync(path);
    mode ??= fs.statSync(path).mode;
  } catch { /* A new file. */ }
  // Threads of one process may write the same file at once.
  const draft = `${path}.${Math.random().toString(36).slice(2)}.tmp`;
  try {
    fs.writeFileSync(draft, content, { mode });
    fs.renameSync(draft, path);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}
