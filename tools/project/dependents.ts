// The installed packages that lead to a copy of this one.

import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { type Config, manifestIn } from "./config.ts";
import { tryReadText } from "./files.ts";
import { entriesIn, foldersUp, memoized } from "./folders.ts";
import { isCopy } from "./mark.ts";

const INSTALLED = /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+/;
/** The stores of pnpm and Bun, each of whose entries has a `node_modules` of its own. */
const STORES = new Set([".pnpm", ".bun", ".store"]);

/** A copy of this package, or a package that depends on one. */
export interface Dependent {
  name: string;
  isCopy: boolean;
  isCommonJs: boolean;
  /** The names by which the project comes to it, ending with its own. */
  route: string[];
}

function folderOf(name: string, from: string): string | undefined {
  const found = foldersUp(from)
    .map((folder) => join(folder, "node_modules", name)).find(existsSync);
  return found && realpathSync(found);
}

function needsOf(manifest: Config = {}): string[] {
  return Object.keys({
    ...manifest.dependencies,
    ...manifest.peerDependencies,
    ...manifest.optionalDependencies,
  });
}

function isCommonJs({ type, module, main, exports }: Config = {}): boolean {
  return type !== "module" && !module &&
    !/"import"|\.mjs"/.test(JSON.stringify([main, exports]));
}

/** The package that a specifier names; nothing for a path or a URL. */
export function packageOf(specifier: string): string | undefined {
  return /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/.exec(specifier)?.[0];
}

/** The names that the project at `root`, and any workspace above it, depend on. */
export function declaredAt(root: string): string[] {
  return foldersUp(root).map(manifestIn).flatMap((manifest) => [
    ...needsOf(manifest),
    ...Object.keys(manifest?.devDependencies ?? {}),
  ]);
}

/** The dependents among the packages of these names, and among all that they need. */
export function dependentsOf(names: string[], root: string): Dependent[] {
  const edges = names.map((name) => ({ route: [name], from: root }));
  const packages = new Map<string, typeof edges>(), copies = new Set<string>();
  for (const edge of edges) {
    const folder = folderOf(edge.route.at(-1)!, edge.from);
    if (!folder) continue;
    if (packages.has(folder)) {
      packages.get(folder)!.push(edge);
      continue;
    }
    packages.set(folder, [edge]);
    if (isCopy(`${folder}/`, ".js") || isCopy(`${folder}/dist/`, ".js")) {
      copies.add(folder);
      continue;
    }
    for (const name of needsOf(manifestIn(folder))) {
      edges.push({ route: [...edge.route, name], from: folder });
    }
  }
  const found = new Set(copies), dependents = new Map<string, Dependent>();
  for (const folder of found) {
    for (const { route, from } of packages.get(folder)!) {
      if (from !== root) found.add(from);
      const name = route.at(-1)!;
      if (dependents.has(name)) continue;
      dependents.set(name, {
        name,
        route,
        isCopy: copies.has(folder),
        isCommonJs: isCommonJs(manifestIn(folder)),
      });
    }
  }
  return [...dependents.values()];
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
