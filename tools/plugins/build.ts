import config from "../../deno.json" with { type: "json" };
import { diskHost } from "../analysis/disk.ts";
import type { Host, Modules } from "../analysis/modules.ts";
import { shown } from "../project/files.ts";
import { levelOf, type Mode } from "../project/build_options.ts";
import { explainModule } from "../transform/explain.ts";
import { type Input, modulesOf } from "../transform/module.ts";
import { stripModule } from "../transform/strip.ts";
import type { Transformed } from "../transform/types.ts";
import { checkOptions, modeOf, type PluginOptions } from "./options.ts";
import { setSwitch, type Switches } from "./switches.ts";

/** A module's new text. A switch of the package has no map. */
export type Output = Pick<Transformed, "code"> & Partial<Transformed>;

/** What one build does to each module, whatever the host. It remembers what modules export. */
export class Build {
  readonly mode: Mode;
  /** Differs with the mode, the options and the version of this package. */
  readonly cacheKey: string;
  /** Whether checks are tested in place. Coverage would count each such test as a branch. */
  inlines = true;
  #switches: Switches;
  #also: string[];
  #explains: boolean;
  #modules: Modules;

  /** `mode` is the host's own, over which the option of that name wins. */
  constructor(options: PluginOptions, mode: Mode, host: Host = diskHost()) {
    checkOptions(options);
    const { tags = [], channels = [], also = [], explain = true } = options;
    this.mode = modeOf(options, mode);
    const log = levelOf({ mode: this.mode, log: options.log });
    this.#switches = { mode: this.mode, log, tags, channels };
    this.#also = also;
    this.#explains = explain;
    this.#modules = modulesOf(also, host);
    this.cacheKey = JSON.stringify([config.version, this.#switches, {
      ...options,
      mode: undefined,
    }]);
  }

  /** The new text of the module at the path `id`; nothing if it keeps its own. */
  transform(
    source: string,
    id: string,
    origin?: Input["origin"],
  ): Output | undefined {
    const code = setSwitch(source, id, this.#switches);
    if (code !== undefined) return { code };

    const isDebug = this.mode === "debug";
    if (isDebug && !this.#explains) return undefined;
    const modules = isDebug || /[/\\]node_modules[/\\]/.test(id)
      ? this.#modules.withoutOthers()
      : this.#modules;
    if (!modules.mayHoldCalls(source, id)) return undefined;
    const input = { source, id, modules, filename: shown(id), origin };
    const { tags, channels, log } = this.#switches;
    return isDebug
      ? explainModule(input, { log, channels, inlines: this.inlines })
      : stripModule(input, { tags, channels, log, also: this.#also });
  }
}
