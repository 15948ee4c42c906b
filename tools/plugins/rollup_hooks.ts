// The hooks that only Rollup and Rolldown call, and how their resolver is asked.

import type { SourceMapPayload } from "node:module";
import { dirname, extname, isAbsolute } from "node:path";
import process from "node:process";
import { diskResolver } from "../analysis/disk.ts";
import { packageOf } from "../project/dependents.ts";
import { isCopy } from "../project/mark.ts";
import { type Bundle, MODULE_ID } from "./bundle.ts";
import type { Resolve } from "./resolver.ts";
import { checkVersion } from "./versions.ts";

type Resolved = { id: string; external?: unknown } | null;

/** The state of one of our `this.resolve` calls, which travels through the plugins in `options.custom`. */
interface Lookup {
  hasStarted?: boolean;
  found?: Resolved;
}

interface ResolveOptions {
  skipSelf?: boolean;
  custom?: { falsework?: Lookup };
}

/** The part of a Rollup hook's `this` that the plugin uses. */
export interface RollupContext {
  resolve?(
    specifier: string,
    importer: string | undefined,
    options: ResolveOptions,
  ): Promise<Resolved>;
  /** What earlier plugins did to the module. */
  getCombinedSourcemap?(): SourceMapPayload;
}

/** What an import resolves to. No module is loaded for the answer: see `answerLookup`. */
async function lookUp(
  context: RollupContext,
  specifier: string,
  importer: string | undefined,
  options: ResolveOptions = {},
): Promise<Resolved> {
  const lookup: Lookup = {};
  const found = await context.resolve!(specifier, importer, {
    ...options,
    skipSelf: false,
    custom: { ...options.custom, falsework: lookup },
  });
  return lookup.found ?? found;
}

/**
 * In `resolveId`, a plugin such as `@rollup/plugin-commonjs` calls `this.resolve` and then awaits
 * `this.load`. In an import cycle, that deadlocks with our transform, which started the lookup.
 * So we save the result in the `Lookup`, and tell that plugin that the module is external.
 */
export async function answerLookup(
  this: RollupContext,
  specifier: string,
  importer: string | undefined,
  options: ResolveOptions,
): Promise<Resolved> {
  const lookup = options.custom?.falsework;
  if (!lookup) return null;
  if (!lookup.hasStarted) {
    lookup.hasStarted = true;
    return null;
  }
  lookup.found = await lookUp(this, specifier, importer, options);
  return lookup.found && { ...lookup.found, external: true };
}

/** Resolves an import of this package from disk. Rollup alone resolves no packages, and an external copy could not be set to a build. */
function resolveOwnPackage(id: string, importer: string | undefined): Resolved {
  const file = importer && packageOf(id) &&
    diskResolver().resolve(id, importer);
  return file && isCopy(`${dirname(file)}/`, extname(file))
    ? { id: file }
    : null;
}

/** The resolver of Rollup, Rolldown or Vite. */
export function resolverOfRollup(context: RollupContext): Resolve {
  return async (specifier, importer) => {
    const found = await lookUp(context, specifier, importer) ??
      resolveOwnPackage(specifier, importer);
    return !found?.external && found?.id;
  };
}

/** The hooks that set the mode, and choose variants. */
export function rollupHooks(bundle: Bundle): object {
  return {
    options(this: { meta: { watchMode: boolean; rollupVersion: string } }) {
      checkVersion("Rollup", this.meta.rollupVersion);
      const { NODE_ENV } = process.env;
      bundle.setHostMode(
        NODE_ENV ? NODE_ENV === "development" : this.meta.watchMode,
      );
      bundle.resolvesVariants = true;
    },
    // A cached module is transformed again, since the cache may be another build's.
    shouldTransformCachedModule: ({ id }: { id: string }) =>
      MODULE_ID.test(id) || null,
    resolveId: {
      order: "pre",
      async handler(
        this: RollupContext,
        id: string,
        importer: string | undefined,
        options: ResolveOptions,
      ) {
        if (options.custom?.falsework) {
          return answerLookup.call(this, id, importer, options);
        }
        const found = await this.resolve!(id, importer, {
          ...options,
          skipSelf: true,
        });
        if (!found) return resolveOwnPackage(id, importer);
        if (found.external || !isAbsolute(found.id)) return found;
        return { ...found, id: bundle.variants.fileFor(found.id, importer) };
      },
    },
  };
}
