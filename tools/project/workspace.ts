// The packages on disk: which one holds a file, and which workspace holds that.

import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type Config, readConfig, tryReadConfig } from "./config.ts";
import { foldersUp, matcher } from "./folders.ts";
import { absolute, expanded, fileUrl, type ImportMap } from "./import_map.ts";

/** A folder with a config of Deno's, of npm's, or of both. */
export interface Package {
  folder: string;
  /** Its `deno.json` or `deno.jsonc`. */
  configPath?: string | undefined;
  config: Config;
  /** Its `package.json`. */
  npm?: Config | undefined;
}

type Reader = (path: string) => Config | undefined;

/** The package in this very folder. */
export function packageIn(
  folder: string,
  read: Reader = readConfig,
): Package | undefined {
  const npm = read(join(folder, "package.json"));
  for (const name of ["deno.json", "deno.jsonc"]) {
    const configPath = join(folder, name), config = read(configPath);
    if (config) return { folder, configPath, config, npm };
  }
  return npm && { folder, config: {}, npm };
}

/** The packages in a folder and above it, the nearest first. A config that cannot be read counts as absent. */
export function packagesUp(folder: string): Package[] {
  return foldersUp(folder).flatMap((at) => packageIn(at, tryReadConfig) ?? []);
}

/** Whether a folder has a `package.json` in or above it, and no `deno.json`. */
export function isNodeProject(folder: string): boolean {
  const packages = packagesUp(resolve(folder));
  return packages.length > 0 && !packages.some(({ configPath }) => configPath);
}

/** The paths and patterns of a workspace's members, in Deno's list and in npm's. */
export function memberLists(
  { config: { workspace }, npm }: Package,
): string[][] {
  const workspaces = npm?.workspaces;
  return [
    Array.isArray(workspace) ? workspace : workspace?.members,
    Array.isArray(workspaces) ? workspaces : workspaces?.packages,
  ].filter((list) => Array.isArray(list));
}

/** The root of the workspace that has a package as a member. */
export function rootOf(
  { folder }: Package,
  read: Reader = readConfig,
): Package | undefined {
  for (const at of foldersUp(folder).slice(1)) {
    const above = packageIn(at, read);
    const isListed = (list: string[]) => matcher(at, list, false)(folder);
    if (above && memberLists(above).some(isListed)) return above;
  }
  return undefined;
}

/** The URL of a package's `importMap`, where Deno would use it. */
export function importMapUrl(
  { config, configPath }: Package,
): string | undefined {
  const { imports, scopes, importMap } = config;
  return imports || scopes || typeof importMap !== "string"
    ? undefined
    : new URL(importMap, fileUrl(configPath!)).href;
}

/** The versions that `catalog:` stands for, by the catalog's name. */
function catalogsOf({ config, npm }: Package): NonNullable<Config["catalogs"]> {
  const holders = [npm?.workspaces, npm, config.workspace, config];
  return Object.assign(
    {},
    ...(holders as (Config | undefined)[]).map((holder) => ({
      ...holder?.catalog && { default: holder.catalog },
      ...holder?.catalogs,
    })),
  );
}

/** A package's own imports, or those of its `importMap` if that is a file that can be read. */
export function importsOf(own: Package): ImportMap {
  const url = importMapUrl(own);
  return url?.startsWith("file:")
    ? absolute(tryReadConfig(fileURLToPath(url)) ?? {}, url)
    : absolute(
      expanded(own.config, catalogsOf(own)),
      fileUrl(own.configPath ?? `${own.folder}/`),
    );
}
