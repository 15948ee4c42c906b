import { createRequire, SourceMap, type SourceMapPayload } from "node:module";
import process from "node:process";
import { createVitePlugin, type UnpluginOptions } from "npm:unplugin@^3.7.0";
import type { Input } from "../transform/module.ts";
import { warningText } from "../transform/result.ts";
import { Bundle } from "./bundle.ts";
import { checkOptions, MODES, type PluginOptions } from "./options.ts";
import { resolverOf } from "./resolver.ts";

const NAME = "@falsework/assert";

/** Rollup and Vite tell a plugin what earlier ones did to a module. */
interface MapSource {
  getCombinedSourcemap?(): SourceMapPayload;
}

/** Rollup's TypeScript plugin compiles a file as it loads it, before any transform. */
function originIn(context: MapSource): Input["origin"] {
  let map: SourceMap | undefined;
  return context.getCombinedSourcemap && ((place) => {
    map ??= new SourceMap({ ...context.getCombinedSourcemap!() });
    const entry = map.findEntry(place.line - 1, place.column - 1);
    return "originalLine" in entry
      ? { line: entry.originalLine + 1, column: entry.originalColumn + 1 }
      : place;
  });
}

/** One plugin for every bundler. Each tells the mode in its own way. */
export function factory(options: PluginOptions = {}): UnpluginOptions {
  checkOptions(options);
  const bundle = new Bundle(options);
  function follow(isDevelopment: boolean): void {
    bundle.mode = options.mode
      ? MODES[options.mode]!
      : isDevelopment
      ? "debug"
      : "release";
  }
  const { NODE_ENV } = process.env;
  follow(NODE_ENV === "development");

  return {
    name: "falsework",
    // Before TypeScript and JSX are compiled, while the text is still the author's.
    enforce: "pre",
    buildStart: () => bundle.forget(),
    watchChange: () => bundle.forget(),
    transform: {
      filter: { id: /^[^\0?]*\.[cm]?[jt]sx?(\?|$)/ },
      async handler(source, id) {
        const file = id.replace(/\?.*/, "");
        const result = await bundle.transform(
          source,
          file,
          originIn(this as MapSource),
          resolverOf(this),
        );
        for (const warning of result?.warnings ?? []) {
          this.warn(warningText(warning));
        }
        if (!result || result.code === source) return undefined;
        // A bundler looks for a map's source by the module's own path.
        return {
          code: result.code,
          map: result.map ? { ...result.map, sources: [file] } : null,
        };
      },
    },
    writeBundle() {
      if (!bundle.isSwitchedOff) return;
      console.warn(
        `falsework: ${NAME} is not in this debug bundle, so its checks are off unless you run it with --conditions=debug`,
      );
    },

    vite: {
      config: (
        config: { mode?: string },
        { command, mode }: { command: string; mode: string },
      ) => {
        const chosen = options.mode ??
          (command === "serve" || (config.mode ?? mode) === "development"
            ? "debug"
            : "release");
        follow(chosen === "debug");
        return {
          // Pre-bundled and external modules would not pass through the plugin.
          optimizeDeps: { exclude: [NAME] },
          ssr: { noExternal: [NAME] },
          worker: {
            plugins: () => [
              createVitePlugin<PluginOptions, false>(factory)({
                ...options,
                mode: chosen,
              }),
            ],
          },
        };
      },
    },
    rollup: {
      options(this: { meta: { watchMode: boolean } }) {
        follow(NODE_ENV ? NODE_ENV === "development" : this.meta.watchMode);
      },
      // Rollup finds no packages by itself, and a copy left outside could not be switched.
      resolveId: {
        order: "post",
        handler(id: string, importer: string | undefined) {
          if (!importer || !`${id}/`.startsWith(`${NAME}/`)) return null;
          try {
            return createRequire(importer).resolve(id);
          } catch {
            return null;
          }
        },
      },
    },
    esbuild: {
      config({ define, conditions = [] }) {
        const defined = define?.["process.env.NODE_ENV"]?.slice(1, -1);
        follow(
          (defined ?? NODE_ENV) === "development" ||
            conditions.some((name) => MODES[name] === "debug"),
        );
      },
    },
    webpack: (compiler) => follow(compiler.options.mode === "development"),
  };
}
