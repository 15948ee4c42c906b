// Fills the `DiskView` from which a program is compiled or bundled.

import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";
import { shown } from "../project/files.ts";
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
import type { DiskView } from "./disk_view.ts";

/** The flags that name a file which Deno reads but which is not a module. */
const READ_FILES = ["--env-file", "--cert", "--icon"];

/** Copies every `node_modules` that Deno may embed or resolve in, and enters every package below `folder`. */
function copyPackages(view: DiskView, folder: string): void {
  for (const entry of entriesIn(folder)) {
    const path = join(folder, entry.name);
    if (entry.name === "node_modules") view.copy(path);
    else if (/^(deno\.jsonc?|package\.json)$/.test(entry.name)) {
      view.enter(folder);
    } else if (
      entry.isDirectory() && entry.name !== ".git" && path !== view.root
    ) copyPackages(view, path);
  }
}

function copyFiles(
  view: DiskView,
  { project, graph }: Plan,
  build: BuildOptions,
  reached: Set<string>,
): void {
  const folders = new Set([project.start]);
  for (const url of reached) {
    const { local } = graph.modules[url] ?? {};
    if (!local || !url.startsWith("file:")) continue;
    view.copy(local);
    folders.add(dirname(local));
  }
  for (const folder of folders) {
    folders.add(dirname(folder));
    view.copy(join(folder, "node_modules"));
  }
  if (project.member) copyPackages(view, project.folder);
  const { lockPath = [], folder, config } = project;
  const vendor = vendors(config, build) ? join(folder, "vendor") : [];
  for (
    const path of [includedBy(project, build), build.entries, lockPath, vendor]
      .flat()
  ) view.copy(path);
}

/** The other files that Deno may read: type-only modules, and the files of `READ_FILES`. */
function filesBeside(
  { graph }: Plan,
  flags: DenoFlag[],
  reached: Set<string>,
): string[] {
  return [
    ...Object.entries(graph.modules).flatMap(([url, { local }]) =>
      url.startsWith("file:") && !reached.has(url) ? local! : []
    ),
    ...flags.filter(({ name }) => READ_FILES.includes(name))
      .map(({ value = ".env" }) => value),
  ];
}

/** Writes changed remote modules to the view's `vendor` folder, the only place where Deno accepts edits. Returns the flags that enable it. */
async function vendorChanges(
  view: DiskView,
  { project }: Plan,
  build: BuildOptions,
  map: ImportMap,
  changes: Map<string, string>,
): Promise<string[]> {
  const { config, folder, start, lockPath } = project;
  const configPath = view.of(project.configPath ?? join(folder, "deno.json"));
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
    { config, start: view.of(start), configPath, lockPath },
    {
      ...build,
      config: build.config && view.of(build.config),
      graphFlags: [...build.graphFlags, ...added],
    },
  );
  for (const [url, code] of changes) {
    const vendored = modules[url]?.local;
    if (!vendored?.startsWith(view.root)) {
      throw new Problem(
        `${url}: cannot change a remote module that Deno does not vendor`,
      );
    }
    view.write(join(folder, relative(view.of(folder), vendored)), code);
  }
  return spellFlags(added);
}

/** Puts a program, with its changes, into a view. Returns Deno's flags and entries, with their paths in the view. */
export async function stageProgram(
  view: DiskView,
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
    if (url.startsWith("file:")) view.write(graph.modules[url]!.local!, code);
    else remote.set(url, code);
  }
  copyFiles(view, plan, build, reached);
  const map = mapUrls(plan.map, (url) => view.urlOf(url));
  if (outside) {
    map.imports = {
      "file:///": view.urlOf("file:///"),
      [view.urlOf("file:///")]: view.urlOf("file:///"),
      ...map.imports,
    };
  }
  const mapFile = join(folder, "falsework.import_map.json");
  view.write(mapFile, JSON.stringify(relativeTo(view.of(folder), map)));
  if (remote.size) {
    // Deno looks for `vendor` beside a config, and in the view it must be a real folder.
    if (!configPath) view.write(join(folder, "deno.json"), "{}");
    view.enter(join(folder, "vendor"));
    view.copy(join(folder, "vendor"));
  }

  const staged = (path: string) => {
    if (!isAbsolute(path)) return view.urlOf(path);
    if (existsSync(dirname(path))) view.enter(dirname(path));
    return view.of(path);
  };
  const args = [
    `--import-map=${view.of(mapFile)}`,
    ...spellFlags(flags, staged),
    ...build.entries.map(staged),
  ];
  view.need(filesBeside(plan, flags, reached));
  view.linkTheRest();
  return [
    ...remote.size ? await vendorChanges(view, plan, build, map, remote) : [],
    ...args,
  ];
}
