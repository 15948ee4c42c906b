import { existsSync } from "node:fs";
import process from "node:process";
import { isComponent } from "../analysis/component.ts";
import { configsFor } from "../project/assertions.ts";
import { shown, tryReadText } from "../project/files.ts";
import type { Mode } from "../project/build_options.ts";
import { isUnreadable, Problem } from "../project/problem.ts";
import { type Input, parse } from "../transform/module.ts";
import { warningText } from "../transform/result.ts";
import * as transform from "../transform/transform.ts";
import { Build, type BuiltModule } from "./build.ts";
import { leadsToCopy, packageOf } from "../project/dependents.ts";
import { checkOptions, modeOf, type PluginOptions } from "./options.ts";
import {
  BundlerResolver,
  type LoaderContext,
  type Resolve,
} from "./resolver.ts";
import { forwarded, REPLACED } from "./forwarding.ts";
import { Variants } from "../maps/variants.ts";

/** The ids of the modules that a plugin reads. */
export const MODULE_ID: RegExp = /^[^\0?]*\.([cm]?[jt]sx?|vue|svelte)(\?|$)/;
/** Vite's queries that import a file's text, URL or Worker in place of its exports, such as `./a.ts?raw`. */
const NOT_CODE = /[?&](?:raw|url|worker|sharedworker)\b/;

interface BuildState {
  build: Build;
  host: BundlerResolver;
  variants: Variants;
}

/** What a plugin does to the modules of one bundle, whatever the bundler. */
export class Bundle {
  /** Whether the plugin picks variants in the bundler's resolver. If not, a replaced file re-exports its variant: see `forwarding.ts`. */
  resolvesVariants = false;
  /** Whether every module passes through `transform`. With a persistent cache, or in a rebuild, some do not. */
  seesAll = true;
  /** Whether the bundler reports the same syntax errors as our parser, so that we need not warn of them. */
  sharesParser = false;
  /** Whether the bundler is known to build for production. */
  isProduction: boolean = process.env["NODE_ENV"] === "production";
  #options: PluginOptions;
  #hostMode: Mode = "release";
  #state: BuildState | undefined;
  #externals = new Set<string>();

  constructor(options: PluginOptions) {
    checkOptions(options);
    this.#options = options;
    this.setHostMode(process.env["NODE_ENV"] === "development");
  }

  get mode(): Mode {
    return modeOf(this.#options, this.#hostMode);
  }

  get explains(): boolean {
    return this.mode === "debug" && this.#options.explain !== false;
  }

  get build(): Build {
    return this.#current.build;
  }

  get variants(): Variants {
    return this.#current.variants;
  }

  get #current(): BuildState {
    if (this.#state) return this.#state;
    const variants = new Variants(parse, this.mode, this.#options.tags);
    const host = new BundlerResolver(variants);
    variants.mayHaveCondition = (file) => !!host.read(file)?.includes("@build");
    const build = new Build(this.#options, {
      mode: this.mode,
      inlines: true,
      host,
      load: () => transform,
    });
    return this.#state = { build, host, variants };
  }

  /** Sets the mode that applies where `options.mode` is absent. */
  setHostMode(isDevelopment: boolean): void {
    this.#hostMode = isDevelopment ? "debug" : "release";
    this.invalidate();
  }

  /** Leaves the calls of a debug build as they are written. */
  stopExplaining(): void {
    this.#options = { ...this.#options, explain: false };
    this.invalidate();
  }

  /** Drops the cached exports and folder listings, since a file may have changed. */
  invalidate(): void {
    this.#state = undefined;
  }

  /** Tells a loader's cache of the other files that decide what `file` becomes. */
  declareInputs(file: string, loader: LoaderContext): void {
    const { host, variants } = this.#current;
    const configs = file.includes("node_modules") ? [] : configsFor(file);
    const inputs = [
      ...host.consultedFor(file),
      ...variants.candidatesOf(file),
      ...configs.filter(existsSync),
    ];
    for (const input of inputs) loader.addDependency(input);
    for (const name of variants.namesFor(file)) {
      if (!existsSync(name)) loader.addMissingDependency?.(name);
    }
  }

  /** Records an import that the bundler leaves external. */
  noteExternal(specifier: string): void {
    const name = packageOf(specifier);
    if (name) this.#externals.add(name);
  }

  /** Warns of the names in `also` that nothing imports, and of the packages whose checks a debug bundle could not switch on. */
  warnAtEnd(root: string = process.cwd()): void {
    for (const name of this.seesAll && this.#state?.build.unimported || []) {
      console.warn(
        `falsework: \`also\` names ${name}, but nothing imports it in this bundle`,
      );
    }
    this.seesAll = false;
    const externals = [...this.#externals];
    this.#externals.clear();
    if (this.mode !== "debug") return;
    // A library's build leaves our package external, and so holds no checks.
    const holdsChecks = !externals.some((it) => it.startsWith("@falsework/"));
    if (holdsChecks && this.isProduction && this.#hostMode === "release") {
      console.warn(
        'falsework: this production build holds the debug checks, since the plugin has `mode: "debug"`',
      );
    }
    for (const name of externals) {
      if (name !== "@falsework/assert" && !leadsToCopy(name, root)) continue;
      console.warn(
        `falsework: ${name} is not in this debug bundle, so its checks are off unless you run it with --conditions=debug`,
      );
    }
  }

  /** The new text of a module, whose id may have a query; nothing if it keeps its own. */
  async transform(
    source: string,
    id: string,
    resolve: Resolve,
    warn: (text: string) => void = () => {},
    inputMap?: Input["inputMap"],
  ): Promise<BuiltModule | undefined> {
    if (NOT_CODE.test(id)) return undefined;
    const file = id.replace(/\?.*/, "");
    const { build, host, variants } = this.#current;
    const forwards = !this.resolvesVariants && !id.includes(REPLACED);
    const isForwarder = forwards && variants.fileFor(file) !== file;
    if (!isForwarder && variants.isRuledOut(file)) {
      return { code: /\.c[jt]s$/.test(file) ? "" : "export {};" };
    }
    await host.preResolve(source, file, async (specifier, importer) => {
      const found = await resolve(specifier, importer);
      if (!found) this.noteExternal(specifier);
      return found;
    });
    const code = forwards ? forwarded(source, file, variants, host) : source;
    let output: BuiltModule = { code };
    try {
      if (!isForwarder) output = build.transform(code, file, inputMap);
    } catch (error) {
      if (!isUnreadable(error) || this.mode !== "debug") throw error;
      // The bundler may accept this syntax. If not, it reports the error itself, with a code frame.
      if (!this.sharesParser) {
        warn(`${error.message}. This file's checks are on, but not explained.`);
      }
    }
    for (const warning of output.warnings ?? []) warn(warningText(warning));
    return output.code === source ? undefined : output;
  }

  /** Refuses a build in which another plugin loaded a file that this one would have changed. */
  async checkMissed(file: string, resolve: Resolve): Promise<void> {
    const source = isComponent(file)
      ? tryReadText(file)
      : this.#current.host.read(file);
    if (!source || !await this.transform(source, file, resolve)) return;
    if (isComponent(file)) {
      return console.warn(
        `falsework: the checks in ${
          shown(file)
        } are neither stripped nor explained, since this bundler gives a component to one plugin only. Move them to a module, or build with Vite.`,
      );
    }
    throw new Problem(
      `falsework: another plugin loaded ${
        shown(file)
      } first, so it did not get the ${this.mode} build. List falsework() before that plugin. In tsup, list it under \`plugins\` instead of \`esbuildPlugins\`.`,
    );
  }
}
