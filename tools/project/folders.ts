// Walking folders, up and down.

import { type Dirent, readdirSync } from "node:fs";
import { dirname, join, matchesGlob, resolve } from "node:path";
import { isSource } from "./files.ts";

/** A folder and all that hold it, the nearest first. */
export function foldersUp(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUp(parent)];
}

/** A function of a path that works out each answer once. */
export function memoized<T, Key = string>(
  answer: (key: Key) => T,
): (key: Key) => T {
  const known = new Map<Key, T>();
  return (key) => {
    if (!known.has(key)) known.set(key, answer(key));
    return known.get(key)!;
  };
}

/** The folders that hold a file, the nearest first. */
export function foldersAbove(file: string): string[] {
  return foldersUp(dirname(resolve(file)));
}

/**
 * A test for the paths that a list of paths and patterns names, the last match
 * deciding. With `isDeep`, a folder stands for all that is in it.
 */
export function matcher(
  base: string,
  patterns: string[],
  isDeep = true,
): (path: string) => boolean {
  const rules = patterns.filter((pattern) => typeof pattern === "string").map(
    (pattern) => {
      const whole = resolve(base, pattern.replace(/^!/, ""));
      const glob = /[*?]/.test(pattern) && whole.replace(/[[\]{}()]/g, "[$&]");
      const matches = (path: string) =>
        path === whole || glob && matchesGlob(path, glob);
      return { isNegated: pattern[0] === "!", matches };
    },
  );
  return (path) => {
    const paths = isDeep ? foldersUp(path) : [path];
    return rules.findLast(({ matches }) => paths.some(matches))?.isNegated ===
      false;
  };
}

/** The entries of a folder; none if it cannot be listed. */
export function entriesIn(
  folder: string,
): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The sources directly in a folder. */
export function sourcesIn(folder: string): string[] {
  return entriesIn(folder).filter((entry) =>
    !entry.isDirectory() && isSource(entry.name)
  )
    .map(({ name }) => join(folder, name));
}

/** A folder and those below it, but for hidden, installed and excluded ones. */
export function foldersOf(
  root: string,
  isExcluded: (path: string) => boolean = () => false,
): string[] {
  const folders = [root];
  for (const folder of folders) {
    for (const entry of entriesIn(folder)) {
      const { name } = entry, path = join(folder, name);
      if (
        entry.isDirectory() && name[0] !== "." && name !== "node_modules" &&
        !isExcluded(path)
      ) folders.push(path);
    }
  }
  return folders;
}
