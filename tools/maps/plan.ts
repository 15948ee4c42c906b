import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { runningPlatform } from "../../src/build/platform.ts";
import { isSource } from "../files.ts";
import { Problem } from "../problem.ts";
import { hasNpmCopy } from "./npm.ts";
import { copiesIn, type Copy, switchCopy } from "./copies.ts";
import { type Graph, loadGraph, urlOf } from "./graph.ts";
import { fileUrl, GENERATED, type ImportMap } from "./import_map.ts";
import type { BuildOptions } from "./options.ts";
import { CONFIG_NAMES, loadProject, type Project } from "./project.ts";
import { foldersOf, sourcesIn } from "./sources.ts";
import { basesOf, chooseVariants } from "./variants.ts";

/** A build, worked out. */
export interface Plan {
  project: Project;
  map: ImportMap;
  copies: Copy[];
  /** Whether there is also a copy from npm, which the map does not reach. */
  hasNpmCopy: boolean;
  /** What the project's sources import under the map. */
  graph(): Promise<Graph>;
  /** The folders that hold those sources. */
  folders: string[];
  /** The errors of dependencies that did not load, and so may hide a copy. */
  unloaded: string[];
  /** Whether a version can change with no change to a file: there is no lock file to pin it. */
  floats: boolean;
  /** The files and folders whose change outdates the plan. */
  inputs: string[];
}

interface Survey {
  roots: string[];
  graph: Graph;
  files: Set<string>;
  folders: Set<string>;
}

// Every source of the project is a root: no graph shows a Worker or a computed
// import. Outside the project, a file brings in the variants beside it.
async function survey(
  project: Project,
  build: BuildOptions,
  tags: Set<string>,
): Promise<Survey> {
  const entries = build.entries.filter((entry) =>
    isSource(entry) || /^\w\w+:/.test(entry)
  ).map(urlOf);
  const named = build.entries.filter((entry) =>
    statSync(entry, { throwIfNoEntry: false })?.isDirectory()
  );
  const folders = new Set([
    ...project.isMarked || !entries.length ? foldersOf(project) : [],
    ...named.flatMap((folder) =>
      foldersOf({ folder: resolve(folder), config: {} })
    ),
  ]);
  const files = new Set([...folders].flatMap(sourcesIn));
  for (;;) {
    const roots = ["@falsework/assert", ...entries, ...[...files].map(fileUrl)];
    const graph = await loadGraph(roots, project.map, project, build);
    for (const { specifier, error } of graph.modules) {
      if (
        !error && /^file:(?!.*\/node_modules\/)/.test(specifier) &&
        isSource(specifier)
      ) {
        files.add(fileURLToPath(specifier));
      }
    }
    const known = files.size;
    for (
      const folder of new Set([...files].map((file) => dirname(file)))
        .difference(folders)
    ) {
      folders.add(folder);
      for (const file of sourcesIn(folder)) {
        if (
          basesOf(file).some(({ base, needs }) =>
            files.has(base) && needs.every((tag) => tags.has(tag))
          )
        ) files.add(file);
      }
    }
    if (files.size === known) return { roots, graph, files, folders };
  }
}

function tagsOf(
  { mode, tags, platform = runningPlatform() }: BuildOptions,
): Set<string> {
  return new Set([mode, ...platform, ...tags]);
}

/** Works out the import map of a build. A debug build is proved against the real graph. */
export async function planBuild(build: BuildOptions): Promise<Plan> {
  const project = loadProject(build);
  if (GENERATED in project.map.imports) {
    throw new Problem(
      "the import map in use was written by falsework: drop it, or give it to plain `deno`",
    );
  }
  const tags = tagsOf(build);
  const { roots, graph, files, folders } = await survey(project, build, tags);
  const map = structuredClone(project.map);
  const copies = copiesIn(graph);
  for (const { root } of copies) switchCopy(map, root, build);
  chooseVariants(map, files, tags);
  map.imports[GENERATED] = "data:text/plain,by-falsework-do-not-edit";

  let loading: Promise<Graph> | undefined;
  const builtGraph = () => loading ??= loadGraph(roots, map, project, build);
  if (build.mode === "debug") {
    const built = await builtGraph();
    const off = copiesIn(built).find(({ mode = "debug" }) =>
      mode !== "debug"
    )?.root ??
      // A transpiled copy, as a CDN serves it, has lost the switch.
      built.modules.find(({ specifier }) =>
        /\/@falsework\/assert[/@].*\.m?js$/.test(specifier) &&
        !specifier.includes("/node_modules/")
      )?.specifier;
    if (off) {
      throw new Problem(
        `cannot make a debug build: an import map does not reach the copy ${off}`,
      );
    }
  }
  return {
    project,
    map,
    copies,
    hasNpmCopy: hasNpmCopy(graph),
    graph: builtGraph,
    folders: [...folders],
    floats: copies.some(({ root }) => !root.startsWith("file:")) &&
      (build.denoFlags.some((flag) => /^--(no-)?lock/.test(flag)) ||
        !existsSync(join(project.folder, "deno.lock"))),
    unloaded: graph.modules.flatMap(({ specifier, error }) =>
      error && /^(https?|jsr):/.test(specifier) ? [error] : []
    ),
    inputs: [
      ...new Set([
        ...project.inputs,
        ...files,
        ...folders,
        ...graph.modules.flatMap(({ local }) =>
          local?.startsWith(join(project.folder, "vendor")) ? [local] : []
        ),
        ...[...folders].flatMap((folder) =>
          CONFIG_NAMES.map((name) => join(folder, name))
        ),
      ]),
    ],
  };
}
