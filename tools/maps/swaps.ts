// A build's variants, as entries of an import map.

import {
  fileUrl,
  type ImportMap,
  lookUp,
  resolveIn,
  withoutQuery,
} from "../project/import_map.ts";
import type { Graph } from "./graph.ts";
import type { Variants } from "./variants.ts";

export const EMPTY_MODULE = "data:text/javascript,export{}";

/** By the URL of each replaced file: the URL that its importers get, and the URL that its own variant gets. */
export type Swaps = Record<string, [forOthers: string, forVariant: string]>;

/** The swaps for those of `files` that have a variant or are ruled out. */
export function swapsOf(files: Iterable<string>, variants: Variants): Swaps {
  const swaps: Swaps = {};
  for (const file of [...files].sort()) {
    const chosen = variants.fileFor(file),
      isRuledOut = variants.isRuledOut(file);
    if (chosen === file && !isRuledOut) continue;
    // The variant itself still sees the file that it replaces.
    const base = isRuledOut ? EMPTY_MODULE : fileUrl(file);
    swaps[fileUrl(file)] = [chosen === file ? base : fileUrl(chosen), base];
  }
  return swaps;
}

/** Adds the swaps to `map`. An import map is not applied twice, so each alias of a replaced file in the user's map gets an entry too. */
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
export function mapIndirectImports(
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
