import { ENTRY_MARK } from "../analysis/mark.ts";
import type { Modules } from "../analysis/modules.ts";
import { shown } from "../files.ts";
import { levelOf } from "../maps/options.ts";
import { explainModule } from "../transform/explain.ts";
import { type Input, modulesOf } from "../transform/module.ts";
import { stripModule } from "../transform/strip.ts";
import type { Transformed } from "../transform/types.ts";
import type { PluginOptions } from "./options.ts";
import { BundlerHost, type Resolve } from "./resolver.ts";

/** What a plugin does to the modules of one bundle, whatever the bundler. */
export class Bundle {
  mode: "debug" | "release" = "release";
  #options: PluginOptions;
  #found: [BundlerHost, Modules] | undefined;
  #hasCalls = false;
  #hasCopy = false;

  constructor(options: PluginOptions) {
    this.#options = options;
  }

  /** Whether a debug bundle has calls, but left the package to be found at run time. */
  get isSwitchedOff(): boolean {
    return this.#hasCalls && !this.#hasCopy;
  }

  /** Forgets what modules export, since a file may have changed. */
  forget(): void {
    this.#found = undefined;
  }

  /** The new text of a module; nothing if it keeps its own. */
  async transform(
    source: string,
    id: string,
    origin: Input["origin"],
    ask: Resolve,
  ): Promise<Pick<Transformed, "code"> & Partial<Transformed> | undefined> {
    const { mode } = this;
    const {
        tags = [],
        channels = [],
        also,
        explain = true,
      } = this.#options,
      log = levelOf({ mode, log: this.#options.log });
    // The package's switches are set in its text, which works for any copy and under any conditions.
    if (source.startsWith(ENTRY_MARK)) {
      this.#hasCopy = true;
      const target = /log\.\w+$/.test(id)
        ? `./src/log/levels/${log}`
        : `./${mode}`;
      return {
        code: source.replace(
          /(?<=^export \* from ")[^"]*/m,
          target + id.slice(-3),
        ),
      };
    }
    if (
      /[/\\]src[/\\]build[/\\]constants\.[jt]s$/.test(id) &&
      source.includes("channels")
    ) {
      return {
        code: `export const build = ${JSON.stringify({ tags, channels })};`,
      };
    }

    if (!this.#found) {
      const host = new BundlerHost();
      this.#found = [host, modulesOf(also, host)];
    }
    const [host, all] = this.#found;
    const modules = mode === "debug" || /[/\\]node_modules[/\\]/.test(id)
      ? all.withoutOthers()
      : all;
    if (!await host.settle(() => modules.mayHoldCalls(source, id), ask)) {
      return undefined;
    }
    const input = { source, id, modules, filename: shown(id), origin };
    if (mode === "release") {
      return host.settle(
        () => stripModule(input, { tags, channels, also, log }),
        ask,
      );
    }
    this.#hasCalls ||= /["']@falsework\/assert(\/log)?["']/.test(source);
    return explain ? host.settle(() => explainModule(input), ask) : undefined;
  }
}
