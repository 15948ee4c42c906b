/**
 * A plain loader, for Turbopack and any other host of webpack's loaders. It takes
 * the plugins' options.
 *
 * @module
 */

import type { SourceMapPayload } from "node:module";
import { shown, tryReadText } from "../project/files.ts";
import { Problem } from "../project/problem.ts";
import { Bundle } from "./bundle.ts";
import { type LoaderContext, resolverOfLoader } from "./resolver.ts";
import type { PluginOptions } from "./options.ts";

export type { PluginOptions };

interface Context extends LoaderContext {
  resourcePath: string;
  resourceQuery?: string;
  mode?: string;
  loaders?: unknown[];
  loaderIndex: number;
  _compilation?: object;
  _compiler?: { options: { cache?: boolean | { type?: string } } };
  getOptions(): PluginOptions;
  cacheable(flag: boolean): void;
  emitWarning(warning: Error): void;
  async(): (error: unknown, code?: string, map?: unknown) => void;
}

const bundles = new WeakMap<object, Map<string, Bundle>>();

/** One Bundle for each compilation and set of options. Turbopack has no `_compilation`, so there each module gets a new one. */
function bundleOf(context: Context): Bundle {
  const options = context.getOptions(), key = JSON.stringify(options);
  const owner = context._compilation ?? context;
  const known = bundles.get(owner) ?? new Map<string, Bundle>();
  bundles.set(owner, known);
  if (!known.has(key)) {
    const bundle = new Bundle(options);
    if (context.mode) bundle.setHostMode(context.mode === "development");
    known.set(key, bundle);
  }
  return known.get(key)!;
}

/** webpack and Turbopack print an error's stack, which is noise for a user's mistake. */
function withoutStack(problem: Error): Error {
  return Object.assign(problem, { stack: "", hideStack: true });
}

async function load(
  context: Context,
  source: string,
  map: SourceMapPayload | undefined,
): Promise<[code: string, map: unknown]> {
  const { resourcePath: file, resourceQuery = "", loaders = [] } = context;
  const bundle = bundleOf(context), resolve = resolverOfLoader(context);
  const warn = (text: string) =>
    context.emitWarning(withoutStack(new Problem(text)));
  // webpack's persistent cache keys a loader by its position in the config, and would miss a change to its options.
  const cache = context._compiler?.options.cache;
  if (typeof cache === "object" && cache.type !== "memory") {
    context.cacheable(false);
  }

  const onDisk = context.loaderIndex < loaders.length - 1 && tryReadText(file);
  if (
    onDisk && onDisk !== source &&
    await bundle.transform(onDisk, file, resolve)
  ) {
    warn(
      `falsework: another loader changed ${
        shown(file)
      } first, so its checks may not be stripped or explained. Loaders run from last to first: list this one last.`,
    );
  }
  const inputMap = map?.mappings ? () => map : undefined;
  const id = file + resourceQuery;
  const output = await bundle.transform(source, id, resolve, warn, inputMap);
  bundle.declareInputs(file, context);
  // Every line keeps its number, so an earlier map still holds for lines.
  return [output?.code ?? source, map ?? output?.map];
}

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(
  this: unknown,
  source: string,
  map?: unknown,
): void {
  const context = this as Context, done = context.async();
  load(context, source, map as SourceMapPayload | undefined).then(
    (result) => done(null, ...result),
    (error) => done(error instanceof Problem ? withoutStack(error) : error),
  );
}
