import { fileURLToPath } from "node:url";
import { shownUrl } from "../project/files.ts";
import { copiesIn } from "../maps/copies.ts";
import { type Graph, loadErrorOf, loadGraph } from "../maps/graph.ts";
import type { ImportMap } from "../project/import_map.ts";
import { levelOf } from "../project/build_options.ts";
import { planBuild } from "../maps/plan.ts";
import { loadProject } from "../maps/project.ts";
import { rootsOf } from "../maps/roots.ts";
import { basesOf } from "../maps/variants.ts";
import { EMPTY_MODULE } from "../maps/swaps.ts";
import { Misuse, Problem } from "../project/problem.ts";
import { onDisk } from "../project/spelling.ts";
import type { Invocation } from "./arguments.ts";

/** The imported files that a map replaces with a variant, or with an empty module. */
function variantsIn(
  { modules }: Graph,
  { imports }: ImportMap,
): { file: string; chosen: string | null }[] {
  const written = new Set(
    Object.entries(modules).flatMap(([url, { imports }]) =>
      imports.map(({ specifier }) => URL.parse(specifier, url)?.href)
    ),
  );
  return Object.entries(imports).flatMap(([from, to]) => {
    if (!from.startsWith("file:")) return [];
    if (to === EMPTY_MODULE) {
      return written.has(from) ? { file: shownUrl(from), chosen: null } : [];
    }
    const isVariant = to in modules && to.startsWith("file:") &&
      basesOf(fileURLToPath(to)).some(({ base }) =>
        onDisk(base) === onDisk(fileURLToPath(from))
      );
    return isVariant ? { file: shownUrl(from), chosen: shownUrl(to) } : [];
  });
}

/** `falsework status`. With `--import-map`, it reports on that map instead of planning a build. */
export async function status({ build, has }: Invocation): Promise<void> {
  if (!build.entries.length) {
    throw new Misuse("status needs the file of a program");
  }
  const project = await loadProject(build);
  const map = build.importMap ? project.map : (await planBuild(build)).map;
  const graph = await loadGraph(
    rootsOf(project, build).specifiers,
    map,
    project,
    build,
  );
  const fault = loadErrorOf(graph.roots, graph) ??
    Object.values(graph.modules).find(({ error }) => error)?.error;
  if (fault) throw new Problem(fault);

  const copies = copiesIn(graph).map((copy) => ({
    ...copy,
    root: shownUrl(copy.root),
  }));
  if (graph.hasNpmCopy) {
    // Plain `deno` with only an import map passes no `--conditions`, so an npm copy is in release mode.
    copies.push({
      root: "npm:@falsework/assert",
      ...build.importMap
        ? { mode: "release" }
        : { mode: build.mode, log: levelOf(build) },
    });
  }
  const variants = variantsIn(graph, map);
  if (has("--json")) {
    return console.log("%s", JSON.stringify({ copies, variants }, null, 2));
  }
  const lines = [
    ...copies.map(({ root, mode, log }) =>
      `${root}: ${[mode, log && `log ${log}`].filter(Boolean).join(", ")}`
    ),
    ...copies.length ? [] : ["No copy of @falsework/assert is in the graph"],
    ...variants.map(({ file, chosen }) => `${file} -> ${chosen ?? "(empty)"}`),
  ];
  console.log("%s", lines.join("\n"));
}
