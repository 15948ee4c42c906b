// Vite hands installed packages to its optimiser or to Node, past every plugin.
// These hooks bring back those that hold checks, in every environment.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { conditionFlags } from "../project/build_options.ts";
import type { Bundle } from "./bundle.ts";
import {
  declaredAt,
  type Dependent,
  dependentsOf,
} from "../project/dependents.ts";
import type { PluginOptions } from "./options.ts";
import { checkVersion } from "./versions.ts";

const NAME = "@falsework/assert";

/** Makes this plugin for a bundler that Vite runs itself. */
type Inner = (
  host: "vite" | "rolldown" | "esbuild",
  options: PluginOptions,
) => object;

interface Externals {
  external?: string[] | true;
}

interface Server {
  watcher: {
    on(event: "all", listener: (event: string, file: string) => void): void;
    emit(event: "change", file: string): void;
  };
}

/** The hooks that only Vite and Vitest call. */
export function viteHooks(
  bundle: Bundle,
  options: PluginOptions,
  inner: Inner,
): object {
  let dependents: Dependent[] = [], isServing = false, hasRolldown = false;
  const namesOf = (test: (dependent: Dependent) => boolean) =>
    dependents.filter(test).map(({ name }) => name);
  const fixed = () => ({ ...options, mode: bundle.mode });

  function optimizer(): object {
    // Its cache, and the browser's, are keyed by the names of its plugins.
    const plugins = [{
      ...inner(hasRolldown ? "rolldown" : "esbuild", fixed()),
      name: bundle.cacheKey,
    }];
    return {
      [hasRolldown ? "rolldownOptions" : "esbuildOptions"]: { plugins },
    };
  }

  function browserOptimizer(): object {
    return { ...optimizer(), exclude: [NAME, ...namesOf((it) => it.isCopy)] };
  }

  /** A `require` that is left outside would go to Node, so each of these gets a switched copy inside. */
  function serverOptimizer(): object {
    const include = dependents.filter((it) => it.isCommonJs)
      .map(({ route }) => route.join(" > "));
    return include.length && !process.env["VITEST"]
      ? { ...optimizer(), include }
      : {};
  }

  function takeIn(given: Externals | undefined): { noExternal: string[] } {
    // The dev server runs CommonJS only through the optimiser, which Vitest turns off.
    const noExternal = [
      NAME,
      ...namesOf((it) => !it.isCommonJs || !process.env["VITEST"]),
    ];
    if (isServing && Array.isArray(given?.external)) {
      given.external = given.external.filter((name) =>
        !noExternal.includes(name)
      );
    }
    return { noExternal };
  }

  return {
    config(
      this: { meta?: { rolldownVersion?: string } } | undefined,
      config: { mode?: string; root?: string; ssr?: Externals },
      env: { command: string; mode: string },
    ) {
      // Vite 5 renamed this field, and Vite tells no version before 7.
      if ("ssrBuild" in env) checkVersion("Vite", undefined);
      isServing = env.command === "serve";
      hasRolldown = !!this?.meta?.rolldownVersion;
      bundle.follow(isServing || (config.mode ?? env.mode) === "development");
      const root = resolve(config.root ?? ".");
      dependents = dependentsOf([NAME, ...declaredAt(root)], root);
      return {
        optimizeDeps: browserOptimizer(),
        ssr: { ...takeIn(config.ssr), optimizeDeps: serverOptimizer() },
        worker: { plugins: () => [inner("vite", fixed())] },
        // For what Vitest leaves to Node all the same.
        ...process.env["VITEST"] && {
          test: { execArgv: conditionFlags(fixed()) },
        },
      };
    },
    configEnvironment(
      name: string,
      config: { consumer?: string; resolve?: Externals },
    ) {
      if (name === "client") return undefined;
      const resolve = takeIn(config.resolve);
      if (name === "ssr") return { resolve };
      const isBrowser = config.consumer === "client";
      return {
        resolve,
        optimizeDeps: isBrowser ? browserOptimizer() : serverOptimizer(),
      };
    },
    configureServer({ watcher }: Server) {
      watcher.on("all", (_, file) => {
        for (const base of bundle.variants.basesOf(file).filter(existsSync)) {
          watcher.emit("change", base);
        }
      });
    },
    configureVitest(context: {
      experimental_defineCacheKeyGenerator?(key: () => string): void;
    }) {
      context.experimental_defineCacheKeyGenerator?.(() => bundle.cacheKey);
    },
  };
}
