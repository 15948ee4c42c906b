// Walking folders, up and down.

import { type Dirent, readdirSync } from "node:fs";
import { dirname, join, matchesGlob, resolve } from "node:path";
import { isSource } from "./files.ts";

/** A folder and all that hold it, the nearest first. */
export function foldersUp(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUp(parent)];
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
      const isNegated = pattern[0] === "!";
      const whole = resolve(base, pattern.slice(Number(isNegated)));
      return {
        isNegated,
        whole,
        glob: /[*?]/.test(pattern) && whole.replace(/[[\]{}()]/g, "[$&]"),
      };
    },
  ).reverse();
  function matches(
    { whole, glob }: typeof rules[number],
    path: string,
  ): boolean {
    if (path === whole || glob && matchesGlob(path, glob)) return true;
    return isDeep && dirname(path) !== path &&
      matches({ whole, glob, isNegated: false }, dirname(path));
  }
  return (path) =>
    rules.find((rule) => matches(rule, path))?.isNegated === false;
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
