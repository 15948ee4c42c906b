// Deno embeds whole modules, with their marks. The graph shows the whole program, so the marks can be
// removed from this package's own modules, which covers every alias and re-export and changes no import.

import { Modules } from "../analysis/modules.ts";
import { ENTRIES } from "../analysis/origins.ts";
import { copiesIn, stripCopy } from "../maps/copies.ts";
import { reachedFrom, urlsOf } from "../maps/graph.ts";
import { type BuildOptions, levelOf } from "../project/build_options.ts";
import { reader, readModule } from "../transform/module.ts";
import { needOf } from "../transform/remains.ts";
import { isMarked } from "../transform/strip.ts";
import type { Program } from "./program.ts";
import { graphResolver } from "./rewrite.ts";

const MARK_STATEMENT = /if \(new\.target\) throw "falsework:[\w:]+";/g;

/** Removes the marks that `falsework verify` looks for, unless the stripped program still uses a marked function. */
export function removeMarks(
  program: Program,
  build: BuildOptions,
  changed: Map<string, string>,
): void {
  const { graph, entries, named, map } = program.plan;
  const modules = new Modules(graphResolver(program), reader);
  const options = { log: levelOf(build), channels: build.channels };
  const reached = [...reachedFrom([...urlsOf(entries), ...named], graph)]
    .filter((url) => graph.modules[url]?.extension);
  const edges = reached.flatMap((from) =>
    graph.modules[from]!.imports.map((edge) => ({ from, ...edge }))
  );
  const data = new Set(edges.flatMap(({ isData, url }) => isData ? url : []));
  let namesEmpty = false, logs = false;
  for (const id of reached) {
    // A file that is also imported as data is embedded as it was written.
    const source = (data.has(id) ? undefined : changed.get(id)) ??
      program.textOf(id) ?? "";
    const [, analysis] = readModule({ source, id, filename: id, modules }) ??
      [];
    if (!analysis) continue;
    const need = needOf(analysis, (origin) => isMarked(origin, options));
    if (need === "uses") return;
    namesEmpty ||= need === "names";
    logs ||= analysis.imports.some(({ specifier = "" }) =>
      modules.find(specifier, id) === ENTRIES.get("log")
    );
  }

  for (const { root } of copiesIn(graph)) {
    const release = `${root}release.ts`;
    const marked = logs
      ? reached.filter((url) => url.startsWith(`${root}src/log/`))
      : [];
    if (!namesEmpty && reached.includes(`${root}src/stripped.ts`)) {
      stripCopy(map, root);
    } // A re-export must still find its function. The calls of `./release` itself are never stripped.
    else if (
      !edges.some(({ from, url }) =>
        url === release && from !== `${root}mod.ts`
      )
    ) marked.push(release);
    for (const url of marked.filter((url) => reached.includes(url))) {
      const source = program.textOf(url) ?? "";
      const code = source.replace(MARK_STATEMENT, "");
      if (code !== source) changed.set(url, code);
    }
  }
}
