// What a `deno.json` adds to Node's resolution, for the tools that have no Deno to ask.

import { dirname, resolve } from "node:path";
import { tryReadConfig } from "./config.ts";
import { tryRead } from "./files.ts";
import { foldersOf, matcher, memoized } from "./folders.ts";
import { fileUrl, resolveIn } from "./import_map.ts";
import {
  importsOf,
  memberLists,
  type Package,
  packageIn,
  packagesUp,
} from "./workspace.ts";

function exportsIn(folder: string): [string, string][] {
  const { configPath, config, npm } = packageIn(folder, tryReadConfig) ?? {};
  const { name, exports } = (configPath ? config : npm) ?? {};
  return Object.entries(
    typeof exports === "string" ? { ".": exports } : Object(exports),
  ).flatMap(([path, file]) =>
    name && typeof file === "string"
      ? [[name + path.slice(1), fileUrl(resolve(folder, file))]]
      : []
  );
}

/** Maps specifiers to URLs for the packages that `own` can import by name: itself, its workspace members and its links. */
function exportsByName(own: Package): Map<string, string> {
  const { folder, config: { links = [] } } = own;
  const members = memberLists({ ...own, npm: undefined }).flat().map(String);
  const found = members.some((member) => member.includes("*"))
    ? tryRead(
      folder,
      () => foldersOf(folder).filter(matcher(folder, members, false)),
    ) ?? []
    : members;
  return new Map(
    [folder, ...found, ...links].flatMap((path) =>
      exportsIn(resolve(folder, path))
    ),
  );
}

/** Returns a resolver that maps a bare specifier to a URL or package specifier, by the Deno configs above its importer. */
export function denoImports(): (
  specifier: string,
  importer: string,
) => string | undefined {
  const configuredAt = memoized((folder) =>
    packagesUp(folder).filter(({ configPath }) => configPath)
  );
  const mapsAt = memoized((folder) => configuredAt(folder).map(importsOf));
  const namedAt = memoized((folder) => exportsByName(configuredAt(folder)[0]!));
  return (specifier, importer) => {
    const folder = dirname(importer), url = fileUrl(importer);
    const mapped = mapsAt(folder).map((map) => resolveIn(map, specifier, url))
      .find((found) => found && found !== specifier);
    if (mapped && !mapped.startsWith("jsr:")) return mapped;
    const name = (mapped ?? specifier).replace(
      /^jsr:\/?(@[^/]+\/[^/@]+)(@[^/]*)?/,
      "$1",
    );
    const exports = configuredAt(folder).map((own) => namedAt(own.folder));
    return exports.map((urls) => urls.get(name)).find(Boolean) ?? mapped;
  };
}
