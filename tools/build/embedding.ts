// Builds a binary or a bundle: the originals are type-checked, and Deno builds from a `DiskView` of the rewritten sources.

import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
} from "node:fs";
import { Buffer } from "node:buffer";
import { dirname, join, relative, resolve } from "node:path";
import { stageProgram } from "./staged_program.ts";
import { Program, type ProgramState } from "./program.ts";
import { rewriteProgram } from "./rewrite.ts";
import { removeMarks } from "./unmarked.ts";
import { DiskView } from "./disk_view.ts";
import { ProgramRecord, recordName } from "../cache/record.ts";
import { Scratch } from "../cache/scratch.ts";
import type { Stamped } from "../cache/stamps.ts";
import { Store } from "../cache/store.ts";
import { readText } from "../project/files.ts";
import { writeWhole } from "../project/whole_file.ts";
import {
  absoluteFlags,
  importPermission,
  loadErrorOf,
  lockCopyFlag,
} from "../maps/graph.ts";
import {
  fileUrl,
  isUrl,
  relativeTo,
  relativeUrl,
} from "../project/import_map.ts";
import type { BuildOptions, DenoFlag } from "../project/build_options.ts";
import type { Plan } from "../maps/plan.ts";
import { Problem } from "../project/problem.ts";
import { summaryOf, unimportedLines, warningLines } from "./summary.ts";

/** One run of `deno compile` or `deno bundle`. */
export interface Embedding {
  build: BuildOptions;
  denoFlags: DenoFlag[];
  scriptArgs: string[];
  checksTypes: boolean;
  /** Runs Deno with the terminal attached, and gives its exit code. */
  deno(args: string[], cwd: string): Promise<number>;
  /** Where the outputs belong. */
  folder: string;
  /** Deno's flags that write the outputs to the temporary folder `out` instead. */
  outputFlags(out: string): string[];
}

/** The result of `embedProgram`. The outputs are still only in memory. */
export interface Embedded {
  /** By the path at which each belongs. */
  outputs: Map<string, Uint8Array>;
  /** The lines that report what was done to the sources. */
  summary: string[];
  inputs: Stamped[];
}

/** Flags that were dealt with here, and that Deno does not get. */
const HANDLED = [
  "--check",
  "--no-check",
  "--outdir",
  "--watch",
  "--watch-exclude",
  "--no-clear-screen",
];

async function checkTypes(
  { project, map, entries }: Plan,
  { build, denoFlags, deno }: Embedding,
  folder: string,
): Promise<void> {
  const mapFile = join(folder, "check.json");
  writeWhole(mapFile, JSON.stringify(relativeTo(folder, map)));
  const flags = denoFlags.filter(({ name, flag }) =>
    flag?.shapesTypes && name !== "--lock" && name !== "--no-lock"
  );
  const isAll = denoFlags.some(({ name, value }) =>
    name === "--check" && value === "all"
  );
  const named = [...build.entries, ...build.included].map((path) =>
    isUrl(path) ? path : fileUrl(resolve(path))
  );
  const roots = entries.map(({ specifier }) => specifier);
  const own = roots.filter((url) => named.includes(url));
  const args = [
    "check",
    `--import-map=${mapFile}`,
    lockCopyFlag(project.lockPath, folder),
    ...absoluteFlags(flags),
    ...importPermission(project.config, build),
    ...isAll ? ["--all"] : [],
    ...own.length ? own : roots,
  ];
  if (await deno(args, project.start)) {
    throw new Problem("the program does not type-check");
  }
}

/** Rewrites the `sources` of a source map from the view to the real files, relative to the output folder `to`. */
function relocatedMap(path: string, to: string, view: DiskView): Uint8Array {
  const map = JSON.parse(readText(path)!);
  const sources = map.sources.map((source: string) => {
    if (!source.startsWith(".")) return source;
    const url = new URL(source, fileUrl(path)).href;
    const staged = url.startsWith(fileUrl(view.root)) ? url : view.urlOf(url);
    return relativeUrl(`${fileUrl(view.of(to))}/`, staged).replace(
      /^\.\//,
      "",
    );
  });
  return Buffer.from(JSON.stringify({ ...map, sources }));
}

/** Has Deno compile or bundle a program in a build. */
export async function embedProgram(job: Embedding): Promise<Embedded> {
  const { build, denoFlags, scriptArgs } = job, { command } = build;
  using scratch = new Scratch(recordName(build));
  const store = new Store(),
    record = new ProgramRecord<null, ProgramState>(store, build);
  const program = await Program.read(build, record.state), { plan } = program;
  const fault = loadErrorOf(
    plan.entries.slice(0, command === "compile" ? 1 : undefined),
    plan.graph,
  );
  if (fault) throw new Problem(fault);
  if (plan.graph.hasNpmCopy && build.mode === "debug") {
    throw new Problem(
      `cannot make a debug build: \`deno ${command}\` keeps no conditions to switch the copy from npm`,
    );
  }
  const { changed, removed, warnings, unimported } = await rewriteProgram(
    program,
    build,
    store,
  );
  record.save(null, program.state);
  if (job.checksTypes) await checkTypes(plan, job, scratch.root);

  const isStripped = build.mode === "release" && build.strips;
  if (isStripped) removeMarks(program, build, changed);
  using view = new DiskView(plan.project, command);
  const out = join(view.root, "out");
  const flags = denoFlags.filter(({ name }) => !HANDLED.includes(name));
  const args = await stageProgram(view, plan, changed, build, flags);
  args.unshift(command, "--no-check", ...job.outputFlags(out));
  if (await job.deno([...args, ...scriptArgs], view.of("."))) {
    throw new Problem(`\`deno ${command}\` failed`);
  }

  // `deno bundle` updates the lock file, and `deno compile` does not.
  const { lockPath } = plan.project, lock = lockPath && view.of(lockPath);
  if (
    lock &&
    lstatSync(lock, { throwIfNoEntry: false })?.isFile() &&
    readText(lock) !== readText(lockPath)
  ) {
    writeWhole(lockPath, readText(lock)!);
  }

  const outputs = new Map<string, Uint8Array>();
  const written = existsSync(out)
    ? readdirSync(out, { recursive: true, withFileTypes: true })
    : [];
  for (const entry of written.filter((entry) => entry.isFile())) {
    const path = join(entry.parentPath, entry.name);
    const real = join(job.folder, relative(out, path));
    const isMap = command === "bundle" && path.endsWith(".map");
    outputs.set(
      real,
      isMap ? relocatedMap(path, dirname(real), view) : readFileSync(path),
    );
  }
  const summary = unimportedLines(unimported);
  if (isStripped) {
    const calls = [...removed.values()].reduce((a, b) => a + b, 0);
    const isChanged = [...removed.keys()].some((url) => changed.has(url));
    summary.push(summaryOf(calls, warnings, isChanged));
  } else summary.push(...warningLines(warnings));
  const missed = loadErrorOf(plan.entries, plan.graph);
  if (missed) {
    summary.unshift(
      `warning: an included module could not be read, and may not be in this ${build.mode} build: ${missed}`,
    );
  }
  return { outputs, summary, inputs: [...program.inputs, ...program.sources] };
}

/** Writes outputs, and gives a line for each. */
export function writeOutputs(
  outputs: Embedded["outputs"],
  { command, mode }: BuildOptions,
): string[] {
  return Array.from(outputs, ([path, bytes]) => {
    mkdirSync(dirname(path), { recursive: true });
    writeWhole(path, bytes, command === "compile" ? 0o755 : undefined);
    const size = bytes.length < 1e6
      ? `${(bytes.length / 1e3).toFixed(1)} kB`
      : `${(bytes.length / 1e6).toFixed(1)} MB`;
    return `Wrote ${path} (${mode} build, ${size})`;
  });
}
