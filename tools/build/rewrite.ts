// Each module of a Deno program, stripped, explained or audited.

import { dirname } from "node:path";
import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { runningPlatform } from "../../src/build/platform.ts";
import { type Resolver, specifiersIn } from "../analysis/modules.ts";
import { auditModule } from "../audit/instrumentation.ts";
import type { Store } from "../cache/store.ts";
import {
  keyFor,
  type Rewritten,
  type SourceModule,
  Transformer,
} from "../cache/transformer.ts";
import { EXPLAINED_CALL } from "../hook/table.ts";
import { reachedFrom, urlsOf } from "../maps/graph.ts";
import {
  type BuildOptions,
  embeds,
  levelOf,
  rewrites,
  transformName,
} from "../project/build_options.ts";
import { folded } from "../project/file_names.ts";
import { readText, shown } from "../project/files.ts";
import { memoized } from "../project/folders.ts";
import { fileUrl } from "../project/import_map.ts";
import { isUnreadable } from "../project/problem.ts";
import { onDisk } from "../project/spelling.ts";
import * as transform from "../transform/transform.ts";
import type { Warning } from "../transform/types.ts";
import type { Program } from "./program.ts";
import { withProgress } from "./progress.ts";
import { Transpiler } from "./transpile.ts";

/** What a build does to the sources of a program. */
export interface Rewrite {
  /** The modules that change, by URL. */
  changed: Map<string, string>;
  /** How many calls were removed from each file that the entries reach, if it changed or has warnings. */
  removed: Map<string, number>;
  /** The warnings about calls that were kept in those files. */
  warnings: Warning[];
  /** The names in `also` that no module of the user's imports. */
  unimported: Iterable<string>;
}

/** A resolver that uses Deno's module graph, so that import maps, variants and registries all apply. */
export function graphResolver(program: Program): Resolver {
  const { modules } = program.plan.graph;
  return {
    resolve: (specifier, importer) =>
      modules[importer]?.imports.find((edge) => edge.specifier === specifier)
        ?.url,
    read(id) {
      if (id in modules) return program.textOf(id);
      return /^file:.*\/(mod|debug|release)\.c?[jt]s$/.test(id)
        ? readText(fileURLToPath(id))
        : undefined;
    },
  };
}

function transformerFor(
  program: Program,
  build: BuildOptions,
  store: Store,
): Transformer {
  const { mode, tags, channels, also, audits, explains } = build;
  const platform = build.platform ?? runningPlatform();
  const options = {
    mode,
    channels,
    log: levelOf(build),
    maps: !embeds(build),
    ...(mode === "release" || audits) && { tags, platform },
    also,
    ...!embeds(build) && { caller: EXPLAINED_CALL },
    ...audits && { audits, explains },
  };
  const audit: typeof transform.transformModule = (input) =>
    auditModule(
      input,
      explains ? transform.transformModule(input, { mode, audits }) : undefined,
      { ...build, platform },
    );
  const chosen = mode === "debug" && audits
    ? { ...transform, transformModule: audit }
    : transform;
  return new Transformer(options, graphResolver(program), () => chosen, store);
}

/** A hash of all that decides how Deno transpiles the modules of a folder. */
function transpilingKey({ plan, settings }: Program, folder: string): string {
  const { start, configPath = [] } = plan.project;
  const configs = [
    configPath,
    settings.filesFor(start),
    settings.filesFor(folder),
  ];
  return keyFor(Deno.version.deno, settings.optionsIn(configs.flat()));
}

/** Brings each note's `exportsHash` up to date. If an edit has changed one, any importer may be affected, so all outcomes are dropped. */
function noteReexports({ notes }: Program, { modules }: Transformer): void {
  function hashAt(url: string): string {
    const origin = modules.of(url).at(url);
    return origin ? keyFor(origin) : "";
  }
  const all = Object.entries(notes);
  const isCurrent = all.every(([url, { hash, outcome, exportsHash }]) =>
    outcome || !hash || exportsHash === hashAt(url)
  );
  for (const [url, note] of isCurrent ? [] : all) {
    note.exportsHash = hashAt(url);
    delete note.outcome;
  }
}

/**
 * Transforms the modules of a program. For a run, they are also transpiled to JavaScript, and
 * `earlier` gives the last run's scripts, which saves a cache read for each unedited module.
 * A module that does not parse is an error only in a stripped build whose entries reach it.
 */
export async function rewriteProgram(
  program: Program,
  build: BuildOptions,
  store: Store,
  earlier?: (url: string) => string | undefined,
): Promise<Rewrite> {
  const { graph, entries, named, outlines, project } = program.plan;
  const rewrite: Rewrite = {
    changed: new Map(),
    removed: new Map(),
    warnings: [],
    unimported: [],
  };
  const isDebug = build.mode === "debug";
  if (!rewrites(build)) return rewrite;
  const { notes } = program,
    transformer = transformerFor(program, build, store);
  function add(url: string, { code, removed, warnings }: Rewritten): void {
    notes[url]!.outcome = { isChanged: code !== undefined, removed, warnings };
    if (code !== undefined) rewrite.changed.set(url, code);
  }
  await using transpiler = new Transpiler(program.plan, build);
  // The entry of a Worker or a server is imported by a module of ours, so the hook must set its `import.meta.main`.
  const startsEntries = build.command === "serve" ||
    Object.values(outlines).some(({ named }) => named);
  const keyIn = memoized((folder) => transpilingKey(program, folder));

  /** Each cache file holds a script and the fields of its source map, so it also serves as the `sourceMappingURL`. */
  function addScript(module: SourceModule): void {
    const { id: url, source } = module, key = transformer.keyOf(module);
    const rewritesImportMetaMain = startsEntries &&
      source.includes("import.meta.main");
    if (!key && !rewritesImportMetaMain) {
      return add(url, { removed: 0, warnings: [] });
    }
    const folder = module.isDependency
      ? project.start
      : dirname(graph.modules[url]!.local!);
    const name = keyFor(
      key ?? [url, source],
      rewritesImportMetaMain,
      build.config,
      keyIn(folder),
    );
    function addStored(result: Rewritten, path: string): void {
      // Deno reads the map only for a stack trace, and needs no permission for it.
      result.code &&= `${result.code}\n//# sourceMappingURL=${fileUrl(path)}`;
      add(url, result);
    }
    const known = store.readJson<Rewritten>(name);
    if (known) return addStored(known, store.pathOf(name));
    const { code, map, ...counts } = transformer.run(
      module,
      rewritesImportMetaMain,
    );
    const keep = (result: Rewritten) =>
      addStored(result, store.write(name, JSON.stringify(result)));
    if (code === undefined) return keep(counts);
    transpiler.add(
      url,
      { code, map: map! },
      (script) => keep({ ...counts, ...script }),
    );
  }

  const reached = reachedFrom([...urlsOf(entries), ...named], graph);
  noteReexports(program, transformer);
  const scripts = Object.entries(graph.modules).filter(
    ([url, { extension }]) => {
      const { outcome } = notes[url] ?? {};
      const code = outcome?.isChanged && earlier?.(url);
      if (code) rewrite.changed.set(url, code);
      return extension && !code && outcome?.isChanged !== false;
    },
  );
  const label = isDebug ? "Explaining" : "Stripping";
  let nextPause = 0;
  for (const [id, { local }] of withProgress(label, scripts)) {
    const isDependency = !id.startsWith("file:"), source = program.textOf(id);
    const filename = isDependency ? id : shown(local!);
    if (source === undefined) continue;
    try {
      const module = { source, id, filename, isDependency };
      if (embeds(build)) add(id, transformer.transform(module));
      else addScript(module);
    } catch (error) {
      if (!isDebug && reached.has(id) || !isUnreadable(error)) throw error;
      const message = `not ${transformName(build)}: ${error.message}`;
      const warning = { file: id, line: 1, column: 1, message };
      add(id, { removed: 0, warnings: [warning] });
    }
    // Yields to the event loop, for signal handlers and the transpiler's next batch.
    if (performance.now() < nextPause) continue;
    await setImmediate();
    nextPause = performance.now() + 10;
  }
  await transpiler.finish();

  // Deno takes each spelling of a file for a module of its own.
  const counted = new Map<string, string>();
  for (const url of reached) {
    const { removed = 0, warnings = [] } = notes[url]?.outcome ?? {};
    if (!rewrite.changed.has(url) && !warnings.length) continue;
    const path = graph.modules[url]!.local!, key = folded(path);
    if (counted.has(key) && onDisk(counted.get(key)!) === onDisk(path)) {
      continue;
    }
    counted.set(key, path);
    rewrite.removed.set(url, removed);
    rewrite.warnings.push(...warnings);
  }
  // Cached modules were not analysed above, so look for their imports of the `--also` names now.
  const { modules } = transformer;
  for (const url of Object.keys(graph.modules)) {
    if (!modules.unimported.size || !url.startsWith("file:")) continue;
    const source = program.textOf(url) ?? "", seen = modules.of(url);
    for (const name of specifiersIn(source)) seen.find(name, url);
    seen.unimportedIn(source, url);
  }
  return { ...rewrite, unimported: modules.unimported };
}
