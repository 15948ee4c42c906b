// What a file's `deno.json` says about its imports. The linter tells a plugin
// nothing of its config, and lets it start no process that could ask Deno.

import { dirname, join, matchesGlob, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { readQuietly } from "../../src/platform.ts";
import { parseJson } from "../json.ts";

type Table = Record<string, unknown>;

interface Config {
  path: string;
  fields: Table;
}

/** The imports and scopes of one config. */
export interface Mappings {
  imports: Table;
  scopes: Table;
  /** Whether they come from an `importMap` file, where an entry does not cover a package's subpaths. */
  isExternal: boolean;
}

function tableOf(value: unknown): Table {
  return typeof value === "object" && value ? value as Table : {};
}

function read(path: string): Config | undefined {
  const text = readQuietly(path);
  if (text === undefined) return undefined;
  try {
    return { path, fields: tableOf(parseJson(text, path)) };
  } catch {
    return { path, fields: {} };
  }
}

function configsFrom(folder: string): Config[] {
  const config = read(join(folder, "deno.json")) ??
    read(join(folder, "deno.jsonc"));
  const above = dirname(folder) === folder ? [] : configsFrom(dirname(folder));
  return config ? [config, ...above] : above;
}

function hasMember(root: Config, member: Config): boolean {
  const folder = dirname(root.path), { workspace } = root.fields;
  const patterns = [
    workspace,
    tableOf(workspace)["members"],
    read(join(folder, "package.json"))?.fields["workspaces"],
  ].flatMap((list) => Array.isArray(list) ? list.map(String) : []);
  const path = relative(folder, dirname(member.path)).replaceAll("\\", "/");
  const matches = (pattern: string): boolean =>
    matchesGlob(path, pattern.replace(/^!?(\.\/)?|\/$/g, ""));
  const found = patterns.filter(matches);
  return found.length > 0 && !found.some((pattern) => pattern[0] === "!");
}

function mappingsOf({ path, fields }: Config): Mappings {
  const { imports, scopes, importMap } = fields;
  if (imports || scopes || typeof importMap !== "string") {
    return {
      imports: tableOf(imports),
      scopes: tableOf(scopes),
      isExternal: false,
    };
  }
  const url = URL.parse(importMap, pathToFileURL(path).href);
  const map = url?.protocol === "file:" && !url.host
    ? read(fileURLToPath(url))?.fields
    : undefined;
  return {
    imports: tableOf(map?.["imports"]),
    scopes: tableOf(map?.["scopes"]),
    isExternal: true,
  };
}

/** The mappings of the nearest config above a file, then those of its workspace's root. */
export function mappingsFor(filename: string): Mappings[] {
  const [nearest, ...above] = configsFrom(dirname(resolve(filename)));
  const root = above.find((config) => hasMember(config, nearest!));
  return [nearest, root].filter((config) => !!config).map(mappingsOf);
}

function isDebug(target: unknown): boolean {
  return typeof target === "string" && /\/debug(\.[jt]s)?$/.test(target);
}

/** Whether plain `deno test` has its checks on under these mappings. */
export function isDebugByDefault(all: Mappings[]): boolean {
  // Deno reads scopes in a workspace's root only, and a member's imports win.
  const { scopes = {} } = all.at(-1) ?? {};
  const targetOf = (key: string): unknown =>
    all.find(({ imports }) => key in imports)?.imports[key];
  return ["#mode", "@falsework/assert"].map(targetOf).some(isDebug) ||
    Object.entries(scopes).some(([scope, entries]) =>
      scope.endsWith("mod.ts") && isDebug(tableOf(entries)["#mode"])
    );
}
