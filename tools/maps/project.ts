// `--import-map` hides the user's own imports, so a map of ours must repeat
// them. That is why the root config is found here, and not only by Deno.

import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { withCapitalDrive } from "../project/file_names.ts";
import { readText } from "../project/files.ts";
import { Problem } from "../project/problem.ts";
import { askDeno, offlineEnv } from "./deno_command.ts";
import {
  type BuildOptions,
  graphFlag,
  spellFlags,
} from "../project/build_options.ts";
import { type Config, parseConfig, readConfig } from "../project/config.ts";
import { foldersUp } from "../project/folders.ts";
import {
  absolute,
  fileUrl,
  type ImportMap,
  isUrl,
} from "../project/import_map.ts";
import {
  importMapUrl,
  importsOf,
  type Package,
  packageIn,
  rootOf,
} from "../project/workspace.ts";

/** The user's config. In a workspace it is the root's: Deno adds the members' imports itself. */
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
  if (given === undefined) {
    return foldersUp(start).values().map((at) => packageIn(at)).find(Boolean);
  }
  const config = readConfig(resolve(given));
  if (!config) throw new Problem(`${given}: there is no such config`);
  return {
    folder: start,
    configPath: withCapitalDrive(resolve(given)),
    config,
    npm: readConfig(join(start, "package.json")),
  };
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

async function readMap(
  url: string,
  build: BuildOptions,
): Promise<Config | undefined> {
  if (url.startsWith("file:")) return readConfig(fileURLToPath(url));
  if (url.startsWith("data:")) {
    return parseConfig(await (await fetch(url)).text(), "the import map");
  }
  // Fetched by `deno info`, so that Deno's cache, certificates and auth tokens apply.
  const flags = spellFlags(
    build.graphFlags.filter(({ name }) => /^--(cert|reload)$/.test(name)),
  );
  const host = `--allow-import=${new URL(url).host}`;
  const { modules: [{ local }] } = JSON.parse(
    await askDeno(["info", "--json", "--no-config", host, ...flags, url], {
      env: offlineEnv(build),
    }),
  );
  return local && parseConfig(readText(local)!, url);
}

/** Finds and reads the configs as Deno does. */
export async function loadProject(build: BuildOptions): Promise<Project> {
  const start = withCapitalDrive(startOf(build)),
    member = findMember(start, build);
  const root: Package = member
    ? rootOf(member) ?? member
    : { folder: start, config: {} };
  const project = { ...root, start, member, lockPath: lockOf(root, build) };

  const given = build.importMap;
  const mapSource = given === undefined
    ? importMapUrl(root)
    : isUrl(given) && !existsSync(given)
    ? given
    : fileUrl(resolve(given));
  if (!mapSource) return { ...project, map: importsOf(root) };
  const map = await readMap(mapSource, build);
  if (!map) {
    throw new Problem(
      `${given ?? root.config.importMap}: there is no such import map`,
    );
  }
  return { ...project, map: absolute(map, mapSource), mapSource };
}

/** The packages whose configs count: the root, then the member. */
export function packagesOf(project: Project): Package[] {
  return [project, project.member ?? []].flat();
}
