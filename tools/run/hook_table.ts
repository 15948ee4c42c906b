// Fills the table from which the hook serves the rewritten modules.

import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { mayBeCommonJs } from "../build/commonjs.ts";
import type { Program } from "../build/program.ts";
import type { Rewrite } from "../build/rewrite.ts";
import { packTable, type Row } from "../hook/table.ts";
import { isStatic, reachedFrom, urlsOf } from "../maps/graph.ts";
import {
  type Assertion,
  assertionOf,
  settingIn,
} from "../project/assertions.ts";
import { fileUrl, withoutQuery } from "../project/import_map.ts";
import { packagesUp } from "../project/workspace.ts";
import type { BuildOptions } from "../project/build_options.ts";
import type { Plan } from "../maps/plan.ts";
import { packagesOf, type Project } from "../maps/project.ts";

/** The scripts that the program names for child processes, if they are in its project, so that its import map fits them. */
export function childScriptsOf(
  { named, project: { folder, member } }: Plan,
): string[] {
  return named.filter((url) => {
    const at = packagesUp(dirname(fileURLToPath(url)))[0]?.folder;
    return member ? at === folder || at === member.folder : !at;
  });
}

/** The assertions in the settings of a workspace's root and of the member that runs. */
export function ownAssertionsOf(
  project: Project,
): Assertion[] {
  return packagesOf(project).flatMap(({ folder }) =>
    settingIn(folder)?.assertions ?? []
  );
}

/** Words of which a source must contain at least one in order to import a check. */
function importHintsOf(
  { plan: { graph, map, project }, notes }: Program,
  { also }: BuildOptions,
): string[] {
  const hints = new Set([
    "falsework",
    ...also.map((entry) => assertionOf(entry, ".").module),
    ...ownAssertionsOf(project).map(({ module }) => module),
  ]);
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

/** The text of a program's table, given the `scripts` that its child processes can run. */
export function tableOf(
  program: Program,
  { changed }: Rewrite,
  build: BuildOptions,
  scripts: string[],
): string {
  const {
    notes,
    plan: { graph, entries, project, copies, swaps, mayLoadAnySource },
  } = program;
  const roots = urlsOf(entries);
  // A preloaded module of the user's runs before the entry is read.
  const first = reachedFrom(
    build.included.length ? [] : roots,
    graph,
    isStatic,
  );
  const rows = new Map<string, Row>();
  for (const [url, { stamp }] of Object.entries(notes)) {
    if (url.includes("/node_modules/")) continue;
    rows.set(url, {
      stamp: url.startsWith("file:") ? stamp.split("#")[0] : undefined,
      code: changed.get(url),
      isFirst: first.has(url),
      imports: urlsOf(graph.modules[url]!.imports),
    });
  }
  return packTable({
    folder: `${fileUrl(project.folder)}/`,
    roots,
    copies,
    swaps,
    mayLoadAnySource,
    importHints: importHintsOf(program, build),
    scripts,
    isForkable: scripts.length > 0 && !mayBeCommonJs(changed, true).length,
  }, rows);
}
