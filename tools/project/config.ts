// One config file, read.

import { join } from "node:path";
import { quietly, readText, shown } from "./files.ts";
import { parseJson, problemAt } from "./json.ts";
import type { ImportMap } from "./import_map.ts";

/** Lists of files, as `deno.json` gives them for a command. */
export interface FileLists {
  include?: string[] | undefined;
  exclude?: string[] | undefined;
}

/** A set of permissions, or the name of one. */
export type Permissions =
  | Record<string, boolean | string[] | { allow?: boolean | string[] }>
  | string;

/** The parts of `deno.json`, `package.json` and `tsconfig.json` that are read here. */
export interface Config extends Partial<ImportMap> {
  importMap?: string;
  workspace?: string[] | {
    members?: string[];
    catalog?: Catalog;
    catalogs?: Record<string, Catalog>;
  };
  workspaces?: string[] | {
    packages?: string[];
    catalog?: Catalog;
    catalogs?: Record<string, Catalog>;
  };
  catalog?: Catalog;
  catalogs?: Record<string, Catalog>;
  links?: string[];
  patch?: string[];
  lock?: boolean | string | { path?: string };
  vendor?: boolean;
  unstable?: string[];
  name?: string;
  exports?: unknown;
  main?: string;
  module?: string;
  type?: string;
  dependencies?: Catalog;
  peerDependencies?: Catalog;
  optionalDependencies?: Catalog;
  devDependencies?: Catalog;
  nodeModulesDir?: string | boolean;
  permissions?: Record<string, Permissions>;
  compile?: FileLists & { permissions?: Permissions } | undefined;
  test?: FileLists & { permissions?: Permissions };
  bench?: FileLists & { permissions?: Permissions };
  exclude?: string[];
  tasks?: Record<string, unknown>;
  scripts?: Record<string, unknown>;
  compilerOptions?: {
    paths?: Record<string, string[]>;
    baseUrl?: string;
    experimentalDecorators?: boolean;
    jsxFactory?: string;
    jsxFragmentFactory?: string;
  };
  extends?: string | string[];
  references?: { path?: string }[];
}

type Catalog = Record<string, string>;

const OBJECTS = ["imports", "scopes", "tasks"];
const LISTS = ["links", "patch", "exclude"];

/** The config in a text. It throws a Problem with the file and line. */
export function parseConfig(text: string, file: string): Config {
  const config = (parseJson(text, file) ?? {}) as Record<string, unknown>;
  const refuse = (key: string, shape: string) =>
    problemAt(
      file,
      text,
      Math.max(0, text.indexOf(key)),
      `${key} must be ${shape}`,
    );
  const isObject = (value: unknown) =>
    typeof value === "object" && !Array.isArray(value);
  if (!isObject(config)) throw refuse("the config", "an object");
  for (const key of Object.keys(config)) {
    if (config[key] === null) delete config[key];
  }
  if (file.endsWith("package.json")) return config;
  for (const key of OBJECTS) {
    if (!isObject(config[key] ?? {})) throw refuse(key, "an object");
  }
  for (const key of LISTS) {
    const list = config[key] ?? [];
    if (!Array.isArray(list) || list.some((item) => typeof item !== "string")) {
      throw refuse(key, "a list of paths");
    }
  }
  return config;
}

/** The config in a file; nothing if it is absent. */
export function readConfig(path: string): Config | undefined {
  const text = readText(path);
  if (text?.[0] === "\ufeff" && !/(package|[jt]sconfig.*)\.json$/.test(path)) {
    throw problemAt(
      shown(path),
      text,
      0,
      "Deno refuses a config with a byte-order mark: save it as plain UTF-8",
    );
  }
  return text === undefined ? text : parseConfig(text, shown(path));
}

/** The `deno.json` or `deno.jsonc` of a folder. */
export function configIn(
  folder: string,
): { path: string; config: Config } | undefined {
  for (const name of ["deno.json", "deno.jsonc"]) {
    const path = join(folder, name), config = readConfig(path);
    if (config) return { path, config };
  }
  return undefined;
}

/** The config in a file; nothing if it cannot be read. A fault in it is for the host to report. */
export function tryReadConfig(path: string): Config | undefined {
  return quietly(path, () => readConfig(path));
}

/** The `package.json` of a folder, if it has one that can be read. */
export function manifestIn(folder: string): Config | undefined {
  return tryReadConfig(join(folder, "package.json"));
}
