// One binary: the program is copied, changed in the copy, and compiled there.

import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { isSource, writeWhole } from "../files.ts";
import { urlOf } from "../maps/graph.ts";
import type { BuildOptions } from "../maps/options.ts";
import { type Plan, planBuild } from "../maps/plan.ts";
import { loadProject, type Project } from "../maps/project.ts";
import { Problem } from "../problem.ts";
import { copyProgram } from "./copy.ts";
import { reachedFrom, type Rewrite, rewriteProgram } from "./rewrite.ts";
import type { Stage } from "./stage.ts";

/** What to compile, and how. */
export interface Job {
  build: BuildOptions;
  /** Flags for `deno compile`. */
  flags: string[];
  /** The arguments that the binary starts with. */
  scriptArgs: string[];
  /** The name of the binary's file. */
  name: string;
  /** Runs Deno with the terminal attached, and throws if it fails. */
  deno(args: string[], failure: string, cwd?: string): Promise<void>;
}

/** The files and folders that go into the binary beside the entry. */
function includedBy(flags: string[], project: Project): string[] {
  return [
    ...flags.flatMap((flag) =>
      /^--(?:include|preload|require)=(.+)$/s.exec(flag)?.[1].split(",") ?? []
    ),
    ...(project.config.compile?.include ?? []).map((path) =>
      /^\w\w+:/.test(path) ? path : resolve(project.folder, path)
    ),
  ];
}

async function checkTypes(
  { build, flags, deno }: Job,
  plan: Plan,
  roots: string[],
  stage: Stage,
): Promise<void> {
  if (flags.includes("--no-check")) return;
  const map = join(stage.root, "check.json");
  writeWhole(map, JSON.stringify(plan.map));
  await deno([
    "check",
    `--import-map=${map}`,
    ...new Set(build.denoFlags),
    ...flags.filter((flag) =>
      /^(-q$|--(quiet|config|no-config|conditions|unstable))/.test(flag)
    ),
    ...flags.includes("--check=all") ? ["--all"] : [],
    ...roots,
  ], "the program does not type-check");
}

/** Compiles a program, and gives the binary's bytes. */
export async function compileBinary(
  job: Job,
  stage: Stage,
): Promise<Rewrite & { bytes: Uint8Array }> {
  const { build, flags, deno } = job, [entry] = build.entries;
  const included = includedBy(flags, loadProject(build));
  const plan = await planBuild({ ...build, entries: [entry, ...included] });
  if (plan.hasNpmCopy && build.mode === "debug") {
    throw new Problem(
      "cannot make a debug binary: a binary has no conditions to switch the copy from npm",
    );
  }
  const modules = included.filter((path) =>
    isSource(path) || /^\w\w+:/.test(path)
  );
  const roots = [entry, ...modules].map(urlOf);
  const graph = await plan.graph();
  const folders = included.filter((path) => !modules.includes(path)).map((
    path,
  ) => `${urlOf(path)}/`);
  const reached = reachedFrom([
    ...roots.map((url) => plan.map.imports[url] ?? url),
    ...graph.modules.map(({ specifier }) => specifier).filter((url) =>
      folders.some((folder) => url.startsWith(folder))
    ),
  ], graph);
  const broken = graph.modules.find(({ specifier, error }) =>
    error && reached.has(specifier) && roots.includes(specifier)
  );
  if (broken) throw new Problem(broken.error!);
  const rewrite = await rewriteProgram(graph, build, reached);
  await checkTypes(job, plan, roots, stage);

  const program = await copyProgram(stage, {
    build,
    plan,
    included,
    reached,
    changed: rewrite.changed,
    flags: flags.filter((flag) => !/^--(no-)?check\b/.test(flag)),
  });
  const output = join(stage.root, "out", job.name);
  await deno(
    [
      "compile",
      "--no-check",
      `--output=${output}`,
      ...program,
      ...job.scriptArgs,
    ],
    "`deno compile` failed",
    stage.of("."),
  );
  return { ...rewrite, bytes: readFileSync(output) };
}
