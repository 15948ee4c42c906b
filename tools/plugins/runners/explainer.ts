// A debug build of one file, for hosts that take a module's text and its map in one string.

import { Buffer } from "node:buffer";
import type { SourceMapPayload } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import process from "node:process";
import { Store } from "../../cache/store.ts";
import { keyFor } from "../../cache/transformer.ts";
import { unrelatedPackages } from "../../project/dependents.ts";
import { isSource, shown, tryReadText } from "../../project/files.ts";
import { BadSetting, isUnreadable } from "../../project/problem.ts";
import type { Originals } from "../../transform/module.ts";
import { warningText } from "../../transform/result.ts";
import { Build } from "../build.ts";
import { modeOf, type PluginOptions, wantsStripped } from "../options.ts";
import { Variants } from "../../maps/variants.ts";
import { nodeResolver } from "./node_resolver.ts";
import { isLoadingTool, loadTransform } from "./on_demand/load.ts";
import { warnOfVariant, warnOnce } from "./warnings.ts";

const store = new Store();

const MAP_COMMENT = /\/\/# sourceMappingURL=(\S+)\s*$/;

/** A module's text, with the map to what its author wrote. */
export interface Mapped {
  code: string;
  map?: object | undefined;
}

/** Takes off the map that a text names in its last line, if that can be read. */
export function detachMap(text: string, path: string): Mapped {
  const [comment, address] = MAP_COMMENT.exec(text) ?? [];
  if (!comment || !address) return { code: text };
  const code = text.slice(0, -comment.length);
  try {
    const isInline = address.startsWith("data:");
    const file = pathToFileURL(path);
    const base = isInline ? file : new URL(address, file);
    const map: SourceMapPayload = JSON.parse(
      isInline
        ? Buffer.from(address.slice(address.indexOf(",") + 1), "base64")
          .toString()
        : tryReadText(fileURLToPath(base))!,
    );
    const root = map.sourceRoot?.replace(/[^/]$/, "$&/") ?? "";
    const sources = map.sources.map((source) => {
      const url = new URL(root + source, base);
      return url.protocol === "file:" ? fileURLToPath(url) : url.href;
    });
    return { code, map: { ...map, sourceRoot: "", sources } };
  } catch {
    return { code };
  }
}

/** A text that ends in its map. */
export function attachMap({ code, map }: Mapped): string {
  if (!map) return code;
  const data = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${data}`;
}

/** One map for several steps, the last of which comes first. */
export function composed(...maps: (object | string | undefined)[]): object {
  const steps = maps.filter(Boolean) as string[];
  return store.cached(
    `${keyFor(steps)}.map`,
    () => ({ ...loadTransform().remapping(steps, () => null) }),
  );
}

function originalsOf({ sources, sourcesContent }: SourceMapPayload): Originals {
  return Object.fromEntries(sources.flatMap((path, i) => {
    const source = isSource(path) && (sourcesContent?.[i] ?? tryReadText(path));
    return source ? [[path, { filename: shown(path), source }]] : [];
  }));
}

/** The modules of one test run. */
export class Explainer {
  #build: Build;
  #isUnrelated = unrelatedPackages();
  #variants: Variants;

  constructor(
    options: PluginOptions = {},
    { inlines = true, host = nodeResolver() } = {},
  ) {
    this.#build = new Build(options, {
      mode: "debug",
      inlines,
      host,
      load: loadTransform,
    });
    this.#variants = new Variants(
      (...args) => loadTransform().parse(...args),
      modeOf(options, "debug"),
      options.tags,
    );
  }

  get cacheKey(): string {
    return this.#build.cacheKey;
  }

  /** The new text of a module; nothing if it keeps its own. */
  transform(source: string, path: string): Mapped | undefined {
    if (!isSource(path) || this.#isUnrelated(path)) return undefined;
    // Spares a second reading of the file. A compiler may have dropped its comments.
    this.#variants.mayHaveCondition = (file) =>
      file !== path || /@build|sourceMappingURL/.test(source);
    warnOfVariant(this.#variants, path);
    try {
      const earlier = detachMap(source, path).map as
        | SourceMapPayload
        | undefined;
      const output = this.#build.transform(
        source,
        path,
        earlier && (() => earlier),
        earlier && (() => originalsOf(earlier)),
      );
      for (const warning of output.warnings ?? []) {
        warnOnce(warningText(warning));
      }
      if (output.code === source) return undefined;
      if (!output.map || !earlier) return output;
      return {
        code: output.code.replace(MAP_COMMENT, ""),
        map: composed(output.map, earlier),
      };
    } catch (error) {
      if (!isUnreadable(error) || wantsStripped()) throw error;
      // The host's compiler may know syntax that ours does not, and has the last word.
      console.warn(
        `falsework: ${error.message}. This file's checks are on, but not explained.`,
      );
      return undefined;
    }
  }
}

/** A host that meets an error in a hook prints its own frames, or goes on without the module. */
function stoppingAtBadSetting<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof BadSetting)) throw error;
    warnOnce(error.message);
    process.exit(1);
  }
}

let explainer: Explainer | undefined;

/** What `register` makes of a module, with its map inside; nothing if it keeps its text. */
export function debugText(source: string, path: string): string | undefined {
  if (isLoadingTool) return undefined;
  // V8 counts by offsets, which are laid over the file on disk, and nyc would count our branches.
  const { NODE_V8_COVERAGE, NYC_CONFIG } = process.env;
  explainer ??= new Explainer({ explain: !NODE_V8_COVERAGE && !NYC_CONFIG });
  const output = stoppingAtBadSetting(() => explainer!.transform(source, path));
  // Node parses each map at once, and can read the source from the disk.
  const map = output?.map && { ...output.map, sourcesContent: undefined };
  return output && attachMap({ ...output, map });
}
