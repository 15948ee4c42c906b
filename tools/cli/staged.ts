// What `compile` and `bundle` share: the originals are type-checked, and Deno builds from a view with the changes in it.

import { existsSync, lstatSync } from "node:fs";
import { join, resolve } from "node:path";
import { copyProgram } from "../build/copy.ts";
import { Program, type ProgramState } from "../build/program.ts";
import { type Rewrite, rewriteProgram } from "../build/rewrite.ts";
import { Stage } from "../build/stage.ts";
import { ProgramRecord, recordName } from "../cache/record.ts";
import { removeScratches, Scratch } from "../cache/scratch.ts";
import type { Stamped } from "../cache/stamps.ts";
import { Store } from "../cache/store.ts";
import { readText, writeWhole } from "../project/files.ts";
import { faultOf, importPermission, spareLock } from "../maps/graph.ts";
import { fileUrl, isUrl, relativeTo } from "../project/import_map.ts";
import type { BuildOptions } from "../project/build_options.ts";
import type { Plan } from "../maps/plan.ts";
import { Problem } from "../project/problem.ts";
import type { Invocation } from "./arguments.ts";
import { changeOf, inputsAfter } from "../run/file_changes.ts";
import { summaryOf, warningLines } from "../build/summary.ts";
import { spell } from "./command_line.ts";

/** Flags that were dealt with here, and that Deno does not get. */
const HANDLED = [
  "--check",
  "--no-check",
  "--watch",
  "--watch-exclude",
  "--no-clear-screen",
];

let running: Deno.ChildProcess | undefined;

/** Runs Deno with the terminal attached, and throws if it fails. */
async function deno(
  args: string[],
  cwd: string,
  failure: string,
): Promise<void> {
  running = new Deno.Command(Deno.execPath(), {
    args,
    cwd,
    env: { RUST_BACKTRACE: "0" },
  }).spawn();
  const { success } = await running.status;
  // The signal's listener has taken over.
  if (!running) await new Promise(() => {});
  running = undefined;
  if (!success) throw new Problem(failure);
}

function endOnSignals(): void {
  for (const [signal, code] of [["SIGINT", 130], ["SIGTERM", 143]] as const) {
    if (signal === "SIGTERM" && Deno.build.os === "windows") continue;
    Deno.addSignalListener(signal, async () => {
      const child = running;
      running = undefined;
      child?.kill("SIGKILL");
      await child?.status;
      console.error("falsework: interrupted; nothing was written");
      removeScratches();
      Deno.exit(code);
    });
  }
}

async function checkTypes(
  { project, map, entries }: Plan,
  { build, denoFlags }: Invocation,
  folder: string,
): Promise<void> {
  const mapFile = join(folder, "check.json");
  writeWhole(mapFile, JSON.stringify(relativeTo(folder, map)));
  const flags = denoFlags.filter(({ name, flag }) =>
    flag?.shapesTypes && name !== "--lock" && name !== "--no-lock"
  )
    .map((given) =>
      spell(
        given.flag!.isPath && given.value && existsSync(given.value)
          ? { ...given, value: resolve(given.value) }
          : given,
      )
    );
  const isAll = denoFlags.some(({ name, value }) =>
    name === "--check" && value === "all"
  );
  const named = [...build.entries, ...build.included].map((path) =>
    isUrl(path) ? path : fileUrl(resolve(path))
  );
  const roots = entries.map(({ specifier }) => specifier);
  const own = roots.filter((url) => named.includes(url));
  await deno(
    [
      "check",
      `--import-map=${mapFile}`,
      spareLock(project.lockPath, folder),
      ...flags,
      ...importPermission(project.config, build),
      ...isAll ? ["--all"] : [],
      ...own.length ? own : roots,
    ],
    project.start,
    "the program does not type-check",
  );
}

/** What one command does around Deno's. */
export interface Steps<Result> {
  checksTypes: boolean;
  /** Readies the stage for the output, and gives the flags for it. */
  before(stage: Stage): string[];
  /** Takes the output from the stage. */
  after(stage: Stage): Result;
}

/** One build, with what was stripped and what it was made from. */
export interface Built<Result> {
  result: Result;
  /** The lines that tell what was done to the sources. */
  summary: string[];
  inputs: Stamped[];
}

function summaryFor(
  { removed, warnings, changed }: Rewrite,
  { mode, strips }: BuildOptions,
): string[] {
  if (mode === "debug" || !strips) return warningLines(warnings);
  return [
    summaryOf(
      [...removed.values()].reduce((a, b) => a + b, 0),
      warnings,
      [...removed.keys()].some((url) => changed.has(url)),
    ),
  ];
}

/** Has Deno compile or bundle a program in a build. */
export async function buildStaged<Result>(
  call: Invocation,
  steps: Steps<Result>,
): Promise<Built<Result>> {
  const { command, build, denoFlags, scriptArgs } = call;
  using scratch = new Scratch(recordName(build));
  const store = new Store(scratch.root),
    record = new ProgramRecord<null, ProgramState>(store, build);
  const program = await Program.read(build, record.state), { plan } = program;
  const fault = faultOf(
    plan.entries.slice(0, command === "compile" ? 1 : undefined),
    plan.graph,
  );
  if (fault) throw new Problem(fault);
  if (plan.graph.hasNpmCopy && build.mode === "debug") {
    throw new Problem(
      `cannot make a debug build: \`deno ${command}\` keeps no conditions to switch the copy from npm`,
    );
  }
  const rewrite = await rewriteProgram(program, build, store);
  record.save(null, program.state);
  if (steps.checksTypes) await checkTypes(plan, call, scratch.root);

  using stage = new Stage(plan.project, command);
  const output = steps.before(stage),
    flags = denoFlags.filter(({ name }) => !HANDLED.includes(name));
  const args = await copyProgram(stage, plan, rewrite, build, flags);
  await deno(
    [command, "--no-check", ...output, ...args, ...scriptArgs],
    stage.of("."),
    `\`deno ${command}\` failed`,
  );

  // `deno bundle` updates the lock file, and `deno compile` does not.
  const { lockPath } = plan.project, lock = lockPath && stage.of(lockPath);
  if (
    lock &&
    lstatSync(lock, { throwIfNoEntry: false })?.isFile() &&
    readText(lock) !== readText(lockPath)
  ) {
    writeWhole(lockPath, readText(lock)!);
  }
  const missed = faultOf(plan.entries, plan.graph);
  const gap = missed
    ? [
      `warning: an included module could not be read, and may not be in this ${build.mode} build: ${missed}`,
    ]
    : [];
  return {
    result: steps.after(stage),
    summary: [...gap, ...summaryFor(rewrite, build)],
    inputs: [...program.inputs, ...program.sources],
  };
}

/** Builds once, or under `--watch` after each change to the inputs that `build` gives. */
export async function building(
  { has }: Invocation,
  build: () => Promise<Stamped[]>,
): Promise<void> {
  endOnSignals();
  if (!has("--watch")) return void await build();
  for (let inputs: Stamped[] = [];;) {
    inputs = await build().catch((error) => inputsAfter(error, inputs));
    await changeOf(inputs);
  }
}
