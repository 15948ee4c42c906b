import { hookFor } from "../build/hook.ts";
import { reachedFrom, rewriteProgram, rewrites } from "../build/rewrite.ts";
import { writeWhole } from "../files.ts";
import { urlOf } from "../maps/graph.ts";
import type { BuildOptions } from "../maps/options.ts";
import { type Plan, planBuild } from "../maps/plan.ts";
import { warningLines } from "./summary.ts";

/** How to start Deno in a build. */
export interface Launch {
  flags: string[];
  /** The lines to print first. */
  warnings: string[];
}

/** Writes the files that a launch needs, under names that start with `stem`. */
export async function prepare(
  build: BuildOptions,
  stem: string,
): Promise<Launch & { plan: Plan; files: string[] }> {
  const plan = await planBuild(build);
  const map = `${stem}.map.json`, hook = `${stem}.hook.mjs`;
  writeWhole(map, JSON.stringify(plan.map));
  const launch = {
    plan,
    files: [map],
    flags: [`--import-map=${map}`],
    warnings: [] as string[],
  };
  if (!rewrites(build)) return launch;

  const graph = await plan.graph(),
    urls = graph.modules.map(({ specifier }) => specifier);
  const entries = build.entries.map(urlOf);
  // Of a folder, or of no entry at all, Deno takes the tests or benchmarks.
  const roots = urls.filter((url) =>
    entries.includes(url) ||
    /[/._](test|bench)\.\w+$/.test(url) &&
      (!entries.length || entries.some((entry) => url.startsWith(`${entry}/`)))
  );
  const { changed, warnings } = await rewriteProgram(
    graph,
    build,
    reachedFrom(roots, graph),
  );
  launch.warnings = warningLines(warnings);
  if (changed.size) {
    writeWhole(hook, await hookFor(changed, plan));
    launch.files.push(hook);
    launch.flags.push(`--preload=${hook}`);
  }
  return launch;
}
