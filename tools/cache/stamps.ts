// Stamps: short texts that show whether a file or folder has changed, without reading it.

import { folded, SETTINGS } from "../project/file_names.ts";

/** File systems' clocks tick slowly, and Deno gives `ctime` in whole seconds. */
const USUAL_TICK_MS = 20, LONGEST_TICK_MS = 2000;

/**
 * A path and its stamp. A folder also has `stems`, which says which names count apart from
 * configs: those whose lower-case first part is listed (`db` for `db.linux.ts`), or with `true` all sources and folders.
 */
export type Stamped = [
  path: string,
  stamp: string,
  stems?: string[] | true | undefined,
];

/** A file's times, size and inode. It misses a rewrite within one tick of the file system's clock. */
export function fileStamp(path: string | URL): string {
  try {
    const { mtime, ctime, size, ino } = Deno.statSync(path);
    return `${mtime?.getTime()} ${ctime?.getTime()} ${size} ${ino}`;
  } catch {
    return "absent";
  }
}

function contentHash(path: string): string {
  try {
    return `#${shortHash(Deno.readTextFileSync(path))}`;
  } catch {
    return "#";
  }
}

/** A stamp that no later change can leave equal. For a file written in the last two seconds, it includes a hash of the content. */
export function safeStamp(path: string): string {
  const stamp = fileStamp(path), [mtime, ctime] = stamp.split(" ").map(Number);
  return Date.now() - (ctime || mtime!) < LONGEST_TICK_MS
    ? stamp + contentHash(path)
    : stamp;
}

/** Whether a file with this stamp may have been written since `time`. A time in the future does not count. */
export function isWrittenSince(stamp: string, time: number): boolean {
  const written = parseInt(stamp);
  return written + (written % 1000 ? USUAL_TICK_MS : LONGEST_TICK_MS) > time &&
    written <= Date.now();
}

/** The names of the configs and matching modules in a folder. Other files, such as a database's journal, do not count. */
export function folderStamp(path: string, stems: string[] | true): string {
  const wanted = stems !== true && new Set(stems), names: string[] = [];
  try {
    for (const { name, isDirectory } of Deno.readDirSync(path)) {
      const isModule = isDirectory
        ? name[0] !== "."
        : /\.[cm]?[jt]sx?$/.test(name);
      if (
        SETTINGS.includes(name) ||
        isModule && (!wanted || wanted.has(folded(name.split(".")[0]!)))
      ) names.push(name);
    }
  } catch { /* An unreadable folder counts as empty. */ }
  return names.sort().join("/");
}

/** Whether an input is as it was. */
export function isUnchanged([path, stamp, stems]: Stamped): boolean {
  if (stems) return stamp === folderStamp(path, stems);
  return stamp ===
    fileStamp(path) + (stamp.includes("#") ? contentHash(path) : "");
}

/** A short, fast hash. It detects changes, but is too weak for a content key: use `keyFor` for that. */
export function shortHash(text: string): string {
  let a = 0x811c9dc5, b = 0x9e3779b9;
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
    b = Math.imul(b ^ a, 0x85ebca6b) ^ b >>> 15;
  }
  return (a >>> 0).toString(36) + (b >>> 0).toString(36);
}
