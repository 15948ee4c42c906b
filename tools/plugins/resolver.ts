// A bundler's resolver is asynchronous, and the analysis is synchronous. So a module's
// imports, and all that those may re-export, are resolved before the analysis starts.

import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import type { NativeBuildContext } from "npm:unplugin@^3.7.0";
import { diskResolver } from "../analysis/disk.ts";
import { unrelatedPackages } from "../project/dependents.ts";
import { isSource } from "../project/files.ts";
import { entriesIn, memoized } from "../project/folders.ts";
import {
  reexportedIn,
  type Resolver,
  specifiersIn,
} from "../analysis/modules.ts";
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

/** An import with no bindings, for its side effects only. `specifiersIn` does not match those. */
const BARE_IMPORT = /(?:^|;) *import *["']([^"'\n]+)/gm;

function stemOf(name: string): string {
  return name.split(".", 1)[0]!;
}

/** The modules of one bundle, as its bundler finds them. */
export class BundlerResolver implements Resolver {
  #disk = diskResolver();
  #isUnrelated = unrelatedPackages();
  #resolved = new Map<string, string>();
  #pending = new Map<string, Promise<unknown>>();
  #reexportsOf = memoized((id) => {
    const source = this.read(id) ?? "";
    return reexportedIn(source).length ? specifiersIn(source) : [];
  });
  /** The names in a folder, by their stems. */
  #namesIn = memoized((folder) => {
    const names = new Map<string, string[]>();
    for (const { name } of entriesIn(folder)) {
      names.set(stemOf(name), [...names.get(stemOf(name)) ?? [], name]);
    }
    return names;
  });
  readonly read: Resolver["read"] = memoized((id) => this.#disk.read(id));
  /** The modules whose re-exports have been followed to the end. */
  #consulted = new Set<string>();
  #external = new Set<string>();
  #imports = new Map<string, Set<string>>();
  #variants: Variants;

  constructor(variants: Variants) {
    this.#variants = variants;
  }

  /** Resolves, with the bundler, every import that the analysis of a module may ask about. */
  async preResolve(
    source: string,
    id: string,
    resolve: Resolve,
  ): Promise<void> {
    const reached = new Set<string>();
    const follow = async (specifiers: string[], importer: string) => {
      if (this.#isUnrelated(importer)) return;
      await Promise.all(specifiers.map(async (specifier) => {
        const file = await this.#resolveWith(specifier, importer, resolve);
        if (!file || reached.has(file) || this.#consulted.has(file)) return;
        reached.add(file);
        await follow(this.#reexportsOf(file), file);
      }));
    };
    const bare = Array.from(source.matchAll(BARE_IMPORT), (it) => it[1]!);
    await follow([...specifiersIn(source), ...bare], id);
    for (const file of reached) this.#consulted.add(file);
  }

  /** The project's files through which `id` could import this package: its imports, and what those re-export. */
  consultedFor(id: string): Set<string> {
    const files = new Set(this.#imports.get(id));
    for (const file of files) {
      if (!this.#reexportsOf(file).length) continue;
      for (const next of this.#imports.get(file) ?? []) files.add(next);
    }
    return files;
  }

  resolve(specifier: string, importer: string): string | undefined {
    if (this.#isUnrelated(importer)) return undefined;
    const key = `${importer}\0${specifier}`;
    // An external import is resolved from disk, as Node will resolve it at run time.
    const id = this.#resolved.get(key) ??
      this.#disk.resolve(specifier, importer);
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

  /**
   * The file of a relative import, if it is the only one of that name and re-exports nothing.
   * Most imports are such, and asking the bundler about each takes as long as its own build.
   */
  #plainFileFor(specifier: string, importer: string): string | undefined {
    if (!/^\.\.?\//.test(specifier)) return undefined;
    const path = join(importer, "..", specifier), folder = dirname(path);
    const [name, other] = this.#namesIn(folder).get(stemOf(basename(path))) ??
      [];
    if (!name || other || !isSource(name) || folder.includes("node_modules")) {
      return undefined;
    }
    const file = join(folder, name);
    return this.#reexportsOf(file).length ? undefined : file;
  }

  async #resolveWith(
    specifier: string,
    importer: string,
    resolve: Resolve,
  ): Promise<string | undefined> {
    const key = `${importer}\0${specifier}`;
    const plain = this.#plainFileFor(specifier, importer);
    if (plain) {
      this.#resolved.set(key, plain);
      return this.resolve(specifier, importer);
    }
    const request = this.#pending.get(key) ??
      resolve(specifier, importer).catch(() => undefined).then((found) =>
        found
          ? this.#resolved.set(key, found.replace(/\?.*/, ""))
          : this.#external.add(key)
      );
    this.#pending.set(key, request);
    await request;
    return this.resolve(specifier, importer);
  }
}
