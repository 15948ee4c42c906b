/**
 * The plugin for `Bun.build`.
 *
 * @module
 */

import { readFileSync } from "node:fs";
import { dirname, isAbsolute } from "node:path";
import { Bundle, MODULE_ID } from "./bundle.ts";
import { packageOf } from "../project/dependents.ts";
import { isDevelopment, type PluginOptions } from "./options.ts";
import type { Resolve } from "./resolver.ts";
import { checkVersion } from "./versions.ts";

export type { PluginOptions };

declare const Bun: {
  version: string;
  resolveSync(specifier: string, folder: string): string;
};

type Hook<Args> = (
  filter: { filter: RegExp; namespace?: string },
  handler: (args: Args) => Promise<object | undefined>,
) => void;

interface Builder {
  config: Parameters<typeof isDevelopment>[0] & {
    external?: string[];
    packages?: string;
  };
  onLoad: Hook<{ path: string; loader: string }>;
  onResolve: Hook<{ path: string; importer: string }>;
  onEnd?(handler: () => void): void;
}

/** What Bun takes as a plugin. */
export interface BunPlugin {
  /** `"falsework"`. */
  name: string;
  /** Called by Bun. */
  setup(build: unknown): void;
}

function setUp(bundle: Bundle, builder: Builder): void {
  checkVersion("Bun", Bun.version);
  const { config = {} } = builder, loaded = new Set<string>();
  bundle.setHostMode(isDevelopment(config));
  bundle.resolvesVariants = true;
  const resolve: Resolve = (specifier, from) => {
    const name = packageOf(specifier);
    const isExternal = name &&
      (config.packages === "external" || config.external?.includes(name));
    try {
      const file = isExternal ? "" : Bun.resolveSync(specifier, dirname(from));
      return Promise.resolve(isAbsolute(file) ? file : undefined);
    } catch {
      return Promise.resolve(undefined);
    }
  };

  builder.onResolve({ filter: /./ }, async ({ path, importer }) => {
    if (MODULE_ID.test(importer) && !loaded.has(importer)) {
      await bundle.checkMissed(importer, resolve);
    }
    const file = await resolve(path, importer);
    const chosen = file && bundle.variants.fileFor(file, importer);
    return chosen === file ? undefined : { path: chosen };
  });
  builder.onLoad(
    { filter: /\.[cm]?[jt]sx?$/, namespace: "file" },
    async ({ path, loader }) => {
      loaded.add(path);
      const source = readFileSync(path, "utf8");
      const output = await bundle.transform(
        source,
        path,
        resolve,
        (text) => console.warn(`falsework: ${text}`),
      );
      return output && { contents: output.code, loader };
    },
  );
  builder.onEnd?.(() => bundle.warnAtEnd());
}

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(options: PluginOptions = {}): BunPlugin {
  const bundle = new Bundle(options);
  return {
    name: "falsework",
    setup: (builder) => setUp(bundle, builder as Builder),
  };
}
