// Uses `require.resolve` first, since loading our own resolver would slow down a warm start.

import { createRequire, isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import type { Resolver } from "../../analysis/modules.ts";
import { quietly } from "../../cache/store.ts";
import { unrelatedPackages } from "../../project/dependents.ts";
import { isSource, tryReadText } from "../../project/files.ts";
import { memoized } from "../../project/folders.ts";
import { loadResolver } from "./on_demand/load.ts";

/** Finds modules as `require` does, after a runner's `alias`. What only a compiler can find, such as an alias, is left to `diskResolver`. */
export function nodeResolver(
  alias: (specifier: string) => string = String,
): Resolver {
  const isUnrelated = unrelatedPackages();
  let fallback: Resolver | undefined;
  const resolverIn = memoized((folder) => {
    const importer = join(folder, "module.js"),
      require = createRequire(importer);
    return memoized((specifier) =>
      quietly(() => require.resolve(specifier)) ??
        (fallback ??= loadResolver().diskResolver()).resolve(
          specifier,
          importer,
        )
    );
  });
  return {
    read: (id) => isSource(id) ? tryReadText(id) : undefined,
    resolve: (specifier, importer) =>
      isBuiltin(specifier) || isUnrelated(importer)
        ? undefined
        : resolverIn(dirname(importer))(alias(specifier)),
  };
}
