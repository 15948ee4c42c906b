// One binary: the program is copied, changed in the copy, and compiled there.

import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isSource, shown, writeWhole } from "../files.ts";
import { type Graph, loadGraph, urlOf, vendors } from "../maps/graph.ts";
import { mapUrls, relativeTo } from "../maps/import_map.ts";
import type { BuildOptions } from "../maps/options.ts";
import { type Plan, planBuild } from "../maps/plan.ts";
import { Problem } from "../problem.ts";
import { reachedFrom, type Rewrite, rewriteProgram } from "./rewrite.ts";
import type { Stage } from "./stage.ts";

/** Deno's flags whose value is a path that the copy must hold. */
const PATH_FLAG =
  /^(--(?:include|exclude|icon|cert|lock|config|env-file|preload|require))=(?!\w\w+:)(.+)$/s;

/** What to compile, and how. */
export interface Job {
  build: BuildOptions;
  /** Flags for `deno compile`. */
  flags: string[];
  /** The arguments that the binary starts with. */
  scriptArgs: string[];
  /** The name of the binary's file. */
  name: string;
  /** Runs Deno with the terminal attached, and throws if it fails. */
  deno(args: string[], failure: string, cwd?: string): Promise<void>;
}

/** The files and folders that go into the binary beside the entry. */
function includedBy(flags: string[], { project }: Plan): string[] {
  return [
    ...flags.flatMap((flag) =>
      /^--(?:include|preload|require)=(.+)$/s.exec(flag)?.[1].split(",") ?? []
    ),
    ...(project.config.compile?.include ?? []).map((path) =>
      /^\w\w+:/.test(path) ? path : resolve(project.folder, path)
    ),
  ];
}

function localFiles({ modules }: Graph): string[] {
  return modules.filter(({ specifier }) => specifier.startsWith("file:")).map((
    { specifier },
  ) => fileURLToPath(specifier));
}

async function checkTypes(
  { build, flags, deno }: Job,
  plan: Plan,
  roots: string[],
  stage: Stage,
): Promise<void> {
  if (flags.includes("--no-check")) return;
  const map = join(stage.root, "check.json");
  writeWhole(map, JSON.stringify(plan.map));
  await deno([
    "check",
    `--import-map=${map}`,
    ...new Set(build.denoFlags),
    ...flags.filter((flag) =>
      /^(-q$|--(quiet|config|no-config|conditions|unstable))/.test(flag)
    ),
    ...flags.includes("--check=all") ? ["--all"] : [],
    ...roots,
  ], "the program does not type-check");
}

function copyProgram(
  stage: Stage,
  plan: Plan,
  graph: Graph,
  others: string[],
): void {
  stage.copyProject(plan);
  for (const file of localFiles(graph)) {
    stage.copy(file);
    stage.copySettings(dirname(file));
  }
  for (const path of [...others, ".env", join(plan.project.folder, "vendor")]) {
    stage.copy(path);
  }
  stage.copyPackages();
  mkdirSync(stage.of("."), { recursive: true });
}

/** Compiles a program, and gives the binary's bytes. */
export async function compileBinary(
  job: Job,
  stage: Stage,
): Promise<Rewrite & { bytes: Uint8Array }> {
  const { build, flags, deno } = job, [entry] = build.entries;
  let plan = await planBuild(build);
  if (plan.hasNpmCopy && build.mode === "debug") {
    throw new Problem(
      "cannot make a debug binary: a binary has no conditions to switch the copy from npm",
    );
  }
  const included = includedBy(flags, plan);
  const modules = included.filter((path) =>
    isSource(path) || /^\w\w+:/.test(path)
  );
  if (included.length) {
    plan = await planBuild({ ...build, entries: [entry, ...included] });
  }
  const roots = [entry, ...modules].map(urlOf);
  const graph = await plan.graph();
  const folders = included.filter((path) => !modules.includes(path)).map((
    path,
  ) => `${urlOf(path)}/`);
  const reached = reachedFrom([
    ...roots.map((url) => plan.map.imports[url] ?? url),
    ...graph.modules.map(({ specifier }) => specifier).filter((url) =>
      folders.some((folder) => url.startsWith(folder))
    ),
  ], graph);
  const broken = graph.modules.find(({ specifier, error }) =>
    error && reached.has(specifier) && roots.includes(specifier)
  );
  if (broken) throw new Problem(broken.error!);
  const rewrite = await rewriteProgram(graph, build, reached);
  await checkTypes(job, plan, roots, stage);

  const staged = (path: string) =>
    isAbsolute(path) ? stage.of(path) : stage.urlOf(path);
  const paths = flags.flatMap((flag) =>
    flag.startsWith("--exclude")
      ? []
      : PATH_FLAG.exec(flag)?.[2].split(",") ?? []
  );
  copyProgram(stage, plan, graph, [...paths, ...included]);
  const { folder, configPath, config } = plan.project;
  const map = mapUrls(plan.map, (url) => stage.urlOf(url));
  const mapFile = join(folder, "falsework.import_map.json");
  stage.write(mapFile, JSON.stringify(relativeTo(stage.of(folder), map)));

  // Deno lets the copy of a remote module be changed only when it is vendored.
  const changesRemote = [...rewrite.changed.keys()].some((url) =>
    !url.startsWith("file:") && reached.has(url)
  );
  const mustVendor = changesRemote && !vendors(config, build);
  // The vendor folder stands beside a config.
  if (mustVendor && !configPath) stage.write(join(folder, "deno.json"), "{}");
  const usesFolder = config.nodeModulesDir ??
    (existsSync(join(folder, "package.json")) ? "manual" : "none");
  const vendorFlags = !mustVendor ? [] : [
    "--vendor",
    ...flags.some((flag) => flag.startsWith("--node-modules-dir"))
      ? []
      : [`--node-modules-dir=${usesFolder}`],
  ];
  const stagedFlag = (flag: string) =>
    flag.replace(
      PATH_FLAG,
      (_, name, value: string) => `${name}=${value.split(",").map(staged)}`,
    );
  const copy = await loadGraph(
    [...reached].filter((url) => /^(file|https?):/.test(url)).map((url) =>
      stage.urlOf(url)
    ),
    map,
    {
      config,
      configPath: configPath || mustVendor
        ? stage.of(configPath ?? join(folder, "deno.json"))
        : undefined,
    },
    {
      ...build,
      denoFlags: [...build.denoFlags.map(stagedFlag), ...vendorFlags],
    },
    stage.of("."),
  );

  const outside = localFiles(copy).find((file) => !file.startsWith(stage.root));
  if (outside) {
    throw new Problem(
      `${
        shown(outside)
      } is imported by its absolute path, which a binary does not have`,
    );
  }
  for (const [url, { code }] of rewrite.changed) {
    const vendored = copy.modules.find(({ specifier }) => specifier === url)
      ?.local;
    if (url.startsWith("file:")) stage.write(fileURLToPath(url), code);
    else if (vendored?.startsWith(stage.root)) writeWhole(vendored, code);
    else if (reached.has(url)) {
      throw new Problem(
        `${url}: cannot change a remote module that Deno does not vendor`,
      );
    }
  }

  const output = join(stage.root, "out", job.name);
  await deno(
    [
      "compile",
      "--no-check",
      `--import-map=${stage.of(mapFile)}`,
      `--output=${output}`,
      ...vendorFlags,
      ...flags.filter((flag) => !/^--(no-)?check\b/.test(flag)).map(stagedFlag),
      staged(entry),
      ...job.scriptArgs,
    ],
    "`deno compile` failed",
    stage.of("."),
  );
  return { ...rewrite, bytes: readFileSync(output) };
}
