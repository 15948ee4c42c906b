// The flags and files that put Deno into a build.

import { preloadSource } from "../hook/preload_source.ts";
import { fileUrl, type ImportMap, relativeTo } from "../project/import_map.ts";
import {
  type BuildOptions,
  conditionFlags,
  constantsOf,
  rewrites,
  transformName,
} from "../project/build_options.ts";
import { LATE_COMMAND, ownArguments } from "../project/self.ts";

/** The inputs of `startFiles`, apart from the build. */
export interface Start {
  map: ImportMap;
  /** The bundled text of the hook. */
  bundle: string;
  /** The URL of the one entry, if it is a module. */
  entry?: string | undefined;
}

/** The name of the load hook's table. */
export const TABLE = "table.txt";
const MAP = "map.json";
/** Coverage leaves out a file that is named like a test. */
const HOOK = "hook.test.mjs", CHILD_HOOK = "child.test.mjs";

/** The flags, and the texts of the files by name. A file's path is `prefix` and its name. */
export function startFiles(
  { map, entry, bundle }: Start,
  build: BuildOptions,
  prefix: string,
): { flags: string[]; entries: string[]; texts: Record<string, string> } {
  const urls = [TABLE, HOOK, CHILD_HOOK].map((name) => fileUrl(prefix + name));
  const [table, hook, childHook] = urls as [string, string, string];
  // Our `--conditions` would hide those of the environment.
  const inherited =
    Deno.env.get("DENO_CONDITIONS")?.split(",").map((name) =>
      `--conditions=${name.trim()}`
    ) ?? [];
  // Maps our files to themselves: a user's entry such as `"/": "./"` would redirect them.
  const imports = {
    ...map.imports,
    ...Object.fromEntries(urls.map((url) => [url, url])),
  };
  const flags = [
    `--import-map=${prefix}${MAP}`,
    ...conditionFlags(build),
    ...inherited,
  ];
  const server = build.command === "serve" ? entry : undefined;
  const setup = {
    mode: build.mode,
    rewrites: rewrites(build),
    transformed: transformName(build),
    constants: constantsOf(build),
    findings: build.findings,
    cwd: Deno.cwd(),
    latePreparationArgs: [
      ...ownArguments(),
      LATE_COMMAND,
      JSON.stringify(build),
    ],
    childFlags: [...flags, `--preload=${childHook}`],
  };
  const folder = prefix.replace(/[^/\\]*$/, "");
  return {
    // `deno serve` preloads nothing.
    flags: server ? flags : [...flags, `--preload=${hook}`],
    entries: server ? [prefix + HOOK] : build.entries,
    texts: {
      [MAP]: JSON.stringify(relativeTo(folder, { ...map, imports })),
      [HOOK]: preloadSource(
        bundle,
        { ...setup, pauses: build.pauses, server },
        table,
        entry,
      ),
      [CHILD_HOOK]: preloadSource(bundle, { ...setup, isChild: true }, table),
    },
  };
}
