// Prepares a program: plans its import map, rewrites its modules, and writes the files that Deno starts from.

import { Program, type ProgramState } from "../build/program.ts";
import { rewriteProgram } from "../build/rewrite.ts";
import { type ProgramRecord, recordName } from "../cache/record.ts";
import { fileStamp, isUnchanged, type Stamped } from "../cache/stamps.ts";
import type { Store } from "../cache/store.ts";
import { keyFor, toolKey } from "../cache/transformer.ts";
import { bundle } from "../hook/bundle.ts";
import { EXPLAINED_CALL, unpackTable } from "../hook/table.ts";
import type { BuildOptions } from "../project/build_options.ts";
import { type Start, startFiles, TABLE } from "./start_files.ts";
import { withAllScripts } from "./debugging.ts";
import { childScriptsOf, ownAssertionsOf, tableOf } from "./hook_table.ts";
import { checkPlan, rewriteWarnings } from "./warnings.ts";

/** A program that is ready to start. */
export interface Prepared {
  /** What it was made from. */
  inputs: Stamped[];
  /** What was written for Deno: the import map, the hook and its table. */
  outputs: Stamped[];
  /** The prefix of the outputs' paths. */
  prefix: string;
  /** Whether it can change with no change to a file, as when no lock file fixes a version. */
  isUnpinned: boolean;
  /** Deno's flags that load the outputs, and the entries to give it. */
  flags: string[];
  entries: string[];
  start: Start;
  /** The lines to print first. */
  warnings: string[];
}

/** The bundled text of the hook. It includes the audit, or the explainer of the project's own assertions, only if needed. */
async function hookBundle(
  { audits }: BuildOptions,
  explainsOwn: boolean,
  store: Store,
): Promise<string> {
  // Whole literals, since the npm build finds and renames modules by them.
  const entry = audits
    ? "../audit/hook.ts"
    : explainsOwn
    ? "../hook/explaining.ts"
    : "../hook/install.ts";
  const name = `${keyFor(toolKey(), Deno.version.deno, entry)}.json`;
  // As JSON, so that a file that was cut short counts as lost.
  let text = store.readJson<string>(name);
  if (!text) {
    text = await bundle(import.meta.resolve(entry));
    store.write(name, JSON.stringify(text));
  }
  return text;
}

/** Prepares a program from the state in its record, and updates the record. `isPersistent` says whether the store outlives the run. */
export async function prepare(
  build: BuildOptions,
  store: Store,
  record: ProgramRecord<Prepared, ProgramState>,
  isPersistent: boolean,
): Promise<Prepared> {
  const program = await Program.read(build, record.state), { plan } = program;
  const warnings = checkPlan(plan, build);
  const last = record.result;
  const earlier = last?.outputs.every(isUnchanged)
    ? unpackTable(Deno.readTextFileSync(last.prefix + TABLE))
    : undefined;
  const rewrite = await rewriteProgram(
    program,
    build,
    store,
    (url) => earlier?.get(url)?.code,
  );
  warnings.push(...rewriteWarnings(plan, rewrite, build));
  if (build.pauses) {
    rewrite.changed = await withAllScripts(program, build, rewrite.changed);
  }
  const explainsOwn = build.mode === "debug" &&
    (ownAssertionsOf(plan.project).length > 0 ||
      rewrite.changed.values().some((code) => code.includes(EXPLAINED_CALL)));
  const bundle = await hookBundle(build, explainsOwn, store);
  // A child process can outlive the run, and needs its files.
  const scripts = isPersistent ? childScriptsOf(plan) : [];
  const table = tableOf(program, rewrite, build, scripts);
  const [first] = plan.entries, { map } = plan;
  const isModule = build.command === "serve" ||
    build.command === "run" && plan.graph.modules[first?.url ?? ""]?.extension;
  const entry = isModule ? first?.specifier : undefined;
  const start = { map, entry, bundle };

  // After `execv` nothing can delete these files, so they go in the cache. They are named
  // by a hash of their inputs, so that concurrent runs never mix their files.
  const inputs = [...program.inputs, ...program.sources];
  const origin = [start, inputs, program.isUnpinned && table];
  const stem = `${keyFor(recordName(build), origin)}.`,
    prefix = store.pathOf(stem);
  const { flags, entries, texts } = startFiles(start, build, prefix);
  const files = Object.entries({ ...texts, [TABLE]: table });
  const paths = files.map(([name, text]) => store.write(stem + name, text));
  const result: Prepared = {
    inputs,
    outputs: paths.map((path) => [path, fileStamp(path)]),
    prefix,
    isUnpinned: program.isUnpinned,
    flags,
    entries,
    start,
    warnings,
  };
  // A child can start at any time, so the record does not own its files: only pruning removes them.
  const owned = scripts.length ? [] : files.map(([name]) => stem + name);
  record.save(result, program.state, owned);
  return result;
}
