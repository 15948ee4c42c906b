// Each module of a program, stripped or explained. The result is cached under all that it depends on.

import { dirname } from "node:path";
import { setImmediate } from "node:timers/promises";
import { runningPlatform } from "../../src/build/platform.ts";
import type { Modules } from "../analysis/modules.ts";
import { auditModule } from "../audit/instrumentation.ts";
import type { Store } from "../cache/store.ts";
import { shown } from "../project/files.ts";
import { type Graph, reachedFrom } from "../maps/graph.ts";
import { fileUrl } from "../project/import_map.ts";
import {
  type BuildOptions,
  embeds,
  levelOf,
  rewrites,
  transformName,
} from "../project/build_options.ts";
import { Problem } from "../project/problem.ts";
import { progress } from "./progress.ts";
import { explainModule } from "../transform/explain.ts";
import type { Input } from "../transform/module.ts";
import { stripModule } from "../transform/strip.ts";
import type { SourceMap, Transformed, Warning } from "../transform/types.ts";
import { updateReexports } from "./reexports.ts";
import { hashOf, type Note, type Program } from "./program.ts";
import { Transpiler } from "./transpile.ts";

/** What a module becomes. As JavaScript, it is stored with the fields of its source map, so that the file is that map. */
export interface Output extends Partial<SourceMap> {
  /** Nothing, if it stays as it is. */
  code?: string;
  removed: number;
  warnings: Warning[];
}

/** What a build does to the sources of a program. */
export interface Rewrite {
  /** The modules that change, by URL. */
  changed: Map<string, string>;
  /** How many calls were removed from each module that the entries reach. */
  removed: Map<string, number>;
  /** The calls kept in them. */
  warnings: Warning[];
}

/** Whether every reporter in the graph knows what `explain` adds. An older one would print it. */
function readsSites({ modules }: Graph): boolean {
  return Object.keys(modules).every((url) =>
    !url.endsWith("/src/report/veil.ts") ||
    modules[url.replace(/veil\.ts$/, "site.ts")]?.extension
  );
}

class Rewriter {
  #program: Program;
  #build: BuildOptions;
  #modules: Modules;
  #base: string;
  #startsEntries: boolean;

  constructor(program: Program, build: BuildOptions, runs: boolean) {
    const { mode, tags, channels, log, platform = runningPlatform() } = build;
    const isPlain = mode === "debug" && !build.audits;
    const also = isPlain ? [] : build.also;
    const options = isPlain
      ? [channels, log]
      : [tags, channels, log, platform, also, build.audits, build.explains];
    this.#program = program;
    this.#build = { ...build, platform };
    this.#modules = updateReexports(program, also);
    this.#base = hashOf(
      JSON.stringify([program.tool, mode, options, runs, build.config]),
    );
    this.#startsEntries = build.command === "serve" ||
      runs && Object.values(program.plan.outlines).some(({ named }) => named);
  }

  /** The name in the cache of what a module becomes; "" if there is nothing to do. */
  keyOf(url: string): string {
    const { plan: { graph, project }, notes, settings } = this.#program;
    const { local, extension, imports } = graph.modules[url]!;
    if (!extension) return "";
    const source = this.#program.textOf(url)!;
    const isServed = this.#isServed(source);
    if (!isServed && !this.#modulesFor(url).mayHoldCalls(source, url)) {
      return "";
    }
    const folders = [
      project.start,
      ...url.startsWith("file:") ? [dirname(local!)] : [],
    ];
    const configs = new Set(
      [
        project.configPath ?? [],
        folders.flatMap((folder) => settings.filesFor(folder)),
      ].flat(),
    );
    return hashOf(JSON.stringify([
      this.#base,
      url,
      this.#nameOf(url),
      hashOf(source),
      isServed,
      imports.map(({ url = "" }) => notes[url]?.exportsHash || url),
      settings.optionsIn([...configs]),
    ]));
  }

  /** Transforms a module. It gives no code if that changes nothing. */
  transform(url: string): [Output, Transformed?] {
    const source = this.#program.textOf(url)!;
    const input = {
      source,
      id: url,
      modules: this.#modulesFor(url),
      filename: this.#nameOf(url),
    };
    const result = this.#build.mode === "debug"
      ? this.#debugged(input)
      : stripModule(input, this.#build);
    const output = {
      removed: "removed" in result ? Number(result.removed) : 0,
      warnings: result.warnings,
    };
    return result.code === source && !this.#isServed(source)
      ? [output]
      : [{ ...output, code: result.code }, result];
  }

  #debugged(input: Input): Transformed {
    const { audits, explains } = this.#build;
    if (!audits) {
      return explainModule(input, {
        log: levelOf(this.#build),
        channels: this.#build.channels,
      });
    }
    const isExplained = explains && readsSites(this.#program.plan.graph);
    return auditModule(
      input,
      isExplained ? explainModule(input, { inlines: false }) : undefined,
      this.#build,
    );
  }

  /** The entry of a Worker or a server is started through a module of ours, so the hook must tell it that it is the main one. */
  #isServed(source: string): boolean {
    return this.#startsEntries && source.includes("import.meta.main");
  }

  #modulesFor(url: string): Modules {
    return url.startsWith("file:")
      ? this.#modules
      : this.#modules.withoutOthers();
  }

  #nameOf(url: string): string {
    return url.startsWith("file:")
      ? shown(this.#program.plan.graph.modules[url]!.local!)
      : url;
  }
}

function stored(store: Store, key: string): Output | undefined {
  try {
    return JSON.parse(store.read(key)!);
  } catch {
    return undefined;
  }
}

/**
 * Transforms the modules of a program that are not in the cache. A program that
 * runs gets JavaScript, and can give the `earlier` scripts, which are quicker to
 * read. A module that cannot be read stops only a stripped build that is known to reach it.
 */
export async function rewriteProgram(
  program: Program,
  build: BuildOptions,
  store: Store,
  earlier?: (url: string) => string | undefined,
): Promise<Rewrite> {
  const rewrite: Rewrite = {
    changed: new Map(),
    removed: new Map(),
    warnings: [],
  };
  const { notes, plan: { graph, entries, named } } = program;
  const explains = build.mode === "debug", runs = !embeds(build);
  if (!rewrites(build) || explains && !build.audits && !readsSites(graph)) {
    return rewrite;
  }
  function add(
    url: string,
    { code, removed, warnings }: Output,
    path: string,
  ): void {
    Object.assign(notes[url]!, {
      removed: removed || undefined,
      warnings: warnings.length ? warnings : undefined,
    });
    // Deno reads the map only for a stack trace, and needs no permission for it.
    if (code !== undefined) {
      rewrite.changed.set(
        url,
        runs ? `${code}\n//# sourceMappingURL=${fileUrl(path)}` : code,
      );
    }
  }
  const keep = (url: string, output: Output) =>
    add(url, output, store.write(notes[url]!.key!, JSON.stringify(output)));

  const reached = reachedFrom([
    ...entries.flatMap(({ url }) => url ?? []),
    ...named,
  ], graph);
  const rewriter = new Rewriter(program, build, runs);
  await using transpiler = new Transpiler(program.plan, build);
  async function update(url: string, note: Note): Promise<void> {
    const kept = note.key && stored(store, note.key);
    // A new key is that of the very text that is transformed.
    const key = kept ? note.key! : rewriter.keyOf(url),
      known = kept || key && stored(store, key);
    Object.assign(note, { key, removed: undefined, warnings: undefined });
    if (known) add(url, known, store.pathOf(key));
    if (known || !key) return;
    try {
      const [output, result] = rewriter.transform(url),
        { removed, warnings } = output;
      if (result && runs) {
        transpiler.add(
          url,
          result,
          (script) => keep(url, { removed, warnings, ...script }),
        );
      } else keep(url, output);
    } catch (error) {
      if (!explains && reached.has(url) || !(error instanceof Problem)) {
        throw error;
      }
      note.warnings = [{
        file: url,
        line: 1,
        column: 1,
        message: `not ${transformName(build)}: ${error.message}`,
      }];
    }
    // Lets an interrupt in.
    await setImmediate();
  }

  const { edited = [], same = [] } = Object.groupBy(
    Object.keys(notes),
    (url) => notes[url]!.key === undefined ? "edited" : "same",
  );
  const shownProgress = progress(
    explains ? "Explaining" : "Stripping",
    edited.length,
  );
  for (const url of edited) {
    shownProgress.advance();
    await update(url, notes[url]!);
  }
  shownProgress.end();
  // While Deno transpiles those, the others are gathered.
  transpiler.send();
  for (const url of same.filter((url) => notes[url]!.key)) {
    const script = earlier?.(url);
    if (script) rewrite.changed.set(url, script);
    else await update(url, notes[url]!);
  }
  await transpiler.finish();
  for (const url of reached) {
    rewrite.removed.set(url, notes[url]?.removed ?? 0);
    rewrite.warnings.push(...notes[url]?.warnings ?? []);
  }
  return rewrite;
}
