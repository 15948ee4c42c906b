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
  /** The names by which the project comes to it, ending with its own. */
  route: string[];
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
