// What a file's `deno.json` says about its imports and decorators. The linter
// tells a plugin nothing of its config, and lets it start no process that could
// ask Deno.

import { dirname, join, resolve } from "node:path";
import { tryReadConfig } from "../project/config.ts";
import type { ImportMap } from "../project/import_map.ts";
import { withBases } from "../project/settings.ts";
import {
  importMapUrl,
  importsOf,
  type Package,
  packagesUp,
  rootOf,
} from "../project/workspace.ts";

/** The nearest Deno config above a file, then that of its workspace's root. */
function packagesFor(filename: string): Package[] {
  const nearest = packagesUp(dirname(resolve(filename))).find((
    { configPath },
  ) => configPath);
  const root = nearest && rootOf(nearest, tryReadConfig);
  return [nearest ?? [], root?.configPath ? root : []].flat();
}

/** The imports and scopes of one config. */
export interface Mappings extends ImportMap {
  /** Whether they come from an `importMap` file, where an entry does not cover a package's subpaths. */
  isExternal: boolean;
}

/** The mappings that apply to a file, the nearest first. */
export function mappingsFor(filename: string): Mappings[] {
  return packagesFor(filename).map((own) => ({
    ...importsOf(own),
    isExternal: !!importMapUrl(own),
  }));
}

/** Which decorators Deno compiles in a file; nothing outside a Deno project. */
export function decoratorsFor(
  filename: string,
): "standard" | "experimental" | undefined {
  const settings = packagesFor(filename).flatMap(({ folder, config }) =>
    config.compilerOptions
      ? config
      : withBases(join(folder, "tsconfig.json")).map(tryReadConfig)
  ).map((config) => config?.compilerOptions?.experimentalDecorators);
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
