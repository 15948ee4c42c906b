// The resolver for a tool that has no host. It is webpack's, which is plain
// JavaScript: a lint plugin cannot load a native one.

import fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import enhanced from "npm:enhanced-resolve@^5.27.0";
import { mayRead } from "../../src/platform.ts";
import { decode, isSource } from "../project/files.ts";
import { isUrl } from "../maps/import_map.ts";
import { denoImports } from "./deno_imports.ts";
import type { Host } from "./modules.ts";

const INSTALLED = /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+/;

/** The text of a file; nothing if it cannot be read, or not without asking. */
export function textOf(path: string): string | undefined {
  try {
    return mayRead(path) ? decode(fs.readFileSync(path)) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Gives a test for the files of an installed package that does not depend on this
 * one. Following their imports would cost a walk of all of `node_modules`.
 */
export function strangers(): (path: string) => boolean {
  const known = new Map<string, boolean>();
  return (path) => {
    const [folder] = INSTALLED.exec(path) ?? [];
    if (!folder) return false;
    if (!known.has(folder)) {
      known.set(
        folder,
        textOf(join(folder, "package.json"))?.includes("falsework") === false,
      );
    }
    return known.get(folder)!;
  };
}

function resolverWith(
  tsconfig: string | false,
): (folder: string, request: string) => string | false {
  return enhanced.create.sync({
    tsconfig,
    conditionNames: ["node", "import", "require"],
    mainFields: ["module", "main"],
    extensions: [".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ".cts", ".cjs"],
    extensionAlias: {
      ".js": [".js", ".ts", ".tsx"],
      ".jsx": [".jsx", ".tsx"],
      ".mjs": [".mjs", ".mts"],
      ".cjs": [".cjs", ".cts"],
    },
    fileSystem: new enhanced.CachedInputFileSystem(
      fs as unknown as enhanced.FileSystem & enhanced.SyncFileSystem,
      Infinity,
    ),
  });
}

/** Finds modules on disk as Node and bundlers do, after the imports of each `deno.json` above the importer. */
export function diskHost(): Host {
  const mapped = denoImports(), isStranger = strangers();
  const resolvers = new Map<string, ReturnType<typeof resolverWith>>();
  function resolverFor(folder: string): ReturnType<typeof resolverWith> {
    if (!resolvers.has(folder)) {
      const tsconfig = ["tsconfig.json", "jsconfig.json"].map((name) =>
        join(folder, name)
      ).find(textOf);
      const isTop = tsconfig || dirname(folder) === folder;
      resolvers.set(
        folder,
        isTop ? resolverWith(tsconfig ?? false) : resolverFor(dirname(folder)),
      );
    }
    return resolvers.get(folder)!;
  }
  function fileFor(request: string, folder: string): string | undefined {
    // A tsconfig that cannot be read must not hide the other imports.
    for (const from of [folder, resolve("/")]) {
      try {
        const file = mayRead(folder) &&
          resolverFor(from)(folder, request.replaceAll(/(?<!^)#/g, "\0#"));
        return file
          ? file.replaceAll("\0#", "#").replace(/\?[^/\\]*$/, "")
          : undefined;
      } catch { /* It is not there. */ }
    }
    return undefined;
  }

  return {
    read: (id) => isSource(id) ? textOf(id) : undefined,
    resolve(specifier, given) {
      const importer = resolve(given);
      if (isStranger(importer) || specifier.startsWith("node:")) {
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
