// What webpack's loader interface gives, in webpack, Rspack and Turbopack.

import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type { Bundle } from "./bundle.ts";
import type { Resolve } from "./resolver.ts";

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
  bundle: Bundle,
  file: string,
): void {
  for (const input of bundle.inputsOf(file)) loading.addDependency(input);
  for (const name of bundle.variants.namesFor(file)) {
    if (!existsSync(name)) loading.addMissingDependency?.(name);
  }
}
