// The configs that bear on a folder. Deno reads them; they are listed here to notice when one changes.

import { existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { SETTINGS } from "../cache/stamps.ts";
import { readText } from "../project/files.ts";
import { parseJson } from "../project/json.ts";
import type { Config } from "../project/config.ts";

/** The config in a file. One that cannot be read is Deno's to report. */
function lenient(path: string): Config {
  try {
    return Object(parseJson(readText(path) ?? "", path));
  } catch {
    return {};
  }
}

/** The files that a name in `extends` or `references` can mean. */
function candidates(name: string, from: string): string[] {
  const packages = createRequire(from).resolve.paths(name) ?? [];
  const paths = [dirname(from), ...name[0] === "." ? [] : packages].map((
    folder,
  ) => resolve(folder, name));
  try {
    paths.push(createRequire(from).resolve(name));
  } catch { /* No package exports it. */ }
  return paths.flatMap((
    path,
  ) => [path, `${path}.json`, join(path, "tsconfig.json")])
    .filter((path) => existsSync(path) && statSync(path).isFile());
}

/** Lists configs, and reads each folder once. */
export class Settings {
  #files = new Map<string, string[]>();
  #options = new Map<string, string>();

  /** The configs in a folder and above it, with those that they extend. */
  filesFor(folder: string): string[] {
    if (!this.#files.has(folder)) {
      const files = new Set(
        SETTINGS.map((name) => join(folder, name)).filter(existsSync),
      );
      for (const file of files) {
        if (/(package\.json|deno\.jsonc?|\.npmrc)$/.test(file)) continue;
        const { extends: bases, references } = lenient(file);
        for (
          const name of [
            bases,
            [references].flat().map((given) => given?.path),
          ].flat()
        ) {
          if (typeof name === "string") {
            candidates(name, file).forEach((base) => files.add(base));
          }
        }
      }
      const above = dirname(folder) === folder
        ? []
        : this.filesFor(dirname(folder));
      this.#files.set(folder, [...files, ...above]);
    }
    return this.#files.get(folder)!;
  }

  /** A text that changes if the way in which these configs have sources transpiled can have changed. */
  optionsIn(files: string[]): string {
    return files.map((file) => {
      if (!this.#options.has(file)) {
        const { imports: _i, scopes: _s, tasks: _t, ...rest } = lenient(file);
        this.#options.set(
          file,
          JSON.stringify(/package\.json$/.test(file) ? rest.workspaces : rest),
        );
      }
      return file + this.#options.get(file);
    }).join();
  }
}
