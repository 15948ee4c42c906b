// A program, made ready to run: its map, the load hook's table, and what to tell the user.

import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { mayBeCommonJs } from "../build/commonjs.ts";
import { hashOf, Program, type ProgramState } from "../build/program.ts";
import { type Rewrite, rewriteProgram } from "../build/rewrite.ts";
import { type ProgramRecord, recordName } from "../cache/record.ts";
import { fileStamp } from "../cache/stamps.ts";
import type { Store } from "../cache/store.ts";
import { shown } from "../project/files.ts";
import { bundle } from "../hook/bundle.ts";
import { packTable, type Row, unpackTable } from "../hook/table.ts";
import { faultOf, reachedFrom } from "../maps/graph.ts";
import { fileUrl, withoutQuery } from "../project/import_map.ts";
import {
  type BuildOptions,
  graphFlag,
  rewrites,
  transformName,
} from "../project/build_options.ts";
import type { Plan } from "../maps/plan.ts";
import { Problem } from "../project/problem.ts";
import { type Start, startFiles, TABLE } from "../cli/start.ts";
import { withAllScripts } from "./debugging.ts";
import { warningLines } from "../build/summary.ts";
import type { Prepared } from "./warm_start.ts";

function someOf(first: string, more: unknown[]): string {
  return shown(fileURLToPath(first)) +
    (more.length ? ` and ${more.length} more` : "");
}

/** A test that asserts with debug checks cannot fail in a release build. */
function idleTests({ removed }: Rewrite): string[] {
  const [first, ...more] = [...removed].filter(([url, calls]) =>
    calls && /^file:.*[/._]test\.\w+$/.test(url)
  );
  return !first ? [] : [
    `warning: ${
      someOf(first[0], more)
    }: debug checks in a test are off in this build. To keep them, import from @falsework/assert/always`,
  ];
}

/** Refuses a program whose graph is broken, and names what this run lacks. */
function gapsOf(
  { entries, graph, project }: Plan,
  build: BuildOptions,
): string[] {
  const { command, mode, entries: [entry] } = build,
    fault = faultOf(entries, graph);
  const isProgram = command === "run" || command === "serve";
  const tasks = {
    ...project.config.tasks,
    ...project.member?.config.tasks,
    ...project.member?.npm?.scripts,
  };
  if (command === "run" && entry! in tasks && !existsSync(entry!)) {
    return [
      `falsework: ${entry} is a task, which is not in this ${mode} build. Put falsework inside the task`,
    ];
  }
  // Deno may leave out a test that we took, and then there is no error.
  if (fault && isProgram) throw new Problem(fault);
  const unloaded = Object.entries(graph.modules).find(([url, { error }]) =>
    error && /^(https?|jsr):/.test(url)
  );
  const error = fault ?? unloaded?.[1].error;
  const isUnseen = isProgram &&
    (entry === "-" || existsSync(entry!) && !entries.length);
  return [
    ...error
      ? [
        `falsework: part of the program could not be read, and may not be in this ${mode} build: ${error}`,
      ]
      : [],
    ...isUnseen && rewrites(build)
      ? [
        `falsework: the entry is no file with a script's extension, so it is not ${
          transformName(build)
        }`,
      ]
      : [],
  ];
}

function unhooked(
  { project }: Plan,
  { changed }: Rewrite,
  build: BuildOptions,
): string[] {
  const detects = graphFlag(build, "--unstable-detect-cjs") ||
    project.config.unstable?.includes("detect-cjs") ||
    Deno.env.get("DENO_COMPAT");
  const [first, ...more] = mayBeCommonJs(changed, !!detects);
  return !first ? [] : [
    `falsework: ${someOf(first, more)} may be CommonJS to Deno, and so not ${
      transformName(build)
    }. Set "type": "module" in package.json`,
  ];
}

/** The sources that the program names and that belong to its project, so that its map fits them. */
function scriptsOf({ named, project: { folder, member } }: Plan): string[] {
  const isPackage = (at: string) =>
    ["deno.json", "deno.jsonc", "package.json"].some((name) =>
      existsSync(join(at, name))
    );
  return named.filter((url) => {
    let at = dirname(fileURLToPath(url));
    while (!isPackage(at) && dirname(at) !== at) at = dirname(at);
    return member ? at === folder || at === member.folder : !isPackage(at);
  });
}

/** The words by which a source can import anything of ours. */
function importHintsOf(
  { plan: { graph, map } }: Program,
  { exportsChecks }: Rewrite,
  { also }: BuildOptions,
): string[] {
  const hints = new Set(["falsework", ...also]);
  for (const { imports } of Object.values(graph.modules)) {
    for (const { specifier, url = "" } of imports) {
      if (exportsChecks(url)) hints.add(specifier);
    }
  }
  for (const [name, target] of Object.entries(map.imports)) {
    if (/falsework/.test(target) || exportsChecks(target)) hints.add(name);
  }
  return [
    ...new Set(hints.values().map((name) => basename(withoutQuery(name)))),
  ];
}

function rowsOf(
  { plan: { graph, entries }, notes }: Program,
  { changed }: Rewrite,
  build: BuildOptions,
): Map<string, Row> {
  // A preloaded module of the user's runs before the entry is read.
  const roots = build.included.length
    ? []
    : entries.flatMap(({ url }) => url ?? []);
  const first = reachedFrom(roots, graph, ({ isDynamic }) => !isDynamic);
  const urls = Object.keys(notes).filter((url) =>
    !url.includes("/node_modules/")
  );
  return new Map(urls.map((url) => [url, {
    stamp: url.startsWith("file:")
      ? notes[url]!.stamp.split("#")[0]
      : undefined,
    code: changed.get(url),
    isFirst: first.has(url),
    imports: graph.modules[url]!.imports.flatMap(({ url }) => url ?? []),
  }]));
}

/** The text of the hook. Only an audited run gets the audit with it. */
async function hookBundle(
  { tool }: Program,
  { audits }: BuildOptions,
  store: Store,
): Promise<string> {
  const name = `${tool}.${audits ? "audit" : "hook"}.js`;
  let text = store.read(name);
  if (!text) {
    text = await bundle(
      import.meta.resolve(audits ? "../audit/hook.ts" : "../hook/install.ts"),
    );
    store.write(name, text);
  }
  return text;
}

function tableOf(
  program: Program,
  rewrite: Rewrite,
  build: BuildOptions,
  store: Store,
  bundle: string,
): string {
  const { plan, notes } = program, scripts = scriptsOf(plan);
  // A child process can outlive this one, so its files are in the cache.
  const stem = scripts.length
    ? hashOf(JSON.stringify([build, Deno.cwd(), plan.map, notes, program.tool]))
    : "";
  const files = stem
    ? startFiles({ map: plan.map, bundle }, build, store.pathOf(`${stem}.`), {
      isChild: true,
    })
    : undefined;
  const table = packTable({
    folder: `${fileUrl(plan.project.folder)}/`,
    roots: plan.entries.flatMap(({ url }) => url ?? []),
    copies: plan.copies.map(({ root }) => root),
    swaps: plan.swaps,
    isOpen: plan.isOpen,
    importHints: importHintsOf(program, rewrite, build),
    scripts,
    isForkable: scripts.length > 0 &&
      !mayBeCommonJs(rewrite.changed, true).length,
    flags: files?.flags ?? [],
  }, rowsOf(program, rewrite, build));
  if (!files) return table;
  for (
    const [name, text] of Object.entries({ ...files.texts, [TABLE]: table })
  ) store.write(`${stem}.${name}`, text);
  return store.hasSpilled
    ? packTable(
      { ...unpackTable(table), scripts: [] },
      rowsOf(program, rewrite, build),
    )
    : table;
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
  const gaps = gapsOf(plan, build);
  const rewrite = await rewriteProgram(program, build, store);
  const warnings = [
    ...gaps,
    ...warningLines(rewrite.warnings),
    ...idleTests(rewrite),
    ...unhooked(plan, rewrite, build),
  ];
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
  // by their content, so that runs side by side never mix their files.
  const stem = `${
    hashOf(JSON.stringify([recordName(build), program.tool, start]) + table)
  }.`;
  const prefix = store.pathOf(stem);
  const { flags, entries, texts } = startFiles(start, build, prefix);
  const files = Object.entries({ ...texts, [TABLE]: table });
  const paths = files.map(([name, text]) => store.write(stem + name, text));
  const result: Prepared = {
    inputs: [...program.inputs, ...program.sources],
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
