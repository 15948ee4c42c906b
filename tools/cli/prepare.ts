import { fileURLToPath } from "node:url";
import { hookFor } from "../build/hook.ts";
import {
  reachedFrom,
  type Rewrite,
  rewriteProgram,
  rewrites,
} from "../build/rewrite.ts";
import { shown, writeWhole } from "../files.ts";
import { conditionFlags, constantsStatement } from "../maps/npm.ts";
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

async function rewriteEntries(
  plan: Plan,
  build: BuildOptions,
): Promise<Rewrite> {
  const graph = await plan.graph(), entries = build.entries.map(urlOf);
  // Of a folder, or of no entry at all, Deno takes the tests or benchmarks.
  const roots = graph.modules.map(({ specifier }) => specifier).filter((url) =>
    entries.includes(url) ||
    /[/._](test|bench)\.\w+$/.test(url) &&
      (!entries.length || entries.some((entry) => url.startsWith(`${entry}/`)))
  );
  return rewriteProgram(graph, build, reachedFrom(roots, graph));
}

/** A test that asserts with debug checks cannot fail in a release build. */
function idleTests({ removed }: Rewrite): string[] {
  const [first, ...more] = [...removed].filter(([url, calls]) =>
    calls && /^file:.*[/._]test\.\w+$/.test(url)
  );
  return !first ? [] : [
    `warning: ${shown(fileURLToPath(first[0]))}${
      more.length ? ` and ${more.length} more` : ""
    }: debug checks in a test are off in this build. To keep them, import from @falsework/assert/always`,
  ];
}

/** Writes the files that a launch needs, under names that start with `stem`. */
export async function prepare(
  build: BuildOptions,
  stem: string,
): Promise<Launch & { plan: Plan; files: string[] }> {
  const plan = await planBuild(build);
  const map = `${stem}.map.json`, hook = `${stem}.hook.mjs`;
  writeWhole(map, JSON.stringify(plan.map));
  const rewrite = rewrites(build)
    ? await rewriteEntries(plan, build)
    : undefined;
  const preload = constantsStatement(build) +
    (rewrite?.changed.size
      ? await hookFor(
        rewrite.changed,
        reachedFrom(build.entries.map(urlOf), await plan.graph()),
        plan,
      )
      : "");
  if (preload) writeWhole(hook, preload);
  return {
    plan,
    files: preload ? [map, hook] : [map],
    flags: [
      `--import-map=${map}`,
      ...conditionFlags(build),
      ...preload ? [`--preload=${hook}`] : [],
    ],
    warnings: rewrite
      ? [...warningLines(rewrite.warnings), ...idleTests(rewrite)]
      : [],
  };
}
