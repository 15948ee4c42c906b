// The view of a program that is compiled or bundled in its place.

import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { shown } from "../project/files.ts";
import { writeWhole } from "../project/whole_file.ts";
import { loadGraph, reachedFrom, urlsOf, vendors } from "../maps/graph.ts";
import { type ImportMap, mapUrls, relativeTo } from "../project/import_map.ts";
import {
  type BuildOptions,
  type DenoFlag,
  graphFlag,
  spellFlags,
} from "../project/build_options.ts";
import type { Plan } from "../maps/plan.ts";
import { includedBy } from "../maps/roots.ts";
import { entriesIn } from "../project/folders.ts";
import { Problem } from "../project/problem.ts";
import type { Stage } from "./disk_view.ts";

/** Copies every `node_modules` that Deno may embed or resolve in, and enters every package below `folder`. */
function copyPackages(stage: Stage, folder: string): void {
  for (const entry of entriesIn(folder)) {
    const path = join(folder, entry.name);
    if (entry.name === "node_modules") stage.copy(path);
    else if (/^(deno\.jsonc?|package\.json)$/.test(entry.name)) {
      stage.enter(folder);
    } else if (
      entry.isDirectory() && entry.name !== ".git" && path !== stage.root
    ) copyPackages(stage, path);
  }
}

function copyFiles(
  stage: Stage,
  { project, graph }: Plan,
  build: BuildOptions,
  reached: Set<string>,
): void {
  const folders = new Set([project.start]);
  for (const url of reached) {
    const { local } = graph.modules[url] ?? {};
    if (!local || !url.startsWith("file:")) continue;
    stage.copy(local);
    folders.add(dirname(local));
  }
  for (const folder of folders) {
    folders.add(dirname(folder));
    stage.copy(join(folder, "node_modules"));
  }
  if (project.member) copyPackages(stage, project.folder);
  const { lockPath = [], folder, config } = project;
  const vendor = vendors(config, build) ? join(folder, "vendor") : [];
  for (
    const path of [includedBy(project, build), build.entries, lockPath, vendor]
      .flat()
  ) stage.copy(path);
}

/** Changes remote modules in a vendor folder: Deno lets no other copy of one be changed. It gives the flags for that. */
async function vendorChanges(
  stage: Stage,
  { project }: Plan,
  build: BuildOptions,
  map: ImportMap,
  changes: Map<string, string>,
): Promise<string[]> {
  const { config, folder, start, lockPath } = project;
  const configPath = stage.of(project.configPath ?? join(folder, "deno.json"));
  // Vendoring would otherwise also bring a `node_modules`.
  const packages = config.nodeModulesDir ?? (project.npm ? "manual" : "none");
  const added = vendors(config, build) ? [] : [
    { name: "--vendor", value: "true" },
    ...graphFlag(build, "--node-modules-dir")
      ? []
      : [{ name: "--node-modules-dir", value: `${packages}` }],
  ];
  const { modules } = await loadGraph(
    [...changes.keys()],
    map,
    { config, start: stage.of(start), configPath, lockPath },
    {
      ...build,
      config: build.config && stage.of(build.config),
      graphFlags: [...build.graphFlags, ...added],
    },
  );
  for (const [url, code] of changes) {
    const vendored = modules[url]?.local;
    if (!vendored?.startsWith(stage.root)) {
      throw new Problem(
        `${url}: cannot change a remote module that Deno does not vendor`,
      );
    }
    writeWhole(vendored, code);
  }
  return spellFlags(added);
}

/** Puts a program, with its changes, into a stage. It gives the flags and entries that stand for its own there. */
export async function stageProgram(
  stage: Stage,
  plan: Plan,
  changed: Map<string, string>,
  build: BuildOptions,
  flags: DenoFlag[],
): Promise<string[]> {
  const { graph, entries, project: { folder, configPath } } = plan;
  const reached = reachedFrom([...urlsOf(entries), ...plan.named], graph);
  const edges = [...reached].flatMap((url) =>
    graph.modules[url]?.imports ?? []
  );
  const outside = edges.find(({ specifier, url }) =>
    url?.startsWith("file:") &&
    (specifier === url ||
      specifier[0] === "/" && url === new URL(specifier, url).href)
  );
  if (outside && build.command === "compile") {
    throw new Problem(
      `${
        shown(graph.modules[outside.url!]!.local!)
      } is imported by its absolute path, which a binary does not have`,
    );
  }

  // A file that the program imports as text or bytes is its data.
  const data = new Set(edges.flatMap(({ isData, url }) => isData ? url : []));
  const remote = new Map<string, string>();
  for (const [url, code] of changed) {
    if (!reached.has(url) || data.has(url)) continue;
    if (url.startsWith("file:")) stage.write(graph.modules[url]!.local!, code);
    else remote.set(url, code);
  }
  copyFiles(stage, plan, build, reached);
  const map = mapUrls(plan.map, (url) => stage.urlOf(url));
  if (outside) {
    map.imports = {
      "file:///": stage.urlOf("file:///"),
      [stage.urlOf("file:///")]: stage.urlOf("file:///"),
      ...map.imports,
    };
  }
  const mapFile = join(folder, "falsework.import_map.json");
  stage.write(mapFile, JSON.stringify(relativeTo(stage.of(folder), map)));
  if (remote.size) {
    // The vendor folder stands beside a config, and must be a real one.
    if (!configPath) stage.write(join(folder, "deno.json"), "{}");
    stage.enter(join(folder, "vendor"));
    stage.copy(join(folder, "vendor"));
  }

  const staged = (path: string) => {
    if (!isAbsolute(path)) return stage.urlOf(path);
    if (existsSync(dirname(path))) stage.enter(dirname(path));
    return stage.of(path);
  };
  const args = [
    `--import-map=${stage.of(mapFile)}`,
    ...spellFlags(flags, staged),
    ...build.entries.map(staged),
  ];
  stage.linkTheRest();
  return [
    ...remote.size ? await vendorChanges(stage, plan, build, map, remote) : [],
    ...args,
  ];
}
