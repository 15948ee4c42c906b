// A bundler's resolver answers later, and the analysis asks now. So the analysis
// is stopped at each module whose imports are not known yet, and started again.

import type { SourceMapPayload } from "node:module";
import { dirname, isAbsolute, relative, sep } from "node:path";
import type { NativeBuildContext } from "npm:unplugin@^3.7.0";
import { diskResolver } from "../analysis/disk.ts";
import { unrelatedPackages } from "../project/dependents.ts";
import { type Resolver, specifiersIn } from "../analysis/modules.ts";
import type { Variants } from "../maps/variants.ts";

/** What a bundler makes of an import: a file, or nothing if it is external or unknown. */
export type Resolve = (
  specifier: string,
  importer: string,
) => Promise<string | false | undefined>;

/** The part of a loader's `this`, in webpack, Rspack and Turbopack, that the plugins use too. */
export interface LoaderContext {
  getResolve?(
    options: object,
  ): (folder: string, specifier: string) => Promise<string | false>;
  addDependency(file: string): void;
  addMissingDependency?(file: string): void;
}

/** The part of a Rollup hook's `this` that the plugin uses. */
export interface RollupContext {
  resolve?(
    specifier: string,
    importer: string,
    options: object,
  ): Promise<{ id: string; external?: unknown } | null>;
  /** What earlier plugins did to the module. */
  getCombinedSourcemap?(): SourceMapPayload;
}

/** The resolver of a loader's host. */
export function resolverOfLoader(loader: LoaderContext): Resolve {
  return async (specifier, importer) =>
    await loader.getResolve?.({ dependencyType: "esm" })(
      dirname(importer),
      specifier,
    );
}

/** The resolver of an esbuild build. */
export function resolverOfEsbuild(
  build: Extract<NativeBuildContext, { framework: "esbuild" }>["build"],
): Resolve {
  return async (specifier, importer) => {
    const { path, external } = await build.resolve(specifier, {
      importer,
      resolveDir: dirname(importer),
      kind: "import-statement",
    });
    return !external && path;
  };
}

/** The resolver of Rollup, Rolldown or Vite. */
export function resolverOfRollup(context: RollupContext): Resolve {
  return async (specifier, importer) => {
    const found = await context.resolve?.(specifier, importer, {
      skipSelf: false,
    });
    return !found?.external && found?.id;
  };
}

const FOR_EFFECT = /(?:^|;) *import *["']([^"'\n]+)/gm;

class Unanswered {
  specifier: string;
  importer: string;

  constructor(specifier: string, importer: string) {
    this.specifier = specifier;
    this.importer = importer;
  }
}

/** The modules of one bundle, as its bundler finds them. */
export class BundlerResolver implements Resolver {
  #disk = diskResolver();
  #isUnrelated = unrelatedPackages();
  #answers = new Map<string, string | undefined>();
  #external = new Set<string>();
  #imports = new Map<string, Set<string>>();
  #variants: Variants;

  constructor(variants: Variants) {
    this.#variants = variants;
  }

  /** Resolves all the imports of a module, whether or not the analysis would ask. */
  consult(source: string, id: string): void {
    for (const specifier of specifiersIn(source)) this.resolve(specifier, id);
    for (const [, name] of source.matchAll(FOR_EFFECT)) this.resolve(name!, id);
  }

  /** The project's files that could pass this package on to `id`. */
  consultedFor(id: string): Set<string> {
    const files = new Set(this.#imports.get(id));
    for (const file of files) {
      if (!/\bexport\s*[*{]/.test(this.read(file) ?? "")) continue;
      for (const next of this.#imports.get(file) ?? []) files.add(next);
    }
    return files;
  }

  read(id: string): string | undefined {
    return this.#disk.read(id);
  }

  resolve(specifier: string, importer: string): string | undefined {
    if (this.#isUnrelated(importer)) return undefined;
    const key = `${importer}\0${specifier}`;
    if (!this.#answers.has(key)) throw new Unanswered(specifier, importer);
    const id = this.#answers.get(key);
    if (!id || !isAbsolute(id) || id.includes("node_modules")) return id;
    const file = this.#variants.fileFor(id, importer);
    const imports = this.#imports.get(importer) ?? new Set();
    this.#imports.set(importer, imports.add(file));
    return file;
  }

  isExternal(specifier: string, importer: string): boolean {
    return this.#external.has(`${importer}\0${specifier}`);
  }

  specifierOf(file: string, importer: string): string {
    const path = relative(dirname(importer), file).replaceAll(sep, "/");
    return isAbsolute(path) || path.startsWith("../") ? path : `./${path}`;
  }

  /** The result of `work`, once the bundler has answered all that it asks. */
  async settle<T>(work: () => T, ask: Resolve): Promise<T> {
    while (true) {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof Unanswered)) throw error;
        const { specifier, importer } = error;
        const all = new Set([
          specifier,
          ...specifiersIn(this.read(importer) ?? ""),
        ]);
        await Promise.all([...all].map(async (specifier) => {
          const found = await ask(specifier, importer).catch(() => undefined);
          // What is left to run time is found there by Node's rules.
          const id = found
            ? found.replace(/\?.*/, "")
            : this.#disk.resolve(specifier, importer);
          const key = `${importer}\0${specifier}`;
          this.#answers.set(key, id);
          if (!found) this.#external.add(key);
        }));
      }
    }
  }
}
