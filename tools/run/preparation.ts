// Prepares a program: plans its import map, rewrites its modules, and writes the files that Deno starts from.

import { hashOf, Program, type ProgramState } from "../build/program.ts";
import { rewriteProgram } from "../build/rewrite.ts";
import { type ProgramRecord, recordName } from "../cache/record.ts";
import { fileStamp, isUnchanged } from "../cache/stamps.ts";
import type { Store } from "../cache/store.ts";
import { bundle } from "../hook/bundle.ts";
import { unpackTable } from "../hook/table.ts";
import type { BuildOptions } from "../project/build_options.ts";
import { type Start, startFiles, TABLE } from "./start_files.ts";
import { withAllScripts } from "./debugging.ts";
import type { Prepared } from "./warm_start.ts";
import { tableOf } from "./hook_table.ts";
import { planWarnings, rewriteWarnings } from "./warnings.ts";

/** The text of the hook. Only an audited run gets the audit with it. */
async function hookBundle(
  { tool }: Program,
  { audits }: BuildOptions,
  store: Store,
): Promise<string> {
  const name = `${tool}.${audits ? "audit" : "hook"}.json`;
  // As JSON, so that a file that was cut short counts as lost.
  let text = store.readJson<string>(name);
  if (!text) {
    text = await bundle(
      import.meta.resolve(audits ? "../audit/hook.ts" : "../hook/install.ts"),
    );
    store.write(name, JSON.stringify(text));
  }
  return text;
}

/** Writes the files that Deno starts from, outside the cache. Their paths begin with `prefix`. */
export function writeStartFiles(
  start: Start,
  build: BuildOptions,
  prefix: string,
  table: string,
): Pick<Prepared, "flags" | "entries" | "prefix"> {
  const { flags, entries, texts } = startFiles(start, build, prefix);
  for (const [name, text] of Object.entries({ ...texts, [TABLE]: table })) {
    Deno.writeTextFileSync(prefix + name, text);
  }
  return { flags, entries, prefix };
}

/** Prepares a program, starting from what its record knows, and updates the record. */
export async function prepare(
  build: BuildOptions,
  store: Store,
  record: ProgramRecord<Prepared, ProgramState>,
  spare: string,
): Promise<Prepared> {
  const program = await Program.read(build, record.state), { plan } = program;
  const warnings = planWarnings(plan, build);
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
  const bundle = await hookBundle(program, build, store);
  const table = tableOf(program, rewrite, build, store, bundle);
  const [first] = plan.entries, { map } = plan;
  const isModule = build.command === "serve" ||
    build.command === "run" && plan.graph.modules[first?.url ?? ""]?.extension;
  const entry = isModule ? first?.specifier : undefined;
  const start = { map, entry, bundle };

  // Nobody is left to delete these files, so they go in the cache. They are named
  // by what they are made from, so that runs side by side never mix their files.
  const inputs = [...program.inputs, ...program.sources];
  const origin = [
    recordName(build),
    start,
    program.isUnpinned ? table : inputs,
  ];
  const stem = `${hashOf(JSON.stringify(origin))}.`;
  const prefix = store.pathOf(stem);
  const { flags, entries, texts } = startFiles(start, build, prefix);
  const files = Object.entries({ ...texts, [TABLE]: table });
  const paths = files.map(([name, text]) => store.write(stem + name, text));
  const result: Prepared = {
    inputs,
    outputs: paths.map((path) => [path, fileStamp(path)]),
    isCached: !store.hasSpilled,
    isUnpinned: program.isUnpinned,
    ...store.hasSpilled
      ? writeStartFiles(start, build, `${spare}/spare.`, table)
      : { flags, entries, prefix },
    start,
    warnings,
  };
  record.save(result, program.state, files.map(([name]) => stem + name));
  return result;
}
