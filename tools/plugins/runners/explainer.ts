// A debug build of one file, for hosts that take a module's text and its map in one string.

import { Buffer } from "node:buffer";
import type { SourceMapPayload as Payload } from "node:module";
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
export interface Mapped<SourceMap = object> {
  code: string;
  map?: SourceMap | undefined;
}

/** Removes a trailing `sourceMappingURL` comment, and returns its map too, if that can be read. */
export function detachMap(text: string, path: string): Mapped<Payload> {
  const [comment, address] = MAP_COMMENT.exec(text) ?? [];
  if (!comment || !address) return { code: text };
  const code = text.slice(0, -comment.length);
  try {
    const isInline = address.startsWith("data:");
    const file = pathToFileURL(path);
    const base = isInline ? file : new URL(address, file);
    const map: Payload = JSON.parse(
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

/** The code with its map inlined as a `sourceMappingURL` comment. */
export function attachMap({ code, map }: Mapped): string {
  if (!map) return code;
  const data = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${data}`;
}

/** Composes the source maps of several transforms, given from the last transform to the first. */
export function composed(...maps: (object | string | undefined)[]): object {
  const steps = maps.filter(Boolean) as string[];
  return store.cached(
    `${keyFor(steps)}.map`,
    () => ({ ...loadTransform().remapping(steps, () => null) }),
  );
}

function originalsOf({ sources, sourcesContent }: Payload): Originals {
  return Object.fromEntries(sources.flatMap((path, i) => {
    const source = isSource(path) && (sourcesContent?.[i] ?? tryReadText(path));
    return source ? [[path, { filename: shown(path), source }]] : [];
  }));
}

/** The modules of one test run. */
export class Explainer {
  readonly build: Build;
  #isUnrelated = unrelatedPackages();
  #variants: Variants;

  constructor(
    options: PluginOptions = {},
    { inlines = true, host = nodeResolver() } = {},
  ) {
    this.build = new Build(options, {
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

  /** The new text of a module; nothing if it keeps its own. */
  transform(source: string, path: string): Mapped | undefined {
    if (!isSource(path) || this.#isUnrelated(path)) return undefined;
    // Avoids reading the file again for a `// @build` line, unless a compiler ran first and may have dropped its comments.
    this.#variants.mayHaveCondition = (file) =>
      file !== path || /@build|sourceMappingURL/.test(source);
    warnOfVariant(this.#variants, path);
    try {
      const earlier = detachMap(source, path).map;
      const output = this.build.transform(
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
      // The host's compiler may accept syntax that our parser does not, so only warn.
      console.warn(
        `falsework: ${error.message}. This file's checks are on, but not explained.`,
      );
      return undefined;
    }
  }
}

let explainer: Explainer | undefined;

/** What `register` makes of a module, with its map inside; nothing if it keeps its text. */
export function debugText(source: string, path: string): string | undefined {
  if (isLoadingTool) return undefined;
  // Do not explain under coverage: V8's offsets must match the file on disk, and nyc would count the added branches.
  const { NODE_V8_COVERAGE, NYC_CONFIG } = process.env;
  explainer ??= new Explainer({ explain: !NODE_V8_COVERAGE && !NYC_CONFIG });
  try {
    const output = explainer.transform(source, path);
    // Node parses each map eagerly, and can read the source from disk, so leave the source out.
    const map = output?.map && { ...output.map, sourcesContent: undefined };
    return output && attachMap({ ...output, map });
  } catch (error) {
    if (!(error instanceof BadSetting)) throw error;
    // If a hook throws, the host prints its own stack frames, or goes on without the module.
    warnOnce(error.message);
    process.exit(1);
  }
}
