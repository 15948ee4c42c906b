// Jest and Bun choose the files to transform by a pattern, before they read any.

import { type Dirent, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { strangers } from "../../analysis/disk.ts";

/** What a folder holds; nothing if it cannot be read. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The stores of pnpm and Bun, each of whose entries has a `node_modules` of its own. */
const STORES = new Set([".pnpm", ".bun", ".store"]);

function foldersIn(folder: string): string[] {
  return entriesOf(folder).filter((entry) => entry.isDirectory()).map((
    { name },
  ) => name);
}

function packagesIn(folder: string): string[] {
  const below = (path: string) => packagesIn(join(path, "node_modules"));
  return foldersIn(folder).flatMap((name) => {
    const path = join(folder, name);
    if (STORES.has(name)) {
      return foldersIn(path).flatMap((entry) => below(join(path, entry)));
    }
    if (name.startsWith(".")) return [];
    return name.startsWith("@") ? packagesIn(path) : [path, ...below(path)];
  });
}

/** The folders of the copies of this package and of the packages that use it, installed at or above `folder`. */
export function dependents(folder: string): string[] {
  const isStranger = strangers();
  const here = packagesIn(join(folder, "node_modules"))
    .filter((path) => !isStranger(path));
  return dirname(folder) === folder
    ? here
    : [...here, ...dependents(dirname(folder))];
}

/** A pattern for any one of these texts. */
export function anyOf(texts: string[]): string {
  const escaped = texts.map((text) =>
    text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")
  );
  return `(?:${escaped.join("|") || "(?!)"})`;
}
