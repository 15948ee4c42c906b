import { ENTRY_MARK } from "../analysis/modules.ts";
import { readText } from "../files.ts";
import type { Graph } from "./graph.ts";
import type { ImportMap } from "./import_map.ts";
import { type BuildOptions, constantsOf, levelOf } from "./options.ts";

/** One copy of the package, and what its switches resolve to where they are used. */
export interface Copy {
  root: string;
  mode?: string;
  log?: string;
}

/** The copies in a graph. A comment marks the two switches, so any address is recognised. */
export function copiesIn({ modules }: Graph): Copy[] {
  const copies = new Map<string, Copy>();
  for (const { specifier, local, dependencies } of modules) {
    const [, root, entry] = /^(.*\/)(mod|log)\.ts$/.exec(specifier) ?? [];
    if (
      !root || !local || !readText(local)?.startsWith(ENTRY_MARK)
    ) continue;
    const target = dependencies?.find(({ code }) => code)?.code?.specifier;
    const chosen = /(\w+)\.ts$/.exec(target ?? "")?.[1] ?? "unresolved";
    copies.set(root, {
      root,
      ...copies.get(root),
      [entry === "mod" ? "mode" : "log"]: chosen,
    });
  }
  return [...copies.values()].sort((a, b) => a.root < b.root ? -1 : 1);
}

/** Adds the entries that put the copy at `root` into this build. */
export function switchCopy(
  { imports, scopes }: ImportMap,
  root: string,
  build: BuildOptions,
): void {
  const { mode } = build, log = levelOf(build), constants = constantsOf(build);
  // Publishing replaces an alias with its default, so both are mapped. Only a
  // scope on the very file wins over a linked package's own imports.
  const point = (file: string, alias: string, preset: string, target: string) =>
    scopes[root + file] = {
      [alias]: root + target,
      ...preset !== target && { [root + preset]: root + target },
    };
  point("mod.ts", "#mode", "release.ts", `${mode}.ts`);
  point("log.ts", "#log", "src/log/levels/off.ts", `src/log/levels/${log}.ts`);

  if (constants) {
    const code =
      `export const build:{tags:string[],channels:string[],platform?:string[]}=${constants}`;
    imports[`${root}src/build/constants.ts`] = `data:application/typescript,${
      code.replaceAll('"', "'").replace(/[?#%]/g, encodeURIComponent)
    }`;
  }
  // A version that this map does not know would be silently off. Its files are
  // sent to a folder that does not exist, so that it fails to load instead.
  const versions = /^(https?:.*\/@falsework\/assert\/)[^/]+\/$/.exec(root)?.[1];
  if (versions && mode === "debug") {
    imports[versions] = "./STALE-MAP-run-falsework-init/";
    imports[root] = root;
  }
}
