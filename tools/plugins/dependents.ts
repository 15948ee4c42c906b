// The installed packages that lead to a copy of this one. What a bundler leaves
// outside is loaded by the runtime, which knows nothing of the build.

import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { textOf } from "../analysis/disk.ts";
import { isCopy } from "./switches.ts";

interface Manifest {
  type?: string;
  module?: string;
  main?: string;
  exports?: unknown;
  dependencies?: object;
  peerDependencies?: object;
  optionalDependencies?: object;
  devDependencies?: object;
}

/** A copy of this package, or a package that depends on one. */
export interface Dependent {
  name: string;
  isCopy: boolean;
  isCommonJs: boolean;
  /** Whether the project itself can import it. */
  isDirect: boolean;
}

function manifestIn(folder: string): Manifest {
  try {
    return JSON.parse(textOf(join(folder, "package.json")) ?? "{}");
  } catch {
    return {};
  }
}

function foldersUpFrom(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

function folderOf(name: string, from: string): string | undefined {
  const found = foldersUpFrom(from)
    .map((folder) => join(folder, "node_modules", name)).find(existsSync);
  return found && realpathSync(found);
}

function needsOf(manifest: Manifest): string[] {
  return Object.keys({
    ...manifest.dependencies,
    ...manifest.peerDependencies,
    ...manifest.optionalDependencies,
  });
}

function isCommonJs({ type, module, main, exports }: Manifest): boolean {
  return type !== "module" && !module &&
    !/"import"|\.mjs"/.test(JSON.stringify([main, exports]));
}

/** The package that a specifier names; nothing for a path or a URL. */
export function packageOf(specifier: string): string | undefined {
  return /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/.exec(specifier)?.[0];
}

/** The names that the project at `root`, and any workspace above it, depend on. */
export function declaredAt(root: string): string[] {
  return foldersUpFrom(root).map(manifestIn).flatMap((manifest) => [
    ...needsOf(manifest),
    ...Object.keys(manifest.devDependencies ?? {}),
  ]);
}

/** The dependents among the packages of these names, and among all that they need. */
export function dependentsOf(names: string[], root: string): Dependent[] {
  const edges = names.map((name) => ({ name, from: root }));
  const packages = new Map<string, { names: Set<string>; users: string[] }>();
  const found = new Set<string>();
  for (const { name, from } of edges) {
    const folder = folderOf(name, from);
    if (!folder) continue;
    if (!packages.has(folder)) {
      packages.set(folder, { names: new Set(), users: [] });
      if (isCopy(`${folder}/`, ".js") || isCopy(`${folder}/dist/`, ".js")) {
        found.add(folder);
      } else {
        for (const name of needsOf(manifestIn(folder))) {
          edges.push({ name, from: folder });
        }
      }
    }
    packages.get(folder)!.names.add(name);
    packages.get(folder)!.users.push(from);
  }
  const copies = new Set(found);
  for (const folder of found) {
    for (const user of packages.get(folder)!.users) {
      if (user !== root) found.add(user);
    }
  }
  return [...found].flatMap((folder) =>
    [...packages.get(folder)!.names].map((name) => ({
      name,
      isCopy: copies.has(folder),
      isCommonJs: isCommonJs(manifestIn(folder)),
      isDirect: packages.get(folder)!.users.includes(root),
    }))
  );
}
