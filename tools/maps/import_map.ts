import { posix } from "node:path";
import { pathToFileURL } from "node:url";

/** Specifiers and what they resolve to. */
export type Entries = Record<string, string>;

/** An import map. In memory every URL in it is absolute. */
export interface ImportMap {
  imports: Entries;
  scopes: Record<string, Entries>;
}

/** The entry that marks a map as ours to overwrite. */
export const GENERATED = "#falsework-generated";

/** The URL of a path, in the spelling that Deno gives it. */
export function fileUrl(path: string): string {
  return pathToFileURL(path).href.replace(
    /%(5B|5D|5E|7C|7E)/g,
    decodeURIComponent,
  );
}

function rewrite(
  map: Partial<ImportMap>,
  url: (specifier: string) => string,
  scope = url,
): ImportMap {
  const entries = (given: Entries = {}) =>
    Object.fromEntries(
      Object.entries(given).map((
        [key, value],
      ) => [url(key), typeof value === "string" ? url(value) : value]),
    );
  return {
    imports: entries(map.imports),
    scopes: Object.fromEntries(
      Object.entries(map.scopes ?? {}).map((
        [key, value],
      ) => [scope(key), entries(value)]),
    ),
  };
}

/** A map read from `base`, with its relative URLs resolved. */
export function absolute(map: Partial<ImportMap>, base: string): ImportMap {
  const resolve = (specifier: string) => new URL(specifier, base).href;
  return rewrite(
    map,
    (specifier) =>
      /^\.{0,2}\//.test(specifier) ? resolve(specifier) : specifier,
    resolve,
  );
}

/** A map to be stored in `folder`, with no absolute local path. */
export function relativeTo(folder: string, map: ImportMap): ImportMap {
  const base = new URL(fileUrl(folder)).pathname;
  return rewrite(map, (specifier) => {
    if (!specifier.startsWith("file:")) return specifier;
    const path = posix.relative(base, new URL(specifier).pathname);
    const whole = path && specifier.endsWith("/") ? `${path}/` : path;
    return whole.startsWith("../") ? whole : `./${whole}`;
  });
}

/** `deno.json` lets a package's entry serve its subpaths; a standalone map must say so. */
export function withSubpaths(entries: Entries): Entries {
  const all = { ...entries };
  for (const [key, value] of Object.entries(entries)) {
    if (key.endsWith("/") || !/^(npm|jsr):/.test(value)) continue;
    all[`${key}/`] ??= `${value.replace(/:\/?/, ":/").replace(/\/$/, "")}/`;
  }
  return all;
}
