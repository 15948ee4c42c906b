// A build's import map depends on the graph, and the graph on the map. So `deno info` is run until neither changes.

import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { isSource, readText } from "../project/files.ts";
import { namesOurPackage } from "../project/mark.ts";
import { Problem } from "../project/problem.ts";
import { copiesIn, isPreset, switchCopy } from "./copies.ts";
import { type Graph, type Import, loadGraph } from "./graph.ts";
import { fileUrl, GENERATED, type ImportMap } from "../project/import_map.ts";
import { type BuildOptions, embeds } from "../project/build_options.ts";
import { type Outline, outlineOf } from "./outline.ts";
import { loadProject, type Project } from "./project.ts";
import { allSources, rootsOf } from "./roots.ts";
import { mapIndirectImports, mapSwaps, type Swaps, swapsOf } from "./swaps.ts";
import { Variants } from "./variants.ts";
import { parse } from "../transform/module.ts";

/** A build's import map and module graph, and what was found while making them. */
export interface Plan {
  project: Project;
  map: ImportMap;
  /** The roots of the copies of the package. */
  copies: string[];
  swaps: Swaps;
  /** What the program can import under the map. */
  graph: Graph;
  /** The command's own entries. */
  entries: Import[];
  /** The sources that the program names for Workers and processes. */
  named: string[];
  /** Whether it can load any source of the project. */
  mayLoadAnySource: boolean;
  /** The outline of each source that was read, by path. */
  outlines: Record<string, Outline>;
  /** The folders that were searched for roots. */
  searched: string[];
}

const PACKAGE = "@falsework/assert";

function isOwn(url: string): boolean {
  return url.startsWith("file:") && !url.includes("/node_modules/");
}

/** What has been found out about a program so far. It only grows. */
class Planner {
  roots = new Set<string>();
  named = new Set<string>();
  searched = new Set<string>();
  outlines: Plan["outlines"] = {};
  copies = new Set<string>();
  swaps: Swaps = {};
  mayLoadAnySource = false;
  #files = new Set<string>();
  #indirect: ImportMap["scopes"] = {};
  #project: Project;
  #build: BuildOptions;
  #variants: Variants;

  constructor(project: Project, build: BuildOptions) {
    this.#project = project;
    this.#build = build;
    const { mode, tags, platform } = build;
    this.#variants = new Variants(parse, mode, tags, platform);
    this.#variants.mayHaveCondition = (file) =>
      !!this.#outline(file).conditions;
  }

  /** Takes every source of the project as a root. */
  addAllSources(): void {
    if (this.mayLoadAnySource) return;
    this.mayLoadAnySource = true;
    // Without a config, the folder may be a home folder or a whole drive. The load hook then prepares modules as they load.
    if (!this.#project.member && this.#build.entries.length) return;
    const { specifiers, folders } = allSources(this.#project);
    specifiers.forEach((url) => this.roots.add(url));
    folders.forEach((folder) => this.searched.add(folder));
  }

  /** Adds the copies, roots and variants that a graph shows. */
  learn(graph: Graph): void {
    for (const { root } of copiesIn(graph)) this.copies.add(root);
    for (const [url, module] of Object.entries(graph.modules)) {
      const { local, extension, imports } = module;
      // Deno has not followed a `require` without an extension.
      for (const { url = "" } of imports) {
        if (isOwn(url) && isSource(url) && !graph.modules[url]) {
          this.roots.add(url);
        }
      }
      if (
        !local ||
        !(isOwn(url) ? isSource(local) && existsSync(local) : extension)
      ) continue;
      if (isOwn(url)) this.#files.add(local);
      const { mayLoadAnySource, named = [] } = this.#outline(local);
      if (embeds(this.#build) && !this.#build.findsWorkers) continue;
      if (mayLoadAnySource && !embeds(this.#build)) this.addAllSources();
      for (const name of isOwn(url) ? named : []) {
        for (const folder of [dirname(local), Deno.cwd()]) {
          const path = resolve(folder, name);
          if (existsSync(path)) this.named.add(fileUrl(path));
        }
      }
    }
    // The graph was made under the swaps so far.
    mapIndirectImports(this.#indirect, graph, this.swaps);
    for (const file of this.#files) {
      this.#variants.candidatesOf(file).forEach((it) => this.#files.add(it));
    }
    this.swaps = swapsOf(this.#files, this.#variants);
  }

  /** The import map for what has been found so far. */
  get map(): ImportMap {
    const own = this.#project.map, map = structuredClone(own);
    mapSwaps(map, own, this.swaps);
    for (const [scope, entries] of Object.entries(this.#indirect)) {
      map.scopes[scope] = { ...map.scopes[scope], ...entries };
    }
    for (const root of [...this.copies].sort()) {
      switchCopy(map, root, this.#build);
    }
    map.imports[GENERATED] = "data:text/plain,by-falsework-do-not-edit";
    return map;
  }

  #outline(path: string): Outline {
    return this.outlines[path] ??= outlineOf(readText(path) ?? "");
  }
}

/** Refuses a debug build in which a copy stays off. */
function checkIsOn(graph: Graph): void {
  const off =
    copiesIn(graph).find(({ mode = "debug" }) => mode !== "debug")?.root ??
      // A transpiled copy, as a CDN serves it, has no `#mode` import left to map.
      Object.keys(graph.modules).find((url) =>
        namesOurPackage(url) && /\.m?js$/.test(url) &&
        !url.includes("/node_modules/")
      );
  if (off) {
    throw new Problem(
      `cannot make a debug build: an import map does not reach the copy ${off}`,
    );
  }
}

/** The project, without the scopes of `init --default debug`: a plan makes its own. */
async function plainProject(build: BuildOptions): Promise<Project> {
  const project = await loadProject(build), { imports, scopes } = project.map;
  if (GENERATED in imports) {
    throw new Problem(
      "the import map in use was written by falsework: drop it, or give it to plain `deno`",
    );
  }
  for (const scope in scopes) {
    if (isPreset(scope, scopes[scope]!)) delete scopes[scope];
  }
  return project;
}

/** Works out the import map of a build. For a debug build, it checks in the final graph that every copy is on. */
export async function planBuild(build: BuildOptions): Promise<Plan> {
  const project = await plainProject(build),
    planner = new Planner(project, build);
  const { specifiers, folders } = rootsOf(project, build);
  const isForAll = build.command === "init" || build.command === "map";
  const isUnseen = build.command === "run" &&
    !specifiers.some((url) => !url.startsWith("npm:"));
  if (build.mayLoadAnySource || isForAll || isUnseen) planner.addAllSources();

  // Start with this package alone: its graph is quick to load, and usually gives the final map.
  let roots = [PACKAGE], map = planner.map, graph: Graph;
  while (true) {
    const asked = JSON.stringify([roots, map]);
    planner.learn(graph = await loadGraph(roots, map, project, build));
    roots = [
      ...new Set([PACKAGE, ...specifiers, ...planner.named, ...planner.roots]),
    ];
    map = planner.map;
    if (JSON.stringify([roots, map]) === asked) break;
  }
  if (build.mode === "debug") checkIsOn(graph);
  const isEntry = new Set(specifiers);
  return {
    project,
    map,
    copies: [...planner.copies].sort(),
    swaps: planner.swaps,
    graph,
    entries: graph.roots.filter(({ specifier }) => isEntry.has(specifier)),
    named: [...planner.named],
    mayLoadAnySource: planner.mayLoadAnySource,
    outlines: planner.outlines,
    searched: [...new Set([...folders, ...planner.searched])],
  };
}
