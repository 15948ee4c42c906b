// What only Vite and Vitest need. They hand installed packages to the dependency
// optimiser or to Node, which bypasses every plugin.

import { existsSync } from "node:fs";
import { basename } from "node:path";
import process from "node:process";
import { CONFIGS } from "../project/assertions.ts";
import { conditionFlags } from "../project/build_options.ts";
import { dependentFolders } from "../project/dependents.ts";
import { isSource, tryReadText } from "../project/files.ts";
import { isCopy } from "../project/mark.ts";
import type { Bundle } from "./bundle.ts";
import { type PluginOptions, wantsStripped } from "./options.ts";
import { answerLookup, type RollupContext } from "./rollup_hooks.ts";
import { moduleUrl } from "./runners/audit.ts";
import { requestedAudit } from "./runners/audit_request.ts";
import { checkVersion } from "./versions.ts";

/** The npm names of this package. It has to pass through the plugin to get its tags and log level. */
const OWN_PACKAGES = [
  "@falsework/assert",
  "@falsework/runtime",
  "@jsr/falsework__assert",
];

/** Makes this plugin for a bundler that Vite runs itself. */
type Inner = (
  host: "vite" | "rolldown" | "esbuild",
  options: PluginOptions,
) => object;

interface Config {
  plugins: { name: string }[];
}

interface Server {
  config: Config & {
    root: string;
    test?: { projects?: unknown; resolvedProjects?: Resolved[] };
  };
  moduleGraph: { invalidateAll(): void };
  watcher: {
    on(event: "all", listener: (event: string, file: string) => void): void;
    emit(event: "change", file: string): void;
  };
}

interface Project {
  name: string;
  config: { execArgv?: string[] };
  vite: { config: Config };
}

/** A project as Vitest 5 lists it in the root's config. */
interface Resolved {
  projectConfig: { name: string };
  viteConfig: Config;
}

interface VitestContext {
  vitest: {
    version: string;
    projects: Project[];
    config: {
      coverage: { enabled: boolean };
      poolOptions?: Record<string, { execArgv?: string[] }>;
    };
  };
  project: Project;
  defineCacheKeyGenerator?: DefineKey;
  /** Its name in Vitest 4. */
  experimental_defineCacheKeyGenerator?: DefineKey;
}

type DefineKey = (
  key: (it: { id: string; sourceCode: string }) => string,
) => void;

const BARREL = /\bexport\s*(\*|\{[^}]*\}\s*from\b)/;
/** Vitest 3 takes Node's flags for each of these. */
const POOLS = ["forks", "threads", "vmForks", "vmThreads"];

/** Shared by all instances of the plugin, since Vitest calls `configureVitest` on a project's plugins, and not on the root's. */
let vitestProjects: [name: string, Config][] | undefined;

function hasPlugin({ plugins }: Config, name: string): boolean {
  return plugins.some((plugin) => plugin.name === name);
}

function warnOfProjects(): void {
  const lacking =
    vitestProjects?.filter(([, config]) => !hasPlugin(config, "falsework"))
      .map(([name]) => name).join(", ") ?? "any project";
  if (!lacking) return;
  console.warn(
    `falsework: Vitest does not pass the root's plugins to its projects, so failures are not explained and the plugin's options do not apply in ${lacking}. Add falsework() to the plugins of each.`,
  );
}

/** Turns checks on in the packages that the dev server leaves to Node. A copy too old to read `FALSEWORK_BUILD` needs `register`. */
async function switchExternalsOn(root: string): Promise<void> {
  process.env["FALSEWORK_BUILD"] = "debug";
  const isOld = (folder: string) =>
    isCopy(`${folder}/`, ".js") && !existsSync(`${folder}/by_variable.js`);
  if ("Deno" in globalThis || !dependentFolders(root).some(isOld)) return;
  await import(moduleUrl("../register"));
}

/** The hooks that only Vite and Vitest call. */
export function viteHooks(
  bundle: Bundle,
  options: PluginOptions,
  inner: Inner,
): object {
  let hasRolldown = false, isServing = false;
  const withMode = () => ({ ...options, mode: bundle.mode });

  // Only a Rollup build has `@rollup/plugin-commonjs`. Under Rolldown the filter is closed, to save a call from Rust for every import.
  const resolveId = {
    order: "pre",
    filter: { id: /(?:)/ },
    handler(this: RollupContext, ...args: Parameters<typeof answerLookup>) {
      return isServing || hasRolldown ? null : answerLookup.apply(this, args);
    },
  };

  function browserOptimizer(): object {
    // The optimiser's cache, and the browser's, are keyed by the names of the optimiser's plugins.
    const plugins = [{
      ...inner(hasRolldown ? "rolldown" : "esbuild", withMode()),
      name: bundle.build.cacheKey,
    }];
    return {
      [hasRolldown ? "rolldownOptions" : "esbuildOptions"]: { plugins },
      exclude: [...OWN_PACKAGES],
    };
  }

  return {
    config(
      this: { meta?: { rolldownVersion?: string } } | undefined,
      config: { mode?: string },
      env: { command: string; mode: string },
    ) {
      // Vite 5 renamed this field, and Vite gives plugins its version only from 7 on.
      if ("ssrBuild" in env) checkVersion("Vite", undefined);
      hasRolldown = !!this?.meta?.rolldownVersion;
      if (hasRolldown) resolveId.filter.id = /^$/;
      bundle.sharesParser = isServing = env.command === "serve";
      bundle.setHostMode(
        isServing || (config.mode ?? env.mode) === "development",
      );
      return {
        optimizeDeps: browserOptimizer(),
        ssr: { noExternal: [...OWN_PACKAGES] },
        worker: { plugins: () => [inner("vite", withMode())] },
      };
    },
    configEnvironment(name: string, { consumer }: { consumer?: string }) {
      if (name === "client") return undefined;
      return {
        resolve: { noExternal: [...OWN_PACKAGES] },
        ...consumer === "client" && { optimizeDeps: browserOptimizer() },
      };
    },
    resolveId,
    // Neither a build nor `vite preview` calls this.
    async configureServer({ config, watcher, moduleGraph }: Server) {
      if (bundle.mode === "debug") await switchExternalsOn(config.root);
      watcher.on("all", (_, file) => {
        // A config or a barrel decides which calls in other modules are checks, and Vite would not transform those again.
        if (
          CONFIGS.includes(basename(file)) ||
          isSource(file) && BARREL.test(tryReadText(file) ?? "")
        ) {
          moduleGraph.invalidateAll();
        }
        for (const base of bundle.variants.basesOf(file).filter(existsSync)) {
          watcher.emit("change", base);
        }
      });
      // A project that extends the root has its `projects` too, but not the plugin named "vitest".
      const { projects, resolvedProjects } = config.test ?? {};
      const isRoot = projects &&
        (resolvedProjects || hasPlugin(config, "vitest"));
      vitestProjects =
        resolvedProjects?.map((it) => [it.projectConfig.name, it.viteConfig]) ??
          vitestProjects;
      // Vite calls the returned function after every plugin's `configureServer`, by when Vitest has resolved its projects.
      return isRoot ? warnOfProjects : undefined;
    },
    configureVitest(context: VitestContext) {
      const { vitest, project: { config } } = context;
      vitestProjects = vitest.projects.map((it) => [it.name, it.vite.config]);
      // Coverage would count the statements and branches that explaining adds.
      if (vitest.config.coverage.enabled) bundle.stopExplaining();
      const transforms = bundle.explains || wantsStripped() ||
        bundle.mode === "debug" && requestedAudit();
      // For what Vitest leaves to Node. `register` takes no options, so it must not overrule one.
      const flags = transforms && !options.log
        ? [`--import=${moduleUrl("../register")}`]
        : conditionFlags(withMode());
      const pools = parseInt(vitest.version) > 3
        ? [config]
        : POOLS.map((name) => (vitest.config.poolOptions ??= {})[name] ??= {});
      for (const pool of pools) {
        pool.execArgv = [...flags, ...pool.execArgv ?? []];
      }
      const defineKey = context.defineCacheKeyGenerator ??
        context.experimental_defineCacheKeyGenerator;
      defineKey?.(({ sourceCode, id }) => bundle.build.keyOf(sourceCode, id));
    },
  };
}
