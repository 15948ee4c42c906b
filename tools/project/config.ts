// The one reader of deno.json, package.json, tsconfig.json and import maps.

import { join } from "node:path";
import { readText, shown, tryRead, tryReadText } from "./files.ts";
import { isRecord, parseJson, problemAt } from "./json.ts";
import type { ImportMap } from "./import_map.ts";

/** The section of `deno.json` for `compile`, `test` or `bench`. */
interface CommandConfig {
  include?: string[] | undefined;
  exclude?: string[] | undefined;
  permissions?: Permissions;
}

/** A set of permissions, or the name of one. */
export type Permissions =
  | Record<string, boolean | string[] | { allow?: boolean | string[] }>
  | string;

/** The parts of `deno.json`, `package.json` and `tsconfig.json` that are read here. */
export interface Config extends Partial<ImportMap>, Catalogs {
  importMap?: string;
  workspace?: string[] | Catalogs & { members?: string[] };
  workspaces?: string[] | Catalogs & { packages?: string[] };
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
  compile?: CommandConfig | undefined;
  test?: CommandConfig;
  bench?: CommandConfig;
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

interface Catalogs {
  catalog?: Catalog;
  catalogs?: Record<string, Catalog>;
}

/** The type that a config key requires, if `value` has another type. */
function expectedShape(key: string, value: unknown): string | false {
  if (/^(imports|scopes|tasks)$/.test(key)) {
    return !isRecord(value) && "an object";
  }
  const isPaths = Array.isArray(value) &&
    value.every((item) => typeof item === "string");
  return /^(links|patch|exclude)$/.test(key) && !isPaths && "a list of paths";
}

/** Parses a config. A key of the wrong type throws a Problem with the file and line, or with `isLenient` is dropped. */
export function parseConfig(
  text: string,
  file: string,
  isLenient: boolean = file.endsWith("package.json"),
): Config {
  const config = parseJson(text, file) ?? {};
  const refuse = (key: string, shape: string) =>
    problemAt(
      file,
      text,
      Math.max(0, text.indexOf(key)),
      `${key} must be ${shape}`,
    );
  if (!isRecord(config)) throw refuse("the config", "an object");
  for (const [key, value] of Object.entries(config)) {
    const shape = value !== null && expectedShape(key, value);
    if (shape && !isLenient) throw refuse(key, shape);
    if (shape || value === null) delete config[key];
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

/** The config in a file; nothing if it cannot be read. Reporting its errors is left to the host. */
export function tryReadConfig(path: string): Config | undefined {
  const text = tryReadText(path);
  return text === undefined
    ? text
    : tryRead(path, () => parseConfig(text, path, true));
}

/** The `package.json` of a folder, if it has one that can be read. */
export function manifestIn(folder: string): Config | undefined {
  return tryReadConfig(join(folder, "package.json"));
}
