// What webpack's loader interface gives, in webpack, Rspack and Turbopack.

import { existsSync } from "node:fs";
import { dirname } from "node:path";

/** What a bundler makes of an import: a file, or nothing if it is external or unknown. */
export type Resolve = (
  specifier: string,
  importer: string,
) => Promise<string | false | undefined>;

/** The part of a loader's `this` that the plugins use too. */
export interface Loading {
  getResolve?(
    options: object,
  ): (folder: string, specifier: string) => Promise<string | false>;
  addDependency(file: string): void;
  addMissingDependency?(file: string): void;
}

/** The host's resolver. */
export function resolverOfLoader(loading: Loading): Resolve {
  return async (specifier, importer) =>
    await loading.getResolve?.({ dependencyType: "esm" })(
      dirname(importer),
      specifier,
    );
}

/** Tells the host's cache of the other files that decide what `file` becomes. */
export function declareInputs(
  loading: Loading,
  bundle: {
    inputsOf(file: string): Iterable<string>;
    variants: { namesFor(file: string): Iterable<string> };
  },
  file: string,
): void {
  for (const input of bundle.inputsOf(file)) loading.addDependency(input);
  for (const name of bundle.variants.namesFor(file)) {
    if (!existsSync(name)) loading.addMissingDependency?.(name);
  }
}
