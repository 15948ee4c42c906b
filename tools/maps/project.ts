import { dirname, join, matchesGlob, relative, resolve } from "node:path";
import {
  parse,
  type ParseError,
  printParseErrorCode,
} from "npm:jsonc-parser@^3.3.1";
import { readText, shown } from "../files.ts";
import { Problem } from "../problem.ts";
import {
  absolute,
  fileUrl,
  type ImportMap,
  withSubpaths,
} from "./import_map.ts";
import type { BuildOptions } from "./options.ts";

/** The parts of `deno.json` and `package.json` that are read here. */
export interface Config extends Partial<ImportMap> {
  importMap?: string;
  workspace?: string[] | { members?: string[] };
  workspaces?: string[];
  links?: string[];
  vendor?: boolean;
  nodeModulesDir?: string;
  compile?: { include?: string[] };
  exclude?: string[];
  tasks?: Record<string, unknown>;
}

/** The user's set-up. In a workspace it is the root's: Deno adds the members' imports itself. */
export interface Project {
  folder: string;
  /** Whether a config marks the folder, so that all sources in it belong together. */
  isMarked: boolean;
  configPath?: string;
  config: Config;
  /** The imports that `--import-map` would hide. */
  map: ImportMap;
  /** The files, present or not, that the above was read from. */
  inputs: string[];
}

/** The files whose change can change what a folder's imports resolve to. */
export const CONFIG_NAMES: string[] = [
  "deno.json",
  "deno.jsonc",
  "package.json",
  "deno.lock",
];

function readConfig(path: string): Config | undefined {
  const text = readText(path);
  if (text === undefined) return undefined;
  const refuse = (offset: number, why: string) =>
    new Problem(
      `${shown(path)}:${text.slice(0, offset).split("\n").length}: ${why}`,
    );
  if (text[0] === "\ufeff" && !path.endsWith("package.json")) {
    throw refuse(
      0,
      "Deno refuses a config with a byte-order mark: save it as plain UTF-8",
    );
  }
  const garbled = text.indexOf("\ufffd");
  if (garbled >= 0) {
    throw refuse(garbled, "this line is not UTF-8: save the file as UTF-8");
  }
  const errors: ParseError[] = [];
  const config = parse(text.replace(/^\ufeff/, ""), errors, {
    allowTrailingComma: true,
    allowEmptyContent: true,
  }) ?? {};
  if (errors.length) {
    throw refuse(
      errors[0].offset,
      `cannot parse it (${printParseErrorCode(errors[0].error)})`,
    );
  }
  for (const key of ["", "imports", "scopes", "tasks"]) {
    const value = key ? config[key] ?? {} : config;
    if (typeof value !== "object" || Array.isArray(value)) {
      throw refuse(
        Math.max(0, text.indexOf(`"${key}"`)),
        `${key || "the config"} must be an object`,
      );
    }
  }
  return config;
}

function hasMember(
  root: string,
  config: Config | undefined,
  folder: string,
): boolean {
  const listed = config?.workspace ?? config?.workspaces;
  const members = Array.isArray(listed) ? listed : listed?.members;
  const path = relative(root, folder).replaceAll("\\", "/");
  return !!members?.some((member) =>
    matchesGlob(path, member.replace(/^\.\/|\/$/g, ""))
  );
}

function startingFolder({ entries: [entry] }: BuildOptions): string {
  try {
    return Deno.statSync(entry).isFile
      ? dirname(resolve(entry))
      : resolve(entry);
  } catch {
    return Deno.cwd();
  }
}

function findRoot(build: BuildOptions): Omit<Project, "map"> {
  const start = build.config
    ? dirname(resolve(build.config))
    : startingFolder(build);
  const root: Omit<Project, "map"> = {
    folder: start,
    isMarked: false,
    config: {},
    inputs: [],
  };
  if (build.config) {
    const config = readConfig(resolve(build.config));
    if (!config) throw new Problem(`${build.config}: there is no such config`);
    Object.assign(root, {
      config,
      configPath: resolve(build.config),
      isMarked: true,
      inputs: [resolve(build.config)],
    });
  }
  for (
    let folder = start, last;
    build.config !== false && folder !== last;
    last = folder, folder = dirname(folder)
  ) {
    const paths = CONFIG_NAMES.map((name) => join(folder, name));
    root.inputs.push(...paths);
    const [json, jsonc, npm] = paths.slice(0, 3).map(readConfig);
    const config = json ?? jsonc;
    const isRoot = root.isMarked
      ? [config, npm].some((c) => hasMember(folder, c, root.folder))
      : config ?? npm;
    if (isRoot) {
      Object.assign(root, {
        folder,
        isMarked: true,
        config: config ?? {},
        configPath: config && paths[json ? 0 : 1],
      });
    }
  }
  return root;
}

/** Finds and reads the configs as Deno does. */
export function loadProject(build: BuildOptions): Project {
  const root = findRoot(build);
  const { config, folder, configPath } = root;
  const external = build.importMap ??
    (config.imports || config.scopes ? undefined : config.importMap);
  if (external === undefined) {
    const { imports, scopes } = absolute(
      config,
      fileUrl(configPath ?? `${folder}/`),
    );
    const expanded = Object.entries(scopes).map((
      [scope, entries],
    ) => [scope, withSubpaths(entries)]);
    return {
      ...root,
      map: {
        imports: withSubpaths(imports),
        scopes: Object.fromEntries(expanded),
      },
    };
  }
  const path = resolve(build.importMap ? "." : folder, external);
  const map = readConfig(path);
  if (!map) {
    throw new Problem(`${external}: there is no such import map on disk`);
  }
  return {
    ...root,
    map: absolute(map, fileUrl(path)),
    inputs: [...root.inputs, path],
  };
}
