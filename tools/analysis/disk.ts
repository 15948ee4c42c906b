// The resolver for tools that have no bundler or Deno graph to ask. It is webpack's enhanced-resolve, which is plain
// JavaScript: a lint plugin cannot load a native one.

import fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import enhanced from "npm:enhanced-resolve@^5.27.0";
import { mayRead } from "../../src/platform.ts";
import { parseConfig } from "../project/config.ts";
import { unrelatedPackages } from "../project/dependents.ts";
import { decode, isSource, tryReadText } from "../project/files.ts";
import { foldersUp, memoized } from "../project/folders.ts";
import { isUrl } from "../project/import_map.ts";
import { denoImports } from "../project/deno_imports.ts";
import type { Resolver } from "./modules.ts";

/** Node and Deno accept a `package.json` that `JSON.parse` rejects, such as one with a byte-order mark. */
function readJsonSync(path: string): unknown {
  return parseConfig(decode(fs.readFileSync(path)), path, true);
}

function resolverWith(
  tsconfig: string | false,
  infixes: string[],
): (folder: string, request: string) => string | false {
  return enhanced.create.sync({
    tsconfig,
    conditionNames: ["node", "import", "require"],
    mainFields: ["module", "main"],
    extensions: [".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ".cts", ".cjs"]
      .flatMap((end) => [...infixes, ""].map((infix) => infix + end)),
    extensionAlias: {
      ".js": [".js", ".ts", ".tsx"],
      ".jsx": [".jsx", ".tsx"],
      ".mjs": [".mjs", ".mts"],
      ".cjs": [".cjs", ".cts"],
    },
    fileSystem: new enhanced.CachedInputFileSystem(
      { ...fs, readJsonSync } as unknown as
        & enhanced.FileSystem
        & enhanced.SyncFileSystem,
      Infinity,
    ),
  });
}

/**
 * Finds modules on disk as Node and bundlers do, after the imports of each `deno.json` above the importer.
 * `infixes` go before an extension, as `.native` does for React Native.
 */
export function diskResolver(infixes: string[] = []): Resolver {
  const mapped = denoImports(), isUnrelated = unrelatedPackages();
  const resolverOf = memoized((tsconfig) =>
    resolverWith(tsconfig || false, infixes)
  );
  const tsconfigFor = memoized((folder) =>
    foldersUp(folder)
      .flatMap((at) => [join(at, "tsconfig.json"), join(at, "jsconfig.json")])
      .find(tryReadText) ?? ""
  );
  function fileFor(request: string, folder: string): string | undefined {
    // A tsconfig that cannot be read must not hide the other imports.
    for (const tsconfig of [tsconfigFor(folder), ""]) {
      try {
        const file = mayRead(folder) &&
          resolverOf(tsconfig)(folder, request.replaceAll(/(?<!^)#/g, "\0#"));
        return file
          ? file.replaceAll("\0#", "#").replace(/\?[^/\\]*$/, "")
          : undefined;
      } catch { /* It is not there. */ }
    }
    return undefined;
  }

  return {
    read: (id) => isSource(id) ? tryReadText(id) : undefined,
    resolve(specifier, given) {
      const importer = resolve(given);
      if (isUnrelated(importer) || specifier.startsWith("node:")) {
        return undefined;
      }
      const target =
        !/^\.\.?\//.test(specifier) && mapped(specifier, importer) || specifier;
      if (!isUrl(target)) return fileFor(target, dirname(importer));
      return target.startsWith("file:///")
        ? fileFor(fileURLToPath(target), dirname(importer))
        : target;
    },
  };
}
