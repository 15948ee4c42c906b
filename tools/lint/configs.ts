// What a file's `deno.json` says about its imports and decorators. The linter
// tells a plugin nothing of its config, and lets it start no process that could
// ask Deno.

import { dirname, join } from "node:path";
import { externalMapOf, membersOf } from "../project/deno_imports.ts";
import { quietly } from "../project/files.ts";
import {
  type Config,
  configIn,
  manifestIn,
  readConfig,
} from "../project/config.ts";
import type { ImportMap } from "../project/import_map.ts";
import { foldersAbove, matcher } from "../project/folders.ts";

interface Found {
  path: string;
  config: Config;
}

/** The imports and scopes of one config. */
export interface Mappings extends ImportMap {
  /** Whether they come from an `importMap` file, where an entry does not cover a package's subpaths. */
  isExternal: boolean;
}

function hasMember(root: Found, member: Found): boolean {
  const folder = dirname(root.path);
  const patterns = [membersOf(root.config), manifestIn(folder)?.workspaces]
    .flatMap((list) => Array.isArray(list) ? list : []);
  return matcher(folder, patterns, false)(dirname(member.path));
}

function mappingsOf({ path, config }: Found): Mappings {
  const external = quietly(dirname(path), () => externalMapOf(path, config));
  const { imports = {}, scopes = {} } = external ?? config;
  return { imports, scopes, isExternal: !!external };
}

/** The nearest config above a file, then that of its workspace's root. */
function configsFor(filename: string): Found[] {
  const [nearest, ...above] = foldersAbove(filename).flatMap((folder) =>
    quietly(folder, () => configIn(folder)) ?? []
  );
  const root = above.find((config) => hasMember(config, nearest!));
  return [nearest, root].filter((config) => !!config);
}

/** The mappings that apply to a file, the nearest first. */
export function mappingsFor(filename: string): Mappings[] {
  return configsFor(filename).map(mappingsOf);
}

/** Which decorators Deno compiles in a file; nothing outside a Deno project. */
export function decoratorsFor(
  filename: string,
): "standard" | "experimental" | undefined {
  const settings = configsFor(filename).map(({ path, config }) => {
    const folder = dirname(path), tsconfig = join(folder, "tsconfig.json");
    const options = config.compilerOptions ??
      quietly(folder, () => readConfig(tsconfig))?.compilerOptions;
    return options?.experimentalDecorators;
  });
  if (!settings.length) return undefined;
  return settings.find((on) => on !== undefined) ? "experimental" : "standard";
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
      scope.endsWith("mod.ts") && isDebug(entries?.["#mode"])
    );
}
