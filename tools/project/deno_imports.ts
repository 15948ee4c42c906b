// What a `deno.json` adds to Node's resolution, for the tools that have no Deno to ask.

import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { quietly } from "./files.ts";
import { type Config, configIn, readConfig } from "./config.ts";
import {
  absolute,
  expanded,
  fileUrl,
  type ImportMap,
  resolveIn,
} from "./import_map.ts";
import { foldersOf, matcher } from "./folders.ts";

interface Level {
  map: ImportMap;
  /** The exports of the packages that it knows by name: itself, its members and its links. */
  packages(): Map<string, string>;
}

function exportsIn(folder: string): [string, string][] {
  const config = quietly(
    folder,
    () => configIn(folder)?.config ?? readConfig(join(folder, "package.json")),
  );
  const { name, exports } = config as { name?: string; exports?: unknown } ??
    {};
  return Object.entries(
    typeof exports === "string" ? { ".": exports } : Object(exports),
  ).flatMap(([path, file]) =>
    name && typeof file === "string"
      ? [[name + path.slice(1), fileUrl(resolve(folder, file))]]
      : []
  );
}

/** The paths and patterns of a workspace's members. */
export function membersOf({ workspace }: Config): string[] {
  return (Array.isArray(workspace) ? workspace : workspace?.members) ?? [];
}

/** The `importMap` file of the config at `path`, where Deno would use it. */
export function externalMapOf(
  path: string,
  { imports, scopes, importMap }: Config,
): ImportMap | undefined {
  if (imports || scopes || !importMap) return undefined;
  const url = new URL(importMap, fileUrl(path));
  return absolute(readConfig(fileURLToPath(url)) ?? {}, url.href);
}

function packagesOf(folder: string, config: Config): Map<string, string> {
  const members = membersOf(config), { links = [] } = config;
  const found = members.some((member) => member.includes("*"))
    ? foldersOf(folder).filter(matcher(folder, members, false))
    : members;
  return new Map(
    [folder, ...found, ...links].flatMap((path) =>
      exportsIn(resolve(folder, path))
    ),
  );
}

function levelAt(folder: string): Level | undefined {
  const { path, config } = configIn(folder) ?? {};
  if (!path || !config) return undefined;
  const map = externalMapOf(path, config) ??
    absolute(expanded(config, {}), fileUrl(path));
  let packages: Map<string, string> | undefined;
  return { map, packages: () => packages ??= packagesOf(folder, config) };
}

/** Gives the URL or package specifier that the configs above an importer make of a bare specifier. */
export function denoImports(): (
  specifier: string,
  importer: string,
) => string | undefined {
  const known = new Map<string, Level[]>();
  function levelsFor(folder: string): Level[] {
    if (!known.has(folder)) {
      const above = dirname(folder) === folder
        ? []
        : levelsFor(dirname(folder));
      known.set(
        folder,
        [quietly(folder, () => levelAt(folder)) ?? [], above].flat(),
      );
    }
    return known.get(folder)!;
  }
  return (specifier, importer) => {
    const levels = levelsFor(dirname(importer)), url = fileUrl(importer);
    const mapped = levels.map(({ map }) => resolveIn(map, specifier, url)).find(
      (found) => found && found !== specifier,
    );
    if (mapped && !mapped.startsWith("jsr:")) return mapped;
    const name = (mapped ?? specifier).replace(
      /^jsr:\/?(@[^/]+\/[^/@]+)(@[^/]*)?/,
      "$1",
    );
    return levels.map(({ packages }) => packages().get(name)).find(
      Boolean,
    ) ?? mapped;
  };
}
