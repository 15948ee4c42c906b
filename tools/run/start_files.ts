// The flags and files that put Deno into a build.

import { preloadSource } from "../hook/preload.ts";
import { fileUrl, type ImportMap, relativeTo } from "../project/import_map.ts";
import {
  type BuildOptions,
  conditionFlags,
  constantsOf,
  rewrites,
} from "../project/build_options.ts";
import { LATE_COMMAND, ownArguments } from "../project/self.ts";

/** What the files are made from, beside the build. */
export interface Start {
  map: ImportMap;
  /** The hook's modules, joined. */
  bundle: string;
  /** The URL of the one entry, if it is a module. */
  entry?: string | undefined;
}

/** The name of the load hook's table. */
export const TABLE = "table.txt";
const MAP = "map.json";
/** Coverage leaves out a file that is named like a test. */
const HOOK = "hook.test.mjs";

/** The flags, and the texts of the files by name. A file's path is `prefix` and its name. */
export function startFiles(
  { map, entry, bundle }: Start,
  build: BuildOptions,
  prefix: string,
  { isChild = false } = {},
): { flags: string[]; entries: string[]; texts: Record<string, string> } {
  const [table, hook] = [TABLE, HOOK].map((name) => fileUrl(prefix + name));
  // Our `--conditions` would hide those of the environment.
  const inherited =
    Deno.env.get("DENO_CONDITIONS")?.split(",").map((name) =>
      `--conditions=${name.trim()}`
    ) ?? [];
  // An entry such as `"/": "./"` would send our own files elsewhere.
  const imports = {
    ...map.imports,
    ...Object.fromEntries([hook, table].map((url) => [url, url])),
  };
  const setup = {
    mode: build.mode,
    rewrites: rewrites(build),
    constants: constantsOf(build),
    findings: build.findings,
    cwd: Deno.cwd(),
    late: [...ownArguments(), LATE_COMMAND, JSON.stringify(build)],
    isChild,
    pauses: !!build.pauses && !isChild,
    server: build.command === "serve" ? entry : undefined,
  };
  return {
    flags: [
      `--import-map=${prefix}${MAP}`,
      ...setup.server ? [] : [`--preload=${hook}`],
      ...conditionFlags(build),
      ...inherited,
    ],
    // `deno serve` preloads nothing.
    entries: setup.server ? [prefix + HOOK] : build.entries,
    texts: {
      [MAP]: JSON.stringify(
        relativeTo(prefix.replace(/[^/\\]*$/, ""), { ...map, imports }),
      ),
      [HOOK]: preloadSource(bundle, setup, table!, entry),
    },
  };
}
