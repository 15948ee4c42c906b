import { readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { mayRead } from "../../src/platform.ts";
import { decode, isSource } from "../files.ts";
import { parseJson } from "../json.ts";
import type { Config } from "../maps/config.ts";
import type { Host } from "./modules.ts";

/** Prefixes, longest first, with their targets and the folder that those start from. */
type Aliases = [key: string, target: string, folder: string][];

const CONFIGS = ["deno.json", "deno.jsonc", "tsconfig.json"];
const ENDINGS = [
  "",
  ".ts",
  ".tsx",
  ".js",
  ".jsx",
  ".mjs",
  "/index.ts",
  "/index.js",
];

function quietly<T>(path: string, read: (path: string) => T): T | undefined {
  try {
    return mayRead(path) ? read(path) : undefined;
  } catch {
    return undefined;
  }
}

function textOf(path: string): string | undefined {
  return quietly(path, () => decode(readFileSync(path)));
}

function aliasesIn(path: string): Aliases {
  const config = quietly(path, () => parseJson(textOf(path) ?? "", path)) as
    | Config
    | undefined;
  if (typeof config?.importMap === "string" && !config.imports) {
    const map = resolve(dirname(path), config.importMap);
    if (map !== path) return aliasesIn(map);
  }
  const { paths = {}, baseUrl = "." } = config?.compilerOptions ?? {};
  const fromPaths = Object.entries(paths ?? {}).map(([key, targets]) =>
    [key, `./${join(baseUrl, `${(targets as string[])?.[0]}`)}`].map((text) =>
      text.replace(/\*$/, "")
    )
  );
  return [...Object.entries(config?.imports ?? {}), ...fromPaths]
    .flatMap(([key, target]): Aliases =>
      typeof target === "string" ? [[key, target, dirname(path)]] : []
    )
    .sort(([a], [b]) => b.length - a.length);
}

/** The file that a path names, also as bundlers and `tsc` let one write it. */
function fileAt(path: string): string | undefined {
  return [
    ...ENDINGS.map((ending) => path + ending),
    path.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"),
  ]
    .find((file) =>
      isSource(file) &&
      quietly(file, () => statSync(file, { throwIfNoEntry: false })?.isFile())
    );
}

/** Finds modules on disk, by relative paths and the aliases of each `deno.json` and `tsconfig.json` above the importer. */
export function diskHost(): Host {
  const known = new Map<string, Aliases>();
  function aliasesFor(folder: string): Aliases {
    if (!known.has(folder)) {
      known.set(folder, [
        ...CONFIGS.flatMap((name) => aliasesIn(join(folder, name))),
        ...dirname(folder) === folder ? [] : aliasesFor(dirname(folder)),
      ]);
    }
    return known.get(folder)!;
  }
  return {
    read: textOf,
    resolve(specifier, importer) {
      let folder = dirname(resolve(importer));
      const alias = /^(\.{0,2}\/|\w+:)/.test(specifier)
        ? undefined
        : aliasesFor(folder).find(([key, target]) =>
          specifier === key ||
          (key.endsWith("/")
            ? specifier.startsWith(key)
            : /^(jsr|npm):/.test(target) && specifier.startsWith(`${key}/`))
        );
      if (alias) {
        specifier = alias[1] + specifier.slice(alias[0].length);
        folder = alias[2];
      }
      if (specifier.startsWith("file:///")) {
        return fileAt(fileURLToPath(specifier));
      }
      if (/^\.{0,2}\//.test(specifier)) {
        return fileAt(resolve(folder, specifier));
      }
      return alias && specifier;
    },
  };
}

/** The names that the configs above a module give to its JSX, beside React's. */
export function jsxNamesFor(id: string): string[] {
  const names = ["React"];
  if (/^https?:/.test(id)) return names;
  for (
    let folder = id.startsWith("file:") ? fileURLToPath(id) : id;
    folder !== (folder = dirname(folder));
  ) {
    for (const config of CONFIGS) {
      const text = textOf(join(folder, config)) ?? "";
      names.push(
        ...Array.from(
          text.matchAll(/"jsx(?:Fragment)?Factory"\s*:\s*"([\w$]+)/g),
          ([, name]) => name,
        ),
      );
    }
  }
  return names;
}
