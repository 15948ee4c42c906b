import { Modules } from "../analysis/modules.ts";
import { isDebugOnly } from "../analysis/calls.ts";
import { quietly } from "../cache/store.ts";
import { readText, shown } from "../project/files.ts";
import type { Plan } from "../maps/plan.ts";
import { SUITE_FILE_NAMES } from "../maps/roots.ts";
import { reader, readModule } from "../transform/module.ts";

/** The project's tests that assert with the debug tier, and so cannot fail under plain `deno test`. */
export function testsWithDebugChecks(
  { graph: { modules: graph } }: Plan,
): string[] {
  const read = (url: string) =>
    graph[url]?.extension && readText(graph[url].local!);
  const modules = new Modules({
    read,
    resolve: (specifier, importer) =>
      graph[importer]?.imports.find((edge) => edge.specifier === specifier)
        ?.url,
  }, reader);
  return Object.entries(graph).flatMap(([id, { local }]) => {
    const source = id.startsWith("file:") && read(id);
    if (
      !source ||
      !SUITE_FILE_NAMES.test.test(local!) && !/\bDeno\.test\b/.test(source)
    ) return [];
    const input = { source, id, modules, filename: local! };
    const [, analysis] = quietly(() => readModule(input)) ?? [];
    const checks = analysis?.uses.filter(({ origin }) => origin.is !== "log");
    return checks?.some(isDebugOnly) ? shown(local!) : [];
  }).sort();
}
