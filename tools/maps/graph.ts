// A program's module graph, from `deno info`: only Deno knows about links, workspaces, vendoring and versions.

import { copyFileSync, existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Scratch } from "../cache/scratch.ts";
import { askDeno, offlineEnv } from "./deno_command.ts";
import type { Config } from "../project/config.ts";
import { folded } from "../project/file_names.ts";
import { fileUrl, type ImportMap, relativeTo } from "../project/import_map.ts";
import {
  type BuildOptions,
  type DenoFlag,
  graphFlag,
  spellFlags,
} from "../project/build_options.ts";
import { namesOurPackage } from "../project/mark.ts";
import type { Project } from "./project.ts";
import { vendoredFile } from "./vendor.ts";

/** One import of code or data. Type-only imports are left out. */
export interface Import {
  specifier: string;
  /** The resolved URL; nothing if the specifier does not resolve. */
  url?: string | undefined;
  error?: string | undefined;
  isDynamic?: boolean | undefined;
  /** Whether it has a `type` attribute. */
  isData?: boolean | undefined;
}

/** One module. */
export interface Module {
  /** Its file, or that of its cached copy. */
  local?: string | undefined;
  /** For a script that Deno loads itself, the extension that goes with its syntax. */
  extension?: string | undefined;
  error?: string | undefined;
  imports: Import[];
}

/** The modules that some roots lead to. */
export interface Graph {
  /** The roots, as imports. */
  roots: Import[];
  modules: Record<string, Module>;
  /** Whether the graph has a copy of this package from npm. `deno info` omits one that only a package in `node_modules` imports. */
  hasNpmCopy: boolean;
}

/** What `deno info --json` prints. */
interface Info {
  modules: {
    specifier: string;
    local?: string | undefined;
    kind?: string;
    mediaType?: string;
    error?: string;
    dependencies?: {
      specifier: string;
      isDynamic?: boolean;
      assertionType?: string;
      code?: { specifier?: string; error?: string; resolutionMode?: string };
    }[];
  }[];
  redirects?: Record<string, string>;
  npmPackages?: Record<string, unknown>;
}

/** The parts of a project that `loadGraph` needs. */
type GraphContext = Pick<
  Project,
  "start" | "configPath" | "config" | "lockPath"
>;

const EXTENSIONS: Record<string, string | undefined> = {
  TypeScript: ".ts",
  Mts: ".mts",
  Cts: ".cts",
  TSX: ".tsx",
  JavaScript: ".js",
  Mjs: ".mjs",
  Cjs: ".cjs",
  JSX: ".jsx",
};
/** The flags that `deno info` lacks, or gets in another form. */
const TRANSLATED = [
  "--allow-all",
  "--permission-set",
  "--cached-only",
  "--lock",
  "--no-lock",
  "--frozen-lockfile",
];

/** Whether remote modules are kept in the project's `vendor` folder. */
export function vendors(config: Config, build: BuildOptions): boolean {
  const flag = graphFlag(build, "--vendor");
  return flag ? flag.value !== "false" : !!config.vendor;
}

/** The `--allow-import` flag that lets `deno info` or `deno check` import from the same hosts as the program. */
export function importPermission(
  config: Config,
  build: BuildOptions,
): string[] {
  const given = graphFlag(build, "--permission-set");
  const own = config[build.command as "test" | "bench" | "compile"]
    ?.permissions;
  const chosen = given && (given.value || own || "default");
  const set = typeof chosen === "string"
    ? config.permissions?.[chosen]
    : chosen;
  const rule = typeof set === "object" && (set["all"] || set["import"]);
  const hosts = graphFlag(build, "--allow-all")
    ? true
    : typeof rule === "object" && !Array.isArray(rule)
    ? rule.allow
    : rule;
  if (!hosts || graphFlag(build, "--allow-import")) return [];
  return [hosts === true ? "--allow-import" : `--allow-import=${hosts}`];
}

/** The flag that has Deno work on a copy of the lock file, which is put in `folder`. */
export function lockCopyFlag(
  lockPath: string | undefined,
  folder: string,
): string {
  if (!lockPath) return "--no-lock";
  const copy = join(folder, "deno.lock");
  if (existsSync(lockPath)) copyFileSync(lockPath, copy);
  return `--lock=${copy}`;
}

/** Flags as arguments, with their paths made absolute. */
export function absoluteFlags(flags: DenoFlag[]): string[] {
  return spellFlags(flags, (path) => existsSync(path) ? resolve(path) : path);
}

function flagsFor(
  { config, lockPath }: GraphContext,
  build: BuildOptions,
  scratch: Scratch,
): string[] {
  return [
    // The graph may hold more than the program, so its additions must not reach the real lock file.
    lockCopyFlag(lockPath, scratch.root),
    "--frozen=false",
    ...build.config === false ? ["--no-config"] : [],
    ...build.config ? [`--config=${resolve(build.config)}`] : [],
    ...importPermission(config, build),
    ...absoluteFlags(
      build.graphFlags.filter(({ name }) => !TRANSLATED.includes(name)),
    ),
  ];
}

/** Resolves the URL of a `require`. `deno info` treats it as an import, and so tries no extension or index file. */
function requiredUrl(url: string): string {
  try {
    return fileUrl(createRequire(url).resolve(fileURLToPath(url)));
  } catch {
    return url;
  }
}

function graphOf(
  { modules, redirects = {}, npmPackages = {} }: Info,
  root: string,
): Graph {
  function redirected(url: string): string {
    for (let hops = 0; url in redirects && hops < 20; hops++) {
      url = redirects[url]!;
    }
    return url;
  }
  const failed = new Set(
    modules.flatMap(({ specifier, error }) => error ? specifier : []),
  );
  /** On macOS and Windows, `require` loads a file as the disk spells it, so that may be a second URL. */
  function urlsFor(url?: string, mode?: string): (string | undefined)[] {
    if (!url || mode !== "require") return [url && redirected(url)];
    const required = requiredUrl(url);
    if (failed.has(url)) return [required];
    const isRespelt = required !== url && folded(required) === folded(url);
    return [redirected(url), ...isRespelt ? [required] : []];
  }
  const byUrl: Graph["modules"] = {};
  for (
    const { specifier, local, kind, mediaType = "", error, dependencies = [] }
      of modules
  ) {
    byUrl[specifier] = {
      local: local ??
        (specifier.startsWith("file:") ? fileURLToPath(specifier) : undefined),
      extension: kind === "esm" ? EXTENSIONS[mediaType] : undefined,
      error,
      imports: dependencies.flatMap((dependency) => {
        const { specifier, code, isDynamic, assertionType } = dependency;
        if (!code) return [];
        const isData = assertionType ? true : undefined, { error } = code;
        return urlsFor(code.specifier, code.resolutionMode)
          .map((url) => ({ specifier, url, error, isDynamic, isData }));
      }),
    };
  }
  const roots = byUrl[root]!.imports;
  delete byUrl[root];
  return {
    roots,
    modules: byUrl,
    hasNpmCopy: [
      ...Object.keys(npmPackages),
      ...Object.keys(byUrl).filter((url) => url.includes("/node_modules/")),
    ].some(namesOurPackage),
  };
}

/** Asks Deno what `roots` import under `map`. */
export async function loadGraph(
  roots: string[],
  map: ImportMap,
  context: GraphContext,
  build: BuildOptions,
): Promise<Graph> {
  using scratch = new Scratch("graph");
  const root = fileUrl(join(scratch.root, "root.mjs")),
    mapFile = join(scratch.root, "map.json");
  Deno.writeTextFileSync(
    new URL(root),
    roots.map((url) => `import ${JSON.stringify(url)};\n`).join(""),
  );
  // Maps the root to itself: a user's entry such as `"/": "./"` would redirect it.
  const imports = { ...map.imports, [root]: root };
  Deno.writeTextFileSync(
    mapFile,
    JSON.stringify(relativeTo(scratch.root, { ...map, imports })),
  );
  const args = [
    "info",
    "--json",
    `--import-map=${mapFile}`,
    ...flagsFor(context, build, scratch),
    root,
  ];
  const options = { cwd: context.start, env: offlineEnv(build) };
  const graph = graphOf(JSON.parse(await askDeno(args, options)), root);

  if (context.configPath && vendors(context.config, build)) {
    const folder = join(dirname(context.configPath), "vendor");
    for (const [url, module] of Object.entries(graph.modules)) {
      if (url.startsWith("http")) {
        module.local = vendoredFile(folder, url) ?? module.local;
      }
    }
  }
  return graph;
}

/** The resolved URLs of some imports. */
export function urlsOf(imports: Import[]): string[] {
  return imports.flatMap(({ url }) => url ?? []);
}

/** Whether an import is loaded before its importer runs. */
export const isStatic = ({ isDynamic }: Import): boolean => !isDynamic;

/** The URLs reachable from `roots`, through the imports that `follows` accepts. */
export function reachedFrom(
  roots: Iterable<string>,
  { modules }: Graph,
  follows: (edge: Import) => boolean = () => true,
): Set<string> {
  const reached = new Set(roots);
  for (const url of reached) {
    for (const edge of modules[url]?.imports ?? []) {
      if (edge.url && follows(edge)) reached.add(edge.url);
    }
  }
  return reached;
}

/** Why some roots cannot start: the first error among all that they import statically. */
export function loadErrorOf(roots: Import[], graph: Graph): string | undefined {
  const unresolved = roots.find(({ error }) => error);
  if (unresolved) return unresolved.error;
  for (const url of reachedFrom(urlsOf(roots), graph, isStatic)) {
    const { error, imports = [] } = graph.modules[url] ?? {};
    const edge = imports.find((edge) => edge.error && isStatic(edge));
    if (error || edge) return error ?? `${edge!.error}\n  in ${url}`;
  }
  return undefined;
}
