// Finds the installed packages that depend on this package.

import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { type Config, manifestIn } from "./config.ts";
import { tryReadText } from "./files.ts";
import { entriesIn, foldersUp, memoized } from "./folders.ts";
import { isCopy } from "./mark.ts";

const INSTALLED = /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+/;
/** The stores of pnpm and Bun, each of whose entries has a `node_modules` of its own. */
const STORES = new Set([".pnpm", ".bun", ".store"]);

function folderOf(name: string, from: string): string | undefined {
  const found = foldersUp(from)
    .map((folder) => join(folder, "node_modules", name)).find(existsSync);
  return found && realpathSync(found);
}

function dependenciesOf(manifest: Config = {}): string[] {
  return Object.keys({
    ...manifest.dependencies,
    ...manifest.peerDependencies,
    ...manifest.optionalDependencies,
  });
}

/** The package that a specifier names; nothing for a path or a URL. */
export function packageOf(specifier: string): string | undefined {
  return /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/.exec(specifier)?.[0];
}

/** Whether the package `name`, resolved from `root`, is a copy of this package or depends on one, however indirectly. */
export function leadsToCopy(name: string, root: string): boolean {
  const folders = new Set([folderOf(name, root)]);
  for (const folder of folders) {
    if (!folder) continue;
    if (isCopy(`${folder}/`, ".js") || isCopy(`${folder}/dist/`, ".js")) {
      return true;
    }
    for (const need of dependenciesOf(manifestIn(folder))) {
      folders.add(folderOf(need, folder));
    }
  }
  return false;
}

/**
 * Gives a test for the files of an installed package that does not depend on this
 * one. Following their imports would cost a walk of all of `node_modules`.
 */
export function unrelatedPackages(): (path: string) => boolean {
  const isUnrelated = memoized((folder) =>
    tryReadText(join(folder, "package.json"))?.includes("falsework") === false
  );
  return (path) => {
    const [folder] = INSTALLED.exec(path) ?? [];
    return !!folder && isUnrelated(folder);
  };
}

function packagesIn(folder: string, isStore = false): string[] {
  return entriesIn(folder).flatMap((entry) => {
    const { name } = entry, path = join(folder, name);
    const nested = () => packagesIn(join(path, "node_modules"));
    if (!entry.isDirectory()) return [];
    if (isStore) return nested();
    if (STORES.has(name)) return packagesIn(path, true);
    if (name.startsWith(".")) return [];
    return name.startsWith("@") ? packagesIn(path) : [path, ...nested()];
  });
}

/** The folders of the copies and of the packages that use one, installed at or above `root`, declared or not. */
export function dependentFolders(root: string): string[] {
  const isUnrelated = unrelatedPackages();
  return foldersUp(root)
    .flatMap((folder) => packagesIn(join(folder, "node_modules")))
    .filter((path) => !isUnrelated(path));
}
