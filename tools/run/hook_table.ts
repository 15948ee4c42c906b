// Fills the table from which the hook serves the rewritten modules.

import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { mayBeCommonJs } from "../build/commonjs.ts";
import { hashOf, type Program } from "../build/program.ts";
import type { Rewrite } from "../build/rewrite.ts";
import type { Store } from "../cache/store.ts";
import { packTable, type Row, unpackTable } from "../hook/table.ts";
import { reachedFrom } from "../maps/graph.ts";
import { fileUrl, withoutQuery } from "../project/import_map.ts";
import { packagesUp } from "../project/workspace.ts";
import type { BuildOptions } from "../project/build_options.ts";
import type { Plan } from "../maps/plan.ts";
import { startFiles, TABLE } from "./start_files.ts";

/** The sources that the program names and that belong to its project, so that its map fits them. */
function scriptsOf({ named, project: { folder, member } }: Plan): string[] {
  return named.filter((url) => {
    const at = packagesUp(dirname(fileURLToPath(url)))[0]?.folder;
    return member ? at === folder || at === member.folder : !at;
  });
}

/** The words by which a source can import anything of ours. */
function importHintsOf(
  { plan: { graph, map }, notes }: Program,
  { also }: BuildOptions,
): string[] {
  const hints = new Set(["falsework", ...also]);
  for (const { imports } of Object.values(graph.modules)) {
    for (const { specifier, url = "" } of imports) {
      if (notes[url]?.exportsHash) hints.add(specifier);
    }
  }
  for (const [name, target] of Object.entries(map.imports)) {
    if (/falsework/.test(target) || notes[target]?.exportsHash) hints.add(name);
  }
  return [
    ...new Set(hints.values().map((name) => basename(withoutQuery(name)))),
  ];
}

function rowsOf(
  { plan: { graph, entries }, notes }: Program,
  { changed }: Rewrite,
  build: BuildOptions,
): Map<string, Row> {
  // A preloaded module of the user's runs before the entry is read.
  const roots = build.included.length
    ? []
    : entries.flatMap(({ url }) => url ?? []);
  const first = reachedFrom(roots, graph, ({ isDynamic }) => !isDynamic);
  const urls = Object.keys(notes).filter((url) =>
    !url.includes("/node_modules/")
  );
  return new Map(urls.map((url) => [url, {
    stamp: url.startsWith("file:")
      ? notes[url]!.stamp.split("#")[0]
      : undefined,
    code: changed.get(url),
    isFirst: first.has(url),
    imports: graph.modules[url]!.imports.flatMap(({ url }) => url ?? []),
  }]));
}

/** The text of a program's table. If the program starts child processes, their files are written too. */
export function tableOf(
  program: Program,
  rewrite: Rewrite,
  build: BuildOptions,
  store: Store,
  bundle: string,
): string {
  const { plan, notes } = program, scripts = scriptsOf(plan);
  // A child process can outlive this one, so its files are in the cache.
  const stem = scripts.length
    ? hashOf(JSON.stringify([build, Deno.cwd(), plan.map, notes, program.tool]))
    : "";
  const files = stem
    ? startFiles({ map: plan.map, bundle }, build, store.pathOf(`${stem}.`), {
      isChild: true,
    })
    : undefined;
  const table = packTable({
    folder: `${fileUrl(plan.project.folder)}/`,
    roots: plan.entries.flatMap(({ url }) => url ?? []),
    copies: plan.copies.map(({ root }) => root),
    swaps: plan.swaps,
    isOpen: plan.isOpen,
    importHints: importHintsOf(program, build),
    scripts,
    isForkable: scripts.length > 0 &&
      !mayBeCommonJs(rewrite.changed, true).length,
    flags: files?.flags ?? [],
  }, rowsOf(program, rewrite, build));
  if (!files) return table;
  for (
    const [name, text] of Object.entries({ ...files.texts, [TABLE]: table })
  ) store.write(`${stem}.${name}`, text);
  return store.hasSpilled
    ? packTable(
      { ...unpackTable(table), scripts: [] },
      rowsOf(program, rewrite, build),
    )
    : table;
}
