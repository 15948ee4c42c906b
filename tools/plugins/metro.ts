/**
 * The set-up for React Native's Metro. It takes the plugins' options.
 *
 * @module
 */

import { Buffer } from "node:buffer";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { diskResolver } from "../analysis/disk.ts";
import { keyFor, toolFiles } from "../cache/transformer.ts";
import { decode, tryReadText } from "../project/files.ts";
import { Problem } from "../project/problem.ts";
import { Bundle, MODULE_ID } from "./bundle.ts";
import { checkOptions, type PluginOptions } from "./options.ts";

export type { PluginOptions };

/** The part of Metro's request for a module that decides its text. */
interface Target {
  dev: boolean;
  platform?: string | null | undefined;
}

/** An entry of Metro's cache. Machines share that cache, so we add only a root-relative `name` and a hash of our output. */
interface Result {
  falsework?: Target & { name: string; key: string };
}

interface Store {
  get(key: unknown): Result | null | Promise<Result | null>;
}

interface Config {
  projectRoot?: string;
  transformerPath?: string;
  transformer?: object;
  cacheStores?: Store[] | ((cache: unknown) => Store[]);
}

/** The `transformer` of a config, which is all that Metro's workers are told. */
interface WorkerConfig {
  falsework: { inner: string; options: PluginOptions };
}

const SELF = fileURLToPath(import.meta.url), require = createRequire(SELF);

/** Metro gives a transformer no change events and no resolver, so each file gets a new Bundle that resolves from disk. */
async function textOf(
  source: string,
  file: string,
  { dev, platform }: Target,
  options: PluginOptions,
): Promise<string> {
  const infixes = [platform && `.${platform}`, platform !== "web" && ".native"];
  const disk = diskResolver(infixes.flatMap((infix) => infix || []));
  const bundle = new Bundle(options);
  bundle.setHostMode(dev);
  const output = await bundle.transform(
    source,
    file,
    (specifier, importer) => Promise.resolve(disk.resolve(specifier, importer)),
    (text) => console.warn(`falsework: ${text}`),
  );
  return output?.code ?? source;
}

/** Wraps a cache store so that a stale entry is a miss. Metro keys a module by its source, but our output also depends on its imports. */
function validated(store: Store, root: string, options: PluginOptions): Store {
  async function get(key: unknown): Promise<Result | null> {
    const result = await store.get(key), made = result?.falsework;
    if (!made) return result;
    const file = resolve(root, made.name);
    const text = await textOf(tryReadText(file) ?? "", file, made, options);
    return keyFor(text) === made.key ? result : null;
  }
  return new Proxy(store, {
    get(_, name) {
      const value = name === "get" ? get : Reflect.get(store, name);
      return typeof value === "function" ? value.bind(store) : value;
    },
  });
}

function defaultStores(cache: unknown): Store[] {
  const { FileStore } = cache as { FileStore: new (options: object) => Store };
  return [new FileStore({ root: join(tmpdir(), "metro-cache") })];
}

/** Gives the debug build, explained, with `--dev`, and the stripped build otherwise. The config's own transformer runs next. */
export function withFalsework<Given extends object>(
  config: Given,
  options: PluginOptions = {},
): Given {
  checkOptions(options);
  if (typeof config !== "object" || !config || "then" in config) {
    throw new Problem(
      "falsework: withFalsework takes Metro's config as an object. Await a promise, or call a function, first.",
    );
  }
  const {
    projectRoot = ".",
    transformerPath = "metro-transform-worker",
    transformer = {},
    cacheStores = defaultStores,
  }: Config = config;
  if ("falsework" in transformer) {
    throw new Problem("falsework: withFalsework is applied twice");
  }
  const paths = [resolve(projectRoot), dirname(SELF)];
  const inner = require.resolve(transformerPath, { paths });
  const wrap = (stores: Store[]) =>
    stores.map((it) => validated(it, paths[0]!, options));
  return {
    ...config,
    transformerPath: SELF,
    transformer: { ...transformer, falsework: { inner, options } },
    cacheStores: Array.isArray(cacheStores)
      ? wrap(cacheStores)
      : (cache: unknown) => wrap(cacheStores(cache)),
  };
}

/** Called by Metro. */
export async function transform(
  config: object,
  root: string,
  name: string,
  data: Uint8Array,
  call: { dev: boolean; platform?: string | null; type: string },
): Promise<object> {
  const { inner, options } = (config as WorkerConfig).falsework;
  const compile = (data: Uint8Array) =>
    require(inner).transform(config, root, name, data, call);
  const file = resolve(root, name), { dev, platform, type } = call;
  if (type !== "module" || !MODULE_ID.test(file)) return compile(data);
  const text = await textOf(decode(data), file, call, options);
  const result = await compile(Buffer.from(text));
  return { ...result, falsework: { name, dev, platform, key: keyFor(text) } };
}

/** Called by Metro. */
export function getCacheKey(config: object, ...more: unknown[]): string {
  const { falsework: { inner, options }, ...theirs } = config as WorkerConfig;
  const ofInner = require(inner).getCacheKey?.(theirs, ...more);
  // Hashes the files' contents, since paths and mtimes differ between machines.
  return keyFor([inner, ...toolFiles()].map(tryReadText), options, ofInner);
}
