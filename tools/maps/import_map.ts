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

/** A map with every key, target and scope passed through a function. */
export function mapUrls(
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
  return mapUrls(
    map,
    (specifier) =>
      /^\.{0,2}\//.test(specifier) ? resolve(specifier) : specifier,
    resolve,
  );
}

/** A map to be stored in `folder`, with no absolute local path. */
export function relativeTo(folder: string, map: ImportMap): ImportMap {
  const base = new URL(fileUrl(folder)).pathname;
  return mapUrls(map, (specifier) => {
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

/** What a specifier resolves to under an absolute map; nothing if it is bare and unmapped. */
export function resolveIn(
  { imports, scopes }: ImportMap,
  specifier: string,
  importer: string,
): string | undefined {
  const url = URL.parse(
    specifier,
    /^\.{0,2}\//.test(specifier) ? importer : undefined,
  )?.href;
  const wanted = url ?? specifier;
  const matching = (entries: object, text: string) =>
    Object.keys(entries).filter((key) =>
      key === text || key.endsWith("/") && text.startsWith(key)
    )
      .sort((a, b) => b.length - a.length);
  for (
    const entries of [
      ...matching(scopes, importer).map((scope) => scopes[scope]),
      imports,
    ]
  ) {
    const [key] = matching(entries, wanted);
    if (key) return entries[key] + wanted.slice(key.length);
  }
  return url;
}
