// The copy of a program that is compiled in its place.

import { existsSync, mkdirSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import { shown, writeWhole } from "../files.ts";
import { type Graph, loadGraph, vendors } from "../maps/graph.ts";
import { mapUrls, relativeTo } from "../maps/import_map.ts";
import type { BuildOptions } from "../maps/options.ts";
import type { Plan } from "../maps/plan.ts";
import { Problem } from "../problem.ts";
import type { Transformed } from "../transform/types.ts";
import type { Stage } from "./stage.ts";

/** Deno's flags whose value is a path that the copy must hold. */
const PATH_FLAG =
  /^(--(?:include|exclude|icon|cert|lock|config|env-file|preload|require))=(?!\w\w+:)(.+)$/s;

/** A program, and what changes in it. */
export interface Program {
  build: BuildOptions;
  plan: Plan;
  /** Flags for `deno compile`. */
  flags: string[];
  /** The files and folders that go into the binary beside the entry. */
  included: string[];
  /** The URLs of the modules that go into it. */
  reached: Set<string>;
  changed: Map<string, Transformed>;
}

function localFiles({ modules }: Graph): string[] {
  return modules.filter(({ specifier }) => specifier.startsWith("file:")).map((
    { specifier },
  ) => fileURLToPath(specifier));
}

function copyFiles(
  stage: Stage,
  { plan, flags, included }: Program,
  graph: Graph,
): void {
  stage.copyProject(plan);
  for (const file of localFiles(graph)) {
    stage.copy(file);
    stage.copySettings(dirname(file));
  }
  const named = flags.flatMap((flag) =>
    flag.startsWith("--exclude")
      ? []
      : PATH_FLAG.exec(flag)?.[2].split(",") ?? []
  );
  for (
    const path of [
      ...named,
      ...included,
      ".env",
      join(plan.project.folder, "vendor"),
    ]
  ) stage.copy(path);
  stage.copyPackages();
  mkdirSync(stage.of("."), { recursive: true });
}

/** The flags that vendor remote modules, if one changes: Deno lets no other copy of it be changed. */
function vendorFlags(
  { build, plan: { project: { config, folder } }, flags, reached, changed }:
    Program,
): string[] {
  if (
    vendors(config, build) ||
    ![...changed.keys()].some((url) =>
      !url.startsWith("file:") && reached.has(url)
    )
  ) return [];
  // Vendoring would otherwise also bring a `node_modules`.
  const packages = config.nodeModulesDir ??
    (existsSync(join(folder, "package.json")) ? "manual" : "none");
  return [
    "--vendor",
    ...flags.some((flag) => flag.startsWith("--node-modules-dir"))
      ? []
      : [`--node-modules-dir=${packages}`],
  ];
}

function writeChanges(
  stage: Stage,
  { changed, reached }: Program,
  copy: Graph,
): void {
  // A file that the program imports as text or bytes is its data.
  const data = new Set(
    copy.modules.flatMap(({ dependencies = [] }) =>
      dependencies.flatMap((d) =>
        d.assertionType ? d.code?.specifier ?? [] : []
      )
    ),
  );
  for (const [url, { code }] of changed) {
    if (data.has(stage.urlOf(url))) continue;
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
}

/** Copies a program with its changes. It gives the flags and the entry that stand for its own in the copy. */
export async function copyProgram(
  stage: Stage,
  program: Program,
): Promise<string[]> {
  const { build, plan, flags, reached } = program,
    { folder, config } = plan.project;
  const staged = (path: string) =>
    isAbsolute(path) ? stage.of(path) : stage.urlOf(path);
  const stagedFlag = (flag: string) =>
    flag.replace(
      PATH_FLAG,
      (_, name, value: string) => `${name}=${value.split(",").map(staged)}`,
    );
  copyFiles(stage, program, await plan.graph());

  const map = mapUrls(plan.map, (url) => stage.urlOf(url)),
    mapFile = join(folder, "falsework.import_map.json");
  stage.write(mapFile, JSON.stringify(relativeTo(stage.of(folder), map)));
  const vendoring = vendorFlags(program);
  let { configPath } = plan.project;
  // The vendor folder stands beside a config.
  if (vendoring.length && !configPath) {
    stage.write(configPath = join(folder, "deno.json"), "{}");
  }

  const copy = await loadGraph(
    [...reached].filter((url) => /^(file|https?):/.test(url)).map((url) =>
      stage.urlOf(url)
    ),
    map,
    { config, configPath: configPath && stage.of(configPath) },
    { ...build, denoFlags: [...build.denoFlags.map(stagedFlag), ...vendoring] },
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
  writeChanges(stage, program, copy);
  return [
    `--import-map=${stage.of(mapFile)}`,
    ...vendoring,
    ...flags.map(stagedFlag),
    staged(build.entries[0]),
  ];
}
