// Telling whether a file or folder has changed, without reading it.

/** The names of the files that Deno looks for in a source's folder and above it. */
export const SETTINGS: string[] = [
  "deno.json",
  "deno.jsonc",
  "package.json",
  "tsconfig.json",
  "jsconfig.json",
  ".npmrc",
];

/**
 * A file and its stamp. For a folder, also which names in it matter beside the
 * settings: those that start with these stems, or with `true` all sources and folders.
 */
export type Input = [path: string, stamp: string, stems?: string[] | true];

/** A text that changes with a file. It starts with the time of the last change. */
export function fileStamp(path: string | URL): string {
  try {
    const { mtime, ctime, size, ino } = Deno.statSync(path);
    return `${(ctime ?? mtime)?.getTime()} ${mtime?.getTime()} ${size} ${ino}`;
  } catch {
    return "absent";
  }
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
        isModule && (!wanted || wanted.has(name.split(".")[0]))
      ) names.push(name);
    }
  } catch { /* Then it has no names. */ }
  return names.sort().join("/");
}

/** Whether an input is as it was. */
export function isUnchanged([path, stamp, stems]: Input): boolean {
  return stamp === (stems ? folderStamp(path, stems) : fileStamp(path));
}

/** The time from which a further change is sure to give another stamp. File systems' clocks tick slowly. */
export function settlesAt(stamp: string): number {
  const changed = parseInt(stamp) || 0;
  return changed + (changed % 1000 ? 20 : 2000);
}

/** A short name for a text. It is not for contents: those take a strong hash. */
export function nameFor(text: string): string {
  let a = 0x811c9dc5, b = 0x9e3779b9;
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
    b = Math.imul(b ^ a, 0x85ebca6b) ^ b >>> 15;
  }
  return (a >>> 0).toString(36) + (b >>> 0).toString(36);
}
