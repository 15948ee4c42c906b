// Lists the configs that apply to a folder, so that the cache notices when one changes. The host applies them.

import { existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { SETTINGS } from "./file_names.ts";
import { tryReadConfig } from "./config.ts";
import { tryRead } from "./files.ts";
import { foldersUp, memoized } from "./folders.ts";

/** The files that a name in `extends` or `references` can mean. */
function candidates(name: string, from: string): string[] {
  const own = createRequire(from);
  const packages = name[0] === "." ? [] : own.resolve.paths(name) ?? [];
  const paths = [dirname(from), ...packages].map((at) => resolve(at, name));
  try {
    paths.push(own.resolve(name));
  } catch { /* No package exports it. */ }
  return paths
    .flatMap((path) => [path, `${path}.json`, join(path, "tsconfig.json")])
    .filter((path) => existsSync(path) && statSync(path).isFile());
}

/** A `tsconfig.json`, then all that it extends or refers to. Of two that set an option, the earlier wins. */
export function withBases(path: string): string[] {
  const files = new Set([path]);
  for (const file of files) {
    const { extends: bases, references } = tryReadConfig(file) ?? {};
    const referred = [references].flat().map((given) => given?.path);
    for (const name of [...[bases].flat().reverse(), ...referred]) {
      if (typeof name !== "string") continue;
      tryRead(dirname(file), () => candidates(name, file))?.forEach((base) =>
        files.add(base)
      );
    }
  }
  return [...files];
}

/** Lists configs, and reads each folder once. */
export class Settings {
  #filesIn = memoized((folder) =>
    SETTINGS.map((name) => join(folder, name))
      .filter((path) => tryRead(path, () => existsSync(path)))
      .flatMap((path) => path.endsWith("config.json") ? withBases(path) : path)
  );
  #optionsOf = memoized((file) => {
    const { imports: _i, scopes: _s, tasks: _t, ...rest } =
      tryReadConfig(file) ?? {};
    return file +
      JSON.stringify(file.endsWith("package.json") ? rest.workspaces : rest);
  });

  /** The configs in a folder and above it, with those that they extend. */
  filesFor(folder: string): string[] {
    return foldersUp(folder).flatMap(this.#filesIn);
  }

  /** A cache key for the parts of these configs that can affect how Deno transpiles. */
  optionsIn(files: string[]): string {
    return files.map(this.#optionsOf).join();
  }
}

/** The names that a module's JSX may refer to: `React`, and the `jsxFactory` and `jsxFragmentFactory` of its configs. */
export function jsxNamesFor(id: string): string[] {
  if (/^https?:/.test(id)) return ["React"];
  const path = id.startsWith("file:") ? fileURLToPath(id) : resolve(id);
  const factories = new Settings().filesFor(dirname(path)).flatMap((file) => {
    const options = tryReadConfig(file)?.compilerOptions;
    return [options?.jsxFactory ?? [], options?.jsxFragmentFactory ?? []]
      .flat();
  });
  return ["React", ...factories.map((name) => `${name}`.split(".")[0]!.trim())];
}
