// Walking folders, up and down.

import { type Dirent, readdirSync } from "node:fs";
import { dirname, join, matchesGlob, resolve } from "node:path";
import { isSource } from "./files.ts";

/** A folder and its ancestors, the nearest first. */
export function foldersUp(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUp(parent)];
}

/** Caches the results of a function of one argument. */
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
 * Returns a test for the paths that match a list of paths and globs. The last match
 * wins, and `!` negates. With `isDeep`, a folder also matches everything below it.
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

/** A folder and those below it, except hidden ones, `node_modules` and excluded ones. */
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
