// The flags and files that put Deno into a build.

import type { Stamped } from "../cache/stamps.ts";
import { preloadSource } from "../hook/install.ts";
import { PAUSES } from "../hook/wait.ts";
import { fileUrl, type ImportMap, relativeTo } from "../project/import_map.ts";
import { conditionFlags } from "../maps/npm.ts";
import {
  type BuildOptions,
  constantsOf,
  rewrites,
} from "../project/build_options.ts";
import { LATE_COMMAND, ownArguments } from "../project/self.ts";

/** How to start a program, beside the table. */
export interface Launch {
  /** What must stay as it is for the map to hold; and for the table too. */
  inputs: Stamped[];
  sources: Stamped[];
  isUnpinned: boolean;
  map: ImportMap;
  /** The URL of the one entry, if it is a module. */
  entry?: string | undefined;
  /** The lines to print first. */
  warnings: string[];
}

/** The name of the load hook's table. */
export const TABLE = "table.txt";
/** The names of the files that tell a waiting Deno of the table. */
export const FLAGS: string[] = [...PAUSES, 0].map((_, i) => `ready${i}.txt`);
const MAP = "map.json";
/** Coverage leaves out a file that is named like a test. */
const HOOK = "hook.test.mjs";

/** The flags, and the texts of the files by name. A file's path is `prefix` and its name. */
export function startFiles(
  { map, entry }: Pick<Launch, "map" | "entry">,
  build: BuildOptions,
  prefix: string,
  { isChild = false, waits = false } = {},
): { flags: string[]; entries: string[]; texts: Record<string, string> } {
  const [table, hook] = [TABLE, HOOK].map((name) => fileUrl(prefix + name));
  const flags = waits ? FLAGS.map((name) => fileUrl(prefix + name)) : [];
  // Our `--conditions` would hide those of the environment.
  const inherited =
    Deno.env.get("DENO_CONDITIONS")?.split(",").map((name) =>
      `--conditions=${name.trim()}`
    ) ?? [];
  // An entry such as `"/": "./"` would send our own files elsewhere.
  const imports = {
    ...map.imports,
    ...Object.fromEntries([hook, table, ...flags].map((url) => [url, url])),
  };
  const setup = {
    mode: build.mode,
    rewrites: rewrites(build),
    constants: constantsOf(build),
    findings: build.findings,
    cwd: Deno.cwd(),
    late: [...ownArguments(), LATE_COMMAND, JSON.stringify(build)],
    isChild,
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
      [HOOK]: preloadSource(setup, table!, flags, entry),
      ...waits &&
        Object.fromEntries([TABLE, ...FLAGS].map((name) => [name, ""])),
    },
  };
}
