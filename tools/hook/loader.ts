// Deno loads the user's own files, and this hook swaps in the transformed text.
// So `import.meta` and stack traces name the real files.

import {
  type LoadFnOutput,
  type LoadHookSync,
  registerHooks,
} from "node:module";
import { withoutQuery } from "../project/import_map.ts";
import { sourceOf, withBreakpoint } from "./module_source.ts";
import type { Context } from "./context.ts";
import { isCommonJs } from "./module_format.ts";
import { dataUrl } from "./preload_source.ts";

/** Chooses variants for imports that no map can list: computed ones with an alias or a query. */
function hookVariants({ tables }: Context): void {
  registerHooks({
    resolve(specifier, context, next) {
      const found = next(specifier, context),
        importer = withoutQuery(context.parentURL ?? "");
      if (!found.url?.startsWith("file:") || context.importAttributes?.type) {
        return found;
      }
      const file = withoutQuery(found.url),
        swaps = Object.assign({}, ...tables.map(({ swaps }) => swaps));
      // With a query, a variant is outside its scope in the map, and would import itself.
      const base = file === importer &&
        Object.keys(swaps).findLast((base) => swaps[base][0] === file);
      const swap = swaps[base || file],
        target = swap?.[Number(swap[0] === importer)];
      if (!target) return found;
      return {
        ...found,
        url: target.startsWith("file:")
          ? target + found.url.slice(file.length)
          : target,
      };
    },
  });
}

/** Registers the load hook. */
export function hookLoads(context: Context): void {
  let hasVariants = false, reloads = 0;
  // Under a load hook, Deno reuses the text that it read at the start, unless the URL is new to it.
  const freshUrl = (url: string) =>
    `${withoutQuery(url)}#falsework${reloads++}`;
  // `next` would load JSON, native addons, WebAssembly and doc tests as plain
  // JavaScript files. A result with `source: null` has Deno load them in its own way.
  const leaveToDeno = (isRequired: boolean) =>
    ({
      source: null,
      shortCircuit: true,
      format: isRequired ? "builtin" : undefined,
    }) as unknown as LoadFnOutput;
  function watchVariants(): void {
    const { mayLoadAnySource, swaps } = context.tables[0]!;
    if (hasVariants || !mayLoadAnySource || !Object.keys(swaps).length) return;
    hasVariants = true;
    hookVariants(context);
  }

  const load: LoadHookSync = (url, given, next) => {
    const isRequired = given.conditions.includes("require");
    const found = given.importAttributes?.type
      ? "asRead"
      : sourceOf(context, url);
    watchVariants();
    if (typeof found === "object") {
      const script = withBreakpoint(context, url, found.script);
      if ((isRequired || /\.c[jt]s$/.test(url)) && isCommonJs(url, script)) {
        return leaveToDeno(isRequired);
      }
      const source = url === context.main
        ? script.replace(/^(#!.*)?/, "import.meta.main = true;")
        : script;
      if (isRequired || context.tables.length === 1) {
        return { format: "module", source, shortCircuit: true };
      }
      // Deno's graph from the start lacks the new imports. Loading the new source, with an `import()` of a fresh URL, adds them.
      const withImport = `${source}\n() => import(${
        JSON.stringify(freshUrl(url))
      });`;
      next(dataUrl(withImport), given);
      return leaveToDeno(false);
    }
    // Call `next` only if another load hook wraps this one, and so needs the text. The stack then has two `nextLoad` frames.
    if (
      url.startsWith("node:") || /nextLoad[^]*nextLoad/.test(new Error().stack!)
    ) return next(url, given);
    if (found === "reread" && !isRequired) next(freshUrl(url), given);
    return leaveToDeno(isRequired);
  };
  registerHooks({ load });
  watchVariants();
}
