// Telling whether a file or folder has changed, without reading it.

import { folded, SETTINGS } from "../project/file_names.ts";

/** File systems' clocks tick slowly, and Deno gives `ctime` in whole seconds. */
const USUAL_TICK_MS = 20, LONGEST_TICK_MS = 2000;

/**
 * A file and its stamp. For a folder, also which names in it matter beside the
 * settings: those that start with these folded stems, or with `true` all sources and folders.
 */
export type Stamped = [
  path: string,
  stamp: string,
  stems?: string[] | true | undefined,
];

/** A text that changes with a file, unless it is rewritten within the tick of a clock. */
export function fileStamp(path: string | URL): string {
  try {
    const { mtime, ctime, size, ino } = Deno.statSync(path);
    return `${mtime?.getTime()} ${ctime?.getTime()} ${size} ${ino}`;
  } catch {
    return "absent";
  }
}

function contentMark(path: string): string {
  try {
    return `#${nameFor(Deno.readTextFileSync(path))}`;
  } catch {
    return "#";
  }
}

/** A stamp that any later change outdates. For a file that is only just written, that takes its content too. */
export function sureStamp(path: string): string {
  const stamp = fileStamp(path), [mtime, ctime] = stamp.split(" ").map(Number);
  return Date.now() - (ctime || mtime!) < LONGEST_TICK_MS
    ? stamp + contentMark(path)
    : stamp;
}

/** Whether a file with this stamp may have been written since `time`, by a clock that is not ahead. */
export function isWrittenSince(stamp: string, time: number): boolean {
  const written = parseInt(stamp);
  return written + (written % 1000 ? USUAL_TICK_MS : LONGEST_TICK_MS) > time &&
    written <= Date.now();
}

/** The names that matter in a folder. A database's journal beside the sources does not. */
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
  } catch { /* Then it has no names. */ }
  return names.sort().join("/");
}

/** Whether an input is as it was. */
export function isUnchanged([path, stamp, stems]: Stamped): boolean {
  if (stems) return stamp === folderStamp(path, stems);
  return stamp ===
    fileStamp(path) + (stamp.includes("#") ? contentMark(path) : "");
}

/** A short name for a text. It tells texts apart, but is no key to share them by. */
export function nameFor(text: string): string {
  let a = 0x811c9dc5, b = 0x9e3779b9;
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
    b = Math.imul(b ^ a, 0x85ebca6b) ^ b >>> 15;
  }
  return (a >>> 0).toString(36) + (b >>> 0).toString(36);
}
