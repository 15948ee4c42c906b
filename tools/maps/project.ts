// `--import-map` hides the user's own imports, so a map of ours must repeat
// them. That is why the root config is found here, and not only by Deno.

import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { readText } from "../project/files.ts";
import { Problem } from "../project/problem.ts";
import { askDeno } from "./deno_command.ts";
import {
  type Config,
  configIn,
  parseConfig,
  readConfig,
} from "../project/config.ts";
import {
  absolute,
  expanded,
  fileUrl,
  type ImportMap,
  isUrl,
} from "../project/import_map.ts";
import { type BuildOptions, graphFlag } from "../project/build_options.ts";
import { matcher } from "../project/folders.ts";

/** A folder with a config of Deno's, of npm's, or of both. */
export interface Package {
  folder: string;
  configPath?: string | undefined;
  config: Config;
  npm?: Config | undefined;
}

/** The user's set-up. In a workspace it is the root's: Deno adds the members' imports itself. */
export interface Project extends Package {
  /** Where Deno starts to look for a config. */
  start: string;
  /** The package that holds `start`. If there is none, the sources in the folder need not belong together. */
  member?: Package | undefined;
  /** The imports that `--import-map` would hide. */
  map: ImportMap;
  /** The file or URL that holds them, if that is not the config. */
  mapSource?: string;
  /** The lock file, present or not, if one is in use. */
  lockPath?: string | undefined;
}

function packageIn(folder: string): Package | undefined {
  const deno = configIn(folder), npm = readConfig(join(folder, "package.json"));
  return deno || npm
    ? { folder, configPath: deno?.path, config: deno?.config ?? {}, npm }
    : undefined;
}

function hasMember(
  { folder, config: { workspace }, npm }: Package,
  member: string,
): boolean {
  const workspaces = npm?.workspaces;
  return [
    Array.isArray(workspace) ? workspace : workspace?.members,
    Array.isArray(workspaces) ? workspaces : workspaces?.packages,
  ].some((members) =>
    Array.isArray(members) && matcher(folder, members, false)(member)
  );
}

function* foldersUp(folder: string): Generator<string> {
  for (let last; folder !== last; last = folder, folder = dirname(folder)) {
    yield folder;
  }
}

function startOf(
  { command, start, config, entries: [entry] }: BuildOptions,
): string {
  if (config) return dirname(resolve(config));
  const followsEntry = command === "run" || command === "compile" ||
    command === "status";
  if (start || !followsEntry) return start ?? Deno.cwd();
  const path = entry!.startsWith("file:")
    ? fileURLToPath(entry!)
    : resolve(entry!);
  return statSync(path, { throwIfNoEntry: false }) ? dirname(path) : Deno.cwd();
}

function findMember(
  start: string,
  { config: given }: BuildOptions,
): Package | undefined {
  if (given === false) return undefined;
  if (given === undefined) return foldersUp(start).map(packageIn).find(Boolean);
  const config = readConfig(resolve(given));
  if (!config) throw new Problem(`${given}: there is no such config`);
  return {
    folder: start,
    configPath: resolve(given),
    config,
    npm: readConfig(join(start, "package.json")),
  };
}

function findRoot(member: Package): Package {
  return foldersUp(member.folder).drop(1).map(packageIn).find((above) =>
    above && hasMember(above, member.folder)
  ) ?? member;
}

function lockOf(
  { folder, config: { lock }, configPath, npm }: Package,
  build: BuildOptions,
): string | undefined {
  const given = graphFlag(build, "--lock");
  if (graphFlag(build, "--no-lock")) return undefined;
  if (given) return resolve(given.value ?? "deno.lock");
  if (lock === false || !configPath && !npm) return undefined;
  const path = typeof lock === "object" ? lock.path : lock;
  return resolve(folder, typeof path === "string" ? path : "deno.lock");
}

/** The versions that `catalog:` stands for, by the catalog's name. */
function catalogsOf(
  { config, npm = {} }: Package,
): Record<string, Record<string, string> | undefined> {
  const holders = [
    npm.workspaces,
    npm,
    config.workspace,
    config,
  ] as (Config | undefined)[];
  return Object.assign(
    {},
    ...holders.map((holder) => ({
      ...holder?.catalog && { default: holder.catalog },
      ...holder?.catalogs,
    })),
  );
}

async function readMap(
  url: string,
  { graphFlags }: BuildOptions,
): Promise<Config | undefined> {
  if (url.startsWith("file:")) return readConfig(fileURLToPath(url));
  if (url.startsWith("data:")) {
    return parseConfig(await (await fetch(url)).text(), "the import map");
  }
  // Deno's cache, certificates and tokens all count, so Deno fetches it.
  const flags = graphFlags.filter(({ name }) =>
    name === "--cert" || name === "--reload"
  )
    .map(({ name, value }) => value ? `${name}=${value}` : name);
  const host = `--allow-import=${new URL(url).host}`;
  const { modules: [{ local }] } = JSON.parse(
    await askDeno(["info", "--json", "--no-config", host, ...flags, url]),
  );
  return local && parseConfig(readText(local)!, url);
}

/** Finds and reads the configs as Deno does. */
export async function loadProject(build: BuildOptions): Promise<Project> {
  const start = startOf(build), member = findMember(start, build);
  const root = member ? findRoot(member) : { folder: start, config: {} };
  const { config, folder, configPath } = root as Package;
  const base = fileUrl(configPath ?? `${folder}/`);
  const project = { ...root, start, member, lockPath: lockOf(root, build) };

  const given = build.importMap;
  const named = config.imports || config.scopes ? undefined : config.importMap;
  if (given === undefined && typeof named !== "string") {
    return {
      ...project,
      map: absolute(expanded(config, catalogsOf(root)), base),
    };
  }
  const mapSource = given === undefined
    ? new URL(named!, base).href
    : isUrl(given) && !existsSync(given)
    ? given
    : fileUrl(resolve(given));
  const map = await readMap(mapSource, build);
  if (!map) throw new Problem(`${given ?? named}: there is no such import map`);
  return { ...project, map: absolute(map, mapSource), mapSource };
}
