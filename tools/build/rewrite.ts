import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { runningPlatform } from "../../src/build/platform.ts";
import type { Host } from "../analysis/modules.ts";
import { readText, shown } from "../files.ts";
import type { Graph } from "../maps/graph.ts";
import type { BuildOptions } from "../maps/options.ts";
import { Problem } from "../problem.ts";
import { progress } from "../progress.ts";
import { explainModule } from "../transform/explain.ts";
import { modulesOf } from "../transform/module.ts";
import { stripModule } from "../transform/strip.ts";
import type { Transformed, Warning } from "../transform/types.ts";

/** What a build does to the sources of a program. */
export interface Rewrite {
  /** The modules that change, by URL. */
  changed: Map<string, Transformed>;
  /** How many calls were removed from each module that the program reaches. */
  removed: Map<string, number>;
  /** The calls kept in them. */
  warnings: Warning[];
}

/** The URL at which an import ends up. */
function redirected({ redirects = {} }: Graph, url: string): string {
  for (let hops = 0; url in redirects && hops < 20; hops++) {
    url = redirects[url];
  }
  return url;
}

/** Answers from the graph, so that import maps, variants and registries all count. */
function graphHost(graph: Graph): Host {
  const modules = new Map(
    graph.modules.map((module) => [module.specifier, module]),
  );
  return {
    resolve(specifier, importer) {
      const url = modules.get(importer)?.dependencies?.find((d) =>
        d.specifier === specifier
      )?.code?.specifier;
      return url && redirected(graph, url);
    },
    read(id) {
      const { local, kind } = modules.get(id) ?? {};
      if (kind === "esm") return local && readText(local);
      // The graph stops at the door of `node_modules`.
      return /^file:.*\.js$/.test(id) ? readText(fileURLToPath(id)) : undefined;
    },
  };
}

/** The URLs that `roots` lead to. */
export function reachedFrom(roots: string[], graph: Graph): Set<string> {
  const modules = new Map(
    graph.modules.map((module) => [module.specifier, module]),
  );
  const reached = new Set(roots.map((url) => redirected(graph, url)));
  for (const url of reached) {
    for (const { code } of modules.get(url)?.dependencies ?? []) {
      if (code?.specifier) reached.add(redirected(graph, code.specifier));
    }
  }
  return reached;
}

/** Whether every reporter in the graph knows what `explain` adds. An older one would print it. */
function readsSites({ modules }: Graph): boolean {
  const urls = new Set(
    modules.flatMap(({ specifier, error }) => error ? [] : specifier),
  );
  return [...urls].every((url) =>
    !url.endsWith("/src/report/veil.ts") ||
    urls.has(url.replace(/veil\.ts$/, "site.ts"))
  );
}

/** Whether a build changes sources at all. */
export function rewrites({ mode, strips, explains }: BuildOptions): boolean {
  return mode === "release" ? strips : explains;
}

/**
 * Transforms every module of the graph, since a computed import can reach any.
 * One that cannot be read stops only a stripped build that is known to reach it.
 */
export async function rewriteProgram(
  graph: Graph,
  build: BuildOptions,
  reached: Set<string>,
): Promise<Rewrite> {
  const rewrite: Rewrite = {
    changed: new Map(),
    removed: new Map(),
    warnings: [],
  };
  if (!rewrites(build)) return rewrite;
  const host = graphHost(graph), explains = build.mode === "debug";
  if (explains && !readsSites(graph)) return rewrite;
  const all = modulesOf(explains ? [] : build.also, host);
  const platform = build.platform ?? runningPlatform();
  const shownProgress = progress(
    explains ? "Explaining" : "Stripping",
    graph.modules.length,
  );
  for (const { specifier: id, kind } of graph.modules) {
    shownProgress.advance();
    const source = kind === "esm" && host.read(id),
      isLocal = id.startsWith("file:");
    const modules = isLocal ? all : all.withoutOthers();
    if (!source || !modules.mayHoldCalls(source, id)) continue;
    const input = {
      source,
      id,
      modules,
      filename: isLocal ? shown(fileURLToPath(id)) : id,
    };
    try {
      const result = explains
        ? { ...explainModule(input), removed: 0 }
        : stripModule(input, { ...build, platform });
      if (result.code !== source) rewrite.changed.set(id, result);
      if (!reached.has(id)) continue;
      rewrite.removed.set(id, result.removed);
      rewrite.warnings.push(...result.warnings);
    } catch (error) {
      if (!explains && reached.has(id) || !(error instanceof Problem)) {
        throw error;
      }
    }
    // Lets an interrupt in.
    await setImmediate();
  }
  shownProgress.end();
  return rewrite;
}
