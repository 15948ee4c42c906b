// A warm run loads this file, so it does without the `node:` modules, which are slow to start.

import { withCapitalDrive } from "./file_names.ts";

/** Specifiers and what they resolve to. */
export type Entries = Record<string, string>;

/** An import map. In memory its URLs are absolute, except keys such as "/", which are not relative to the project. */
export interface ImportMap {
  imports: Entries;
  scopes: Record<string, Entries>;
}

/** The entry that marks a map as ours to overwrite. */
export const GENERATED = "#falsework-generated";

/** The URL of an absolute path, in the spelling that Deno gives it. */
export function fileUrl(path: string): string {
  const isWindows = /^(\w:|\\\\)/.test(path);
  const slashed = isWindows ? path.replaceAll("\\", "/") : path;
  const escaped = slashed.replace(/[%#?\\\s]/g, encodeURIComponent);
  const root = !isWindows
    ? "file://"
    : slashed[0] === "/"
    ? "file:"
    : "file:///";
  return new URL(root + withCapitalDrive(escaped)).href.replace(/%5E/g, "^");
}

/** Whether a text starts with a URL scheme. A drive letter such as `C:` does not count. */
export function isUrl(text: string): boolean {
  return /^[a-z][\w+.-]+:/i.test(text);
}

/** Whether a specifier is resolved from the importer's own URL. */
export function isRelative(specifier: string): boolean {
  return /^\.{0,2}\//.test(specifier);
}

function isRooted(key: string): boolean {
  return /^\/(?!\/)/.test(key);
}

/** A URL without its query and fragment. */
export function withoutQuery(url: string): string {
  return url.replace(/[?#].*/s, "");
}

function mapEntries(
  map: Partial<ImportMap>,
  change: (entries: Entries) => Entries,
  scope = (key: string) => key,
): ImportMap {
  return {
    imports: change(map.imports ?? {}),
    scopes: Object.fromEntries(
      Object.entries(map.scopes ?? {}).map((
        [key, entries],
      ) => [scope(key), change(entries ?? {})]),
    ),
  };
}

/** A map with every key, target and scope passed through a function. */
export function mapUrls(
  map: Partial<ImportMap>,
  url: (specifier: string) => string,
  scope = url,
  name = url,
): ImportMap {
  return mapEntries(map, (entries) =>
    Object.fromEntries(
      Object.entries(entries).map((
        [key, value],
      ) => [name(key), typeof value === "string" ? url(value) : value]),
    ), scope);
}

/** A map read from `base`, with its relative URLs resolved. */
export function absolute(map: Partial<ImportMap>, base: string): ImportMap {
  const resolve = (specifier: string) =>
    URL.parse(specifier, base)?.href ?? specifier;
  const url = (specifier: string) =>
    isRelative(specifier) || specifier.startsWith("file:")
      ? resolve(specifier)
      : specifier;
  return mapUrls(
    map,
    url,
    resolve,
    (key) => isRooted(key) && base.startsWith("file:") ? key : url(key),
  );
}

/** A `file:` URL relative to the folder `base`. A URL on another drive or host stays absolute. */
export function relativeUrl(base: string, url: string): string {
  const volume = (url: string) => /^file:\/\/[^/]*(\/\w:)?/.exec(url)?.[0];
  if (volume(url) !== volume(base)) return url;
  const path = withoutQuery(url),
    from = base.split("/").slice(0, -1),
    to = path.split("/");
  while (from.length && to.length > 1 && from[0] === to[0]) {
    from.shift();
    to.shift();
  }
  return ("../".repeat(from.length) || "./") + to.join("/") +
    url.slice(path.length);
}

/** A map to be stored in `folder`, with no absolute local path. */
export function relativeTo(folder: string, map: ImportMap): ImportMap {
  const base = fileUrl(folder).replace(/\/?$/, "/");
  const url = (specifier: string) => relativeUrl(base, specifier);
  // Deno merges a scope with a workspace member's imports only if both keys are spelt alike, so `../a/` becomes `./../a/`.
  return mapUrls(
    map,
    url,
    (scope) => url(scope).replace(/^(?=\.\.\/(.*\/)?$)/, "./"),
  );
}

/** The imports of a `deno.json` as a standalone map needs them: `catalog:` resolved, and a `name/` entry for each package. */
export function expanded(
  config: Partial<ImportMap>,
  catalogs: Record<string, Entries | undefined>,
): ImportMap {
  return mapEntries(config, (entries) => {
    const all = { ...entries };
    for (const [key, given] of Object.entries(entries)) {
      const name = key.replace(/\/$/, ""),
        catalog = /^catalog:(.*)/.exec(given)?.[1];
      const version = catalog === undefined
        ? catalog
        : catalogs[catalog || "default"]?.[name];
      const value = version ? `npm:${name}@${version}` : given;
      if (!/^(npm|jsr):.*[^/]$/.test(value)) continue;
      if (key === name) all[key] = value;
      const folder = `${value.replace(/:\/?/, ":/")}/`;
      if (key === name) all[`${key}/`] ??= folder;
      else if (version) all[key] = folder;
    }
    return all;
  });
}

function asUrl(key: string): string {
  return isRooted(key) ? `file://${key}` : key;
}

/** The keys that match a text, longest first. */
function matching(entries: object, text: string): string[] {
  return Object.keys(entries)
    .filter((key) =>
      asUrl(key) === text || key.endsWith("/") && text.startsWith(asUrl(key))
    )
    .sort((a, b) => asUrl(b).length - asUrl(a).length);
}

/** Maps a bare specifier or an absolute URL by the longest matching key of `imports`, or of one scope. */
export function lookUp(entries: Entries, wanted: string): string | undefined {
  const [key] = matching(entries, asUrl(wanted));
  return key && entries[key] + asUrl(wanted).slice(asUrl(key).length);
}

/** What a specifier resolves to under an absolute map; nothing if it is bare and unmapped. */
export function resolveIn(
  { imports, scopes }: ImportMap,
  specifier: string,
  importer: string,
): string | undefined {
  const url = URL.parse(specifier, isRelative(specifier) ? importer : undefined)
    ?.href;
  return [...matching(scopes, importer).map((scope) => scopes[scope]!), imports]
    .map((entries) => lookUp(entries, url ?? specifier)).find(Boolean) ?? url;
}
