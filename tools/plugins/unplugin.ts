// The plugin for every bundler that unplugin knows.

import { resolve } from "node:path";
import {
  createUnplugin,
  type UnpluginInstance,
  type UnpluginOptions,
} from "npm:unplugin@^3.7.0";
import { Bundle, MODULE_ID } from "./bundle.ts";
import { checkOptions, isDevelopment, type PluginOptions } from "./options.ts";
import {
  type LoaderContext,
  resolverOfEsbuild,
  resolverOfLoader,
} from "./resolver.ts";
import {
  resolverOfRollup,
  type RollupContext,
  rollupHooks,
} from "./rollup_hooks.ts";
import { checkVersion } from "./versions.ts";
import { viteHooks } from "./vite_hooks.ts";

interface Compilation {
  modules: Iterable<{ identifier(): string }>;
}

/** What webpack and Rspack have in common. */
interface Compiler {
  context: string;
  options: {
    mode?: string;
    cache?: unknown;
    experiments?: { cache?: unknown };
  };
  hooks: {
    afterCompile: { tap(name: string, run: (it: Compilation) => void): void };
  };
}

function esbuildHooks(
  bundle: Bundle,
  seen: Set<string>,
): NonNullable<UnpluginOptions["esbuild"]> {
  return {
    // A component has to be left for its compiler's plugin to load.
    onLoadFilter: /\.[cm]?[jt]sx?$/,
    setup(build) {
      checkVersion("esbuild", build.esbuild?.version);
      const { initialOptions } = build;
      bundle.setHostMode(isDevelopment(initialOptions));
      // Only the first plugin that loads a file sees it. The metafile lists those that we missed.
      if (initialOptions.plugins?.length === 1) return;
      initialOptions.metafile = true;
      build.onEnd(
        async ({ metafile }: { metafile?: { inputs: object } | undefined }) => {
          for (const input of Object.keys(metafile?.inputs ?? {})) {
            const file = resolve(initialOptions.absWorkingDir ?? ".", input);
            if (seen.has(file)) continue;
            try {
              await bundle.checkMissed(file, resolverOfEsbuild(build));
            } catch (error) {
              return { errors: [{ text: (error as Error).message }] };
            }
          }
          return undefined;
        },
      );
    },
  };
}

function applyTo(bundle: Bundle, { options, hooks, context }: Compiler): void {
  bundle.setHostMode(options.mode === "development");
  bundle.isProduction ||= options.mode === "production";
  for (const given of [options.cache, options.experiments?.cache]) {
    const cache = given as { type?: string; version?: string } | undefined;
    if (cache?.type !== "filesystem" && cache?.type !== "persistent") continue;
    bundle.seesAll = false;
    cache.version = `${cache.version ?? ""}|${bundle.build.cacheKey}`;
  }
  hooks.afterCompile.tap("falsework", ({ modules }) => {
    if (bundle.mode !== "debug") return;
    for (const module of modules) {
      const [, request] = /^external [^"]*"([^"]+)/.exec(module.identifier()) ??
        [];
      if (request) bundle.noteExternal(request);
    }
    bundle.warnAtEnd(context);
  });
}

/** The plugin for a build that Vite runs itself. It drops `warnAtEnd`, since Vite's optimiser leaves this package external on purpose. */
function innerPlugin(
  host: "vite" | "rolldown" | "esbuild",
  options: PluginOptions,
): object {
  const { writeBundle: _, ...quiet } = factory(options);
  return createUnplugin<undefined, false>(() => quiet)[host](undefined);
}

/** One plugin for every bundler. Each tells the mode in its own way. */
function factory(options: PluginOptions = {}): UnpluginOptions {
  const bundle = new Bundle(options), seen = new Set<string>();
  const rollup = rollupHooks(bundle);
  return {
    name: "falsework",
    // Before TypeScript and JSX are compiled, while the text is still the author's.
    enforce: "pre",
    buildStart: () => bundle.invalidate(),
    watchChange: () => bundle.invalidate(),
    transform: {
      // Rollup and Rolldown ignore `enforce`.
      ...{ order: "pre" },
      filter: { id: MODULE_ID },
      async handler(source, id) {
        const file = id.replace(/\?.*/, ""), context = this as RollupContext;
        const native = this.getNativeBuildContext?.();
        const loader = (native as { loaderContext?: LoaderContext })
          ?.loaderContext;
        const ask = native?.framework === "esbuild"
          ? resolverOfEsbuild(native.build)
          : loader
          ? resolverOfLoader(loader)
          : resolverOfRollup(context);
        seen.add(file);
        // Rollup's TypeScript plugin compiles a file as it loads it, before any transform.
        const inputMap = context.getCombinedSourcemap?.bind(this);
        const warn = (text: string) => this.warn(text);
        const output = await bundle.transform(source, id, ask, warn, inputMap);
        if (loader) bundle.declareInputs(file, loader);
        return output && { code: output.code, map: output.map ?? null };
      },
    },
    writeBundle: () => bundle.warnAtEnd(),

    vite: viteHooks(bundle, options, innerPlugin),
    rollup,
    rolldown: rollup,
    esbuild: esbuildHooks(bundle, seen),
    webpack: (compiler) => applyTo(bundle, compiler as unknown as Compiler),
    rspack: (compiler) => applyTo(bundle, compiler as unknown as Compiler),
  };
}

/** Makes the plugin, by the name of its bundler. */
export const plugins: UnpluginInstance<PluginOptions | undefined, false> =
  createUnplugin(factory);

/** The plugin for webpack or Rspack. This checks the options at once and the bundler's version, which unplugin would not. */
export function compilerPlugin(
  host: "webpack" | "Rspack",
  options: PluginOptions = {},
): { apply(compiler: unknown): void } {
  checkOptions(options);
  const isWebpack = host === "webpack";
  return {
    apply(compiler: { webpack?: Record<string, string> }) {
      const field = isWebpack ? "version" : "rspackVersion";
      checkVersion(host, compiler.webpack?.[field]);
      plugins[isWebpack ? "webpack" : "rspack"](options).apply(
        compiler as never,
      );
    },
  };
}
