import { createRequire } from "node:module";
import process from "node:process";
import { createVitePlugin, type UnpluginOptions } from "npm:unplugin@^3.7.0";
import { Problem } from "../problem.ts";
import { checkLevel } from "../transform/strip.ts";
import { Bundle } from "./bundle.ts";

const NAME = "@falsework/assert";
const MODES: Record<string, "debug" | "release" | undefined> = {
  debug: "debug",
  development: "debug",
  release: "release",
  production: "release",
};

/** The build that a bundler plugin makes. */
export interface PluginOptions {
  /** By default it follows the bundler's own mode, and is `"release"` where that says nothing. */
  mode?: "debug" | "release" | "development" | "production";
  /** The tags for which `hasTag` is true. */
  tags?: string[];
  /** The lowest log level that prints, or `"off"`. By default `"debug"` in a debug build, else `"off"`. */
  log?: string;
  /** The log channels that are on. */
  channels?: string[];
  /** Other modules whose assertions are stripped too, such as `"tiny-invariant"`. */
  also?: string[];
  /** Whether a debug build is explained. The default is `true`. */
  explain?: boolean;
}

function checkOptions(options: PluginOptions): void {
  if (options.mode !== undefined && !Object.hasOwn(MODES, options.mode)) {
    throw new Problem(
      `falsework: unknown mode "${options.mode}". Use "debug" or "release".`,
    );
  }
  checkLevel(options.log);
  for (const key of ["tags", "channels", "also"] as const) {
    if (!Array.isArray(options[key] ?? [])) {
      throw new Problem(`falsework: ${key} must be an array of names`);
    }
  }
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
      handler(source, id) {
        const result = bundle.transform(source, id.replace(/\?.*/, ""));
        for (const { file, line, column, message } of result?.warnings ?? []) {
          this.warn(`${file}:${line}:${column}: ${message}`);
        }
        return result && result.code !== source
          ? { code: result.code, map: result.map }
          : undefined;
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
