import { fileURLToPath } from "node:url";
import { shown } from "../files.ts";
import { hasNpmCopy } from "../maps/npm.ts";
import { levelOf } from "../maps/options.ts";
import { copiesIn } from "../maps/copies.ts";
import { loadGraph, urlOf } from "../maps/graph.ts";
import { planBuild } from "../maps/plan.ts";
import { loadProject } from "../maps/project.ts";
import { Problem } from "../problem.ts";
import type { Invocation } from "./arguments.ts";

function name(url: string): string {
  return url.startsWith("file:") ? shown(fileURLToPath(url)) : url;
}

/** `falsework status`. With `--import-map`, it tells what that very map does. */
export async function status({ build, json }: Invocation): Promise<void> {
  const project = loadProject(build);
  const map = build.importMap ? project.map : (await planBuild(build)).map;
  const graph = await loadGraph(build.entries.map(urlOf), map, project, build);
  const broken = graph.modules.find(({ error }) => error);
  if (broken) throw new Problem(broken.error!);

  const copies = copiesIn(graph).map((copy) => ({
    ...copy,
    root: name(copy.root),
  }));
  if (hasNpmCopy(graph)) {
    // Under a map alone, it has no conditions.
    copies.push({
      root: "npm:@falsework/assert",
      ...build.importMap
        ? { mode: "release" }
        : { mode: build.mode, log: levelOf(build) },
    });
  }
  const reached = new Set(
    graph.modules.flatMap((
      module,
    ) => [
      module.specifier,
      ...(module.dependencies ?? []).map((d) =>
        URL.parse(d.specifier, module.specifier)?.href
      ),
    ]),
  );
  const variants = Object.entries(map.imports)
    .filter(([from, to]) =>
      /^file:.*[^/]$/.test(from) && !from.endsWith("/src/build/constants.ts") &&
      (reached.has(from) || to.startsWith("file:") && reached.has(to))
    )
    .map(([from, to]) => ({
      file: name(from),
      chosen: to.startsWith("data:") ? null : name(to),
    }));

  if (json) {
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
