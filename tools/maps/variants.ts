import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readText, shown } from "../project/files.ts";
import { Problem } from "../project/problem.ts";
import { conditionHolds } from "./condition.ts";
import type { Graph } from "./graph.ts";
import {
  fileUrl,
  type ImportMap,
  lookUp,
  resolveIn,
  withoutQuery,
} from "../project/import_map.ts";

export const EMPTY_MODULE = "data:text/javascript,export{}";

/** For each file that a build replaces: what its importers get, and what its variant gets. */
export type Swaps = Record<string, [forOthers: string, forVariant: string]>;

/** The files that `path` could replace, each with the tags that its name asks for. */
export function basesOf(path: string): { base: string; needs: string[] }[] {
  const parts = basename(path).split(".");
  const extension = parts.pop();
  return parts.slice(1).map((_, i) => ({
    base: join(dirname(path), [...parts.slice(0, i + 1), extension].join(".")),
    needs: parts.slice(i + 1),
  }));
}

/** Chooses the variants among `files`, and empties those that are ruled out. */
export function chooseVariants(
  files: Set<string>,
  conditioned: Set<string>,
  tags: Set<string>,
): Swaps {
  const swaps: Swaps = {};
  const ruledOut = new Set(
    [...conditioned].sort().filter((file) =>
      !conditionHolds(readText(file) ?? "", tags, shown(file))
    ),
  );
  for (const file of ruledOut) {
    if (!basesOf(file).some(({ base }) => existsSync(base))) {
      swaps[fileUrl(file)] = [EMPTY_MODULE, EMPTY_MODULE];
    }
  }
  const fitting = [...files].sort().filter((file) => !ruledOut.has(file))
    .flatMap((file) => basesOf(file).map((claim) => ({ file, ...claim })))
    .filter(({ base, needs }) =>
      files.has(base) && needs.every((tag) => tags.has(tag))
    );
  for (const base of new Set(fitting.map(({ base }) => base))) {
    const claims = fitting.filter((claim) => claim.base === base);
    const [best, second] = claims.sort((a, b) =>
      b.needs.length - a.needs.length
    );
    if (second?.needs.length === best!.needs.length) {
      throw new Problem(
        `${shown(best!.file)}:1 and ${
          shown(second.file)
        }:1 tie as variants of ${
          shown(base)
        }: add one with the tags of both, or a @build line`,
      );
    }
    // The variant itself still sees the file that it replaces.
    swaps[fileUrl(base)] = [
      fileUrl(best!.file),
      ruledOut.has(base) ? EMPTY_MODULE : fileUrl(base),
    ];
  }
  return swaps;
}

/** A map is applied once, so every name that the user's map has for a replaced file gets an entry. */
export function mapSwaps(map: ImportMap, own: ImportMap, swaps: Swaps): void {
  const tables = [
    [own.imports, map.imports] as const,
    ...Object.keys(own.scopes).map((
      scope,
    ) => [own.scopes[scope]!, map.scopes[scope]!] as const),
  ];
  for (const [base, [variant, forVariant]] of Object.entries(swaps)) {
    const names = new Set([base]);
    if (!lookUp(own.imports, base)) map.imports[base] = variant;
    for (const [given, written] of tables) {
      for (const [key, target] of Object.entries(given)) {
        const name = key + base.slice(`${target}`.length);
        if (lookUp(given, name) !== base) continue;
        written[name] = variant;
        names.add(name);
      }
    }
    for (const name of variant === EMPTY_MODULE ? [] : names) {
      const target = resolveIn(own, name, variant);
      if (target === base) (map.scopes[variant] ??= {})[name] = forVariant;
    }
  }
}

/**
 * Adds to `scopes` the imports in a graph that still reach a replaced file: by a
 * member's imports or name, by `package.json`, without an extension, or with a query.
 */
export function catchStrays(
  scopes: ImportMap["scopes"],
  { modules }: Graph,
  swaps: Swaps,
): void {
  const variants = new Map(
    Object.entries(swaps).map(([base, [variant]]) => [variant, base]),
  );
  for (const [importer, { imports }] of Object.entries(modules)) {
    for (const { specifier, url = "", isData } of imports) {
      const base = withoutQuery(url),
        swap = swaps[base],
        file = withoutQuery(importer);
      const key = /^\.\.?\//.test(specifier)
        ? new URL(specifier, importer).href
        : specifier;
      // With a query, a variant is outside its own scope, and would import itself.
      if (url === file && url !== importer && variants.has(file)) {
        (scopes[importer] ??= {})[key] = swaps[variants.get(file)!]![1];
      }
      const target = swap?.[Number(swap[0] === file)];
      if (!target || target === base || isData || variants.has(base)) continue;
      (scopes[importer] ??= {})[key] = target === EMPTY_MODULE
        ? target
        : target + url.slice(base.length);
    }
  }
}
