// A bundler's resolver answers later, and the analysis asks now. So the analysis
// is stopped at each module whose imports are not known yet, and started again.

import { dirname } from "node:path";
import type { NativeBuildContext } from "npm:unplugin@^3.7.0";
import { diskHost, strangers } from "../analysis/disk.ts";
import { type Host, specifiersIn } from "../analysis/modules.ts";

/** What a bundler makes of an import: a file, or nothing if it is external or unknown. */
export type Resolve = (
  specifier: string,
  importer: string,
) => Promise<string | false | undefined>;

/** The part of a transform hook's `this` that resolves. */
export interface Resolving {
  resolve?(
    specifier: string,
    importer: string,
    options: object,
  ): Promise<{ id: string; external?: unknown } | null>;
  getNativeBuildContext?: (() => NativeBuildContext) | undefined;
}

/** The resolver of whichever bundler is running. */
export function resolverOf(context: Resolving): Resolve {
  const native = context.getNativeBuildContext?.();
  return async (specifier, importer) => {
    if (native?.framework === "esbuild") {
      const options = {
        importer,
        resolveDir: dirname(importer),
        kind: "import-statement",
      } as const;
      const { path, external } = await native.build.resolve(specifier, options);
      return !external && path;
    }
    if (native && "loaderContext" in native) {
      return await native.loaderContext?.getResolve({ dependencyType: "esm" })(
        dirname(importer),
        specifier,
      ) as string | false;
    }
    const found = await context.resolve?.(specifier, importer, {
      skipSelf: false,
    });
    return !found?.external && found?.id;
  };
}

class Unanswered {
  specifier: string;
  importer: string;

  constructor(specifier: string, importer: string) {
    this.specifier = specifier;
    this.importer = importer;
  }
}

/** The modules of one bundle, as its bundler finds them. */
export class BundlerHost implements Host {
  #disk = diskHost();
  #isStranger = strangers();
  #answers = new Map<string, string | undefined>();

  read(id: string): string | undefined {
    return this.#disk.read(id);
  }

  resolve(specifier: string, importer: string): string | undefined {
    if (this.#isStranger(importer)) return undefined;
    const key = `${importer}\0${specifier}`;
    if (!this.#answers.has(key)) throw new Unanswered(specifier, importer);
    return this.#answers.get(key);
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
          this.#answers.set(`${importer}\0${specifier}`, id);
        }));
      }
    }
  }
}
