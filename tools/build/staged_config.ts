// Rewrites a config so that its copy in a `DiskView` means the same as the original.

import { isAbsolute, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Config } from "../project/config.ts";
import { SETTINGS } from "../project/file_names.ts";
import { memberLists } from "../project/workspace.ts";

/** Where things are in the copy. Asking for a path makes it exist there. */
export interface Mover {
  path(path: string): string;
  url(url: string): string;
}

function mapStrings<T>(value: T, change: (text: string) => string): T {
  return JSON.parse(
    JSON.stringify(value),
    (_, item) => typeof item === "string" ? change(item) : item,
  );
}

/** Makes the paths in permission sets absolute. Deno would resolve relative ones from the copy. */
function anchorPermissions(
  { compile, permissions = {} }: Config,
  folder: string,
): void {
  for (const set of [compile?.permissions, ...Object.values(permissions)]) {
    for (const name of ["read", "write", "ffi", "run"]) {
      if (typeof set !== "object" || !set?.[name]) continue;
      // A bare name under `run` is a program on the PATH.
      set[name] = mapStrings(
        set[name],
        (path) =>
          name !== "run" || /[/\\]/.test(path) ? resolve(folder, path) : path,
      );
    }
  }
}

/** The config of a folder, for its copy: absolute paths to sources are redirected into the view too. */
export function relocated(given: Config, folder: string, move: Mover): Config {
  const config = structuredClone(given);
  anchorPermissions(config, folder);
  const moved = <T>(value: T): T =>
    value && mapStrings(value, (text) => {
      if (!text.startsWith("file:")) {
        return isAbsolute(text) ? move.path(text) : text;
      }
      move.path(fileURLToPath(text));
      return move.url(text);
    });
  const { links, patch, workspace, imports, importMap, compile } = config;
  return {
    ...config,
    ...moved({ links, patch, workspace, imports, importMap }) as Config,
    compile: compile &&
      {
        ...compile,
        ...moved({ include: compile.include, exclude: compile.exclude }),
      },
  };
}

/** The other configs that Deno reads for the config of a folder: its import map, and those of its links and members. */
export function filesNamedBy(config: Config, folder: string): string[] {
  const { importMap, links = [], patch = [] } = config;
  const packages = [links, patch, ...memberLists({ folder, config })].flat();
  return [
    ...importMap ? [`${importMap}`] : [],
    ...packages.flatMap((path) => SETTINGS.map((name) => `${path}/${name}`)),
  ].map((path) => resolve(folder, path));
}
