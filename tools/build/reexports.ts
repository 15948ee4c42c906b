// Which modules pass this package on. When that changes, so does what their importers' calls mean.

import { fileURLToPath } from "node:url";
import type { Host, Modules } from "../analysis/modules.ts";
import { readText } from "../project/files.ts";
import { modulesOf } from "../transform/module.ts";
import { hashOf, type Program } from "./program.ts";

/** Answers from the graph, so that import maps, variants and registries all count. */
function graphHost(program: Program, isPlain: (url: string) => boolean): Host {
  const { modules } = program.plan.graph;
  return {
    resolve: (specifier, importer) =>
      modules[importer]?.imports.find((edge) => edge.specifier === specifier)
        ?.url,
    read(id) {
      if (id in modules) return isPlain(id) ? undefined : program.textOf(id);
      return /^file:.*\/(mod|debug|release)\.c?[jt]s$/.test(id)
        ? readText(fileURLToPath(id))
        : undefined;
    },
  };
}

/** Brings each note's `exportsHash` up to date, and forgets the `key` of every module whose imports now mean something else. */
export function updateReexports(program: Program, also: string[]): Modules {
  const { notes, plan: { graph } } = program;
  const unsure = new Set(
    Object.keys(notes).filter((url) => notes[url]!.key === undefined),
  );
  for (;;) {
    const modules = modulesOf(
      also,
      graphHost(program, (url) => !unsure.has(url) && !notes[url]?.exportsHash),
    );
    const changed = new Set<string>(), known = unsure.size;
    for (const url of unsure) {
      const origin = modules.at(url),
        exportsHash = origin ? hashOf(JSON.stringify(origin)) : "";
      if (exportsHash !== notes[url]!.exportsHash) changed.add(url);
      Object.assign(notes[url]!, { exportsHash, key: undefined });
    }
    for (const url of changed.size ? Object.keys(notes) : []) {
      if (graph.modules[url]!.imports.some((edge) => changed.has(edge.url!))) {
        unsure.add(url);
      }
    }
    if (unsure.size === known) return modules;
  }
}
