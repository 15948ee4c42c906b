// A warm run loads this file, and Deno takes longer to import `node:fs` than to start.

import type * as Fs from "node:fs";
import { fileSystem } from "../../src/platform.ts";

/** `node:fs`, loaded at its first use. */
export const fs = (): typeof Fs => fileSystem() as unknown as typeof Fs;

/** Writes a file atomically, by renaming a temporary one. A link at `path` is replaced, not followed. */
export function replaceFile(
  path: string,
  content: string | Uint8Array,
  mode?: number,
): void {
  // Threads of one process may write the same file at once.
  const draft = `${path}.${Math.random().toString(36).slice(2)}.tmp`;
  try {
    fs().writeFileSync(draft, content, { mode, flag: "wx" });
    fs().renameSync(draft, path);
  } catch (error) {
    fs().rmSync(draft, { force: true });
    throw error;
  }
}

/** Like `replaceFile`, for a file that the user named: a link is followed, and the mode is kept. */
export function writeWhole(
  path: string,
  content: string | Uint8Array,
  mode?: number,
): void {
  try {
    path = fs().realpathSync(path);
    mode ??= fs().statSync(path).mode;
  } catch { /* A new file. */ }
  replaceFile(path, content, mode);
}
