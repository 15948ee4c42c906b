import { isCopy } from "../project/mark.ts";
import { readText } from "../project/files.ts";
import type { Graph } from "./graph.ts";
import type { Entries, ImportMap } from "../project/import_map.ts";
import {
  type BuildOptions,
  constantsOf,
  levelOf,
} from "../project/build_options.ts";

/** One copy of the package, with the mode and log level that its `#mode` and `#log` resolve to. */
export interface Copy {
  root: string;
  mode?: string;
  log?: string;
}

const STALE = "STALE-MAP-run-falsework-init/";

/** The copies in a graph. They are found by the marker comment in `mod.ts` and `log.ts`, so any URL works. */
export function copiesIn({ modules }: Graph): Copy[] {
  const copies = new Map<string, Copy>();
  const read = (url: string) =>
    modules[url]?.extension && readText(modules[url].local!);
  for (const [url, { extension, imports }] of Object.entries(modules)) {
    const [, root, entry] = /^(.*\/)(mod|log)\.ts$/i.exec(url) ?? [];
    if (!root || !extension || !isCopy(root, ".ts", read)) continue;
    const chosen = /(\w+)\.ts$/.exec(imports[0]?.url ?? "")?.[1] ??
      "unresolved";
    copies.set(root, {
      root,
      ...copies.get(root),
      [entry!.toLowerCase() === "mod" ? "mode" : "log"]: chosen,
    });
  }
  return [...copies.values()].sort((a, b) => a.root < b.root ? -1 : 1);
}

/** The scopes that put the copy at `root` into a mode and a log level. */
function switchesOf(root: string, build: BuildOptions): ImportMap["scopes"] {
  // Publishing to JSR replaces `#mode` with `./release.ts`, so both are mapped. Only a
  // scope for the exact file overrides a linked package's own imports.
  const point = (alias: string, preset: string, target: string) => ({
    [alias]: root + target,
    ...preset !== target && { [root + preset]: root + target },
  });
  return {
    [`${root}mod.ts`]: point("#mode", "release.ts", `${build.mode}.ts`),
    [`${root}log.ts`]: point(
      "#log",
      "src/log/levels/off.ts",
      `src/log/levels/${levelOf(build)}.ts`,
    ),
  };
}

function versionsFolderOf(root: string): string | undefined {
  return /^(https?:.*\/@falsework\/assert\/)[^/]+\/$/.exec(root)?.[1];
}

/**
 * A version that a debug map does not list would silently run with checks off. These entries
 * map all other versions to a folder that does not exist, so that they fail to load instead.
 */
function versionGuard(root: string): Entries {
  const versions = versionsFolderOf(root);
  return versions ? { [versions]: `./${STALE}`, [root]: root } : {};
}

/** Adds the entries that put the copy at `root` into this build. */
export function switchCopy(
  { imports, scopes }: ImportMap,
  root: string,
  build: BuildOptions,
): void {
  Object.assign(scopes, switchesOf(root, build));
  const constants = constantsOf(build);
  if (constants) {
    const code =
      `export const build:{tags:string[],channels:string[],platform?:string[]}=${constants}`;
    imports[`${root}src/build/constants.ts`] = `data:application/typescript,${
      code.replaceAll('"', "'").replace(/[?#%]/g, encodeURIComponent)
    }`;
  }
  if (build.mode === "debug") Object.assign(imports, versionGuard(root));
}

/** Points the copy at `root` to `src/stripped.ts`, for a program that imports none of the empty release functions. */
export function stripCopy({ scopes }: ImportMap, root: string): void {
  const target = `${root}src/stripped.ts`;
  scopes[`${root}mod.ts`] = { "#mode": target, [`${root}release.ts`]: target };
}

/** The scopes that make debug a project's default build. */
export function presetScopes(
  roots: string[],
  build: BuildOptions,
): ImportMap["scopes"] {
  const scopes: ImportMap["scopes"] = {};
  for (const root of roots) {
    Object.assign(scopes, switchesOf(root, { ...build, mode: "debug" }));
    const versions = versionsFolderOf(root);
    if (versions) {
      scopes[versions] = { ...scopes[versions], ...versionGuard(root) };
    }
  }
  return scopes;
}

/** Whether a scope was written by `presetScopes`. */
export function isPreset(scope: string, entries: Entries | null): boolean {
  return !!entries && (
    scope.endsWith("/mod.ts") && /\/debug\.ts$/.test(entries["#mode"]!) ||
    scope.endsWith("/log.ts") &&
      /\/src\/log\/levels\/\w+\.ts$/.test(entries["#log"]!) ||
    Object.values(entries).some((target) => `${target}`.endsWith(STALE))
  );
}
