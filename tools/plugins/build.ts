import type { Resolver } from "../analysis/modules.ts";
import {
  type Rewritten,
  type SourceModule,
  type Transform,
  Transformer,
} from "../cache/transformer.ts";
import { levelOf, type Mode } from "../project/build_options.ts";
import { shown } from "../project/files.ts";
import { checkOptions, modeOf, type PluginOptions } from "./options.ts";
import { requestedAudit } from "./runners/audit_request.ts";
import { loadAudit, loadRecorder } from "./runners/on_demand/load.ts";
import { setSwitch, type Switches } from "./switches.ts";

/** A module's text in a build. A module that `setSwitch` rewrote has no map. */
export type BuiltModule = Partial<Rewritten> & { code: string };

/** What a plugin's options do to each module, whatever the host. It remembers what modules export. */
export class Build {
  /** A cache key that changes with the mode, the options and the version of this package. */
  readonly cacheKey: string;
  /** The names in `also` that no module has imported so far. */
  readonly unimported: ReadonlySet<string>;
  #switches: Switches;
  #transformer: Transformer | undefined;

  /** `mode` is the host's own. `options.mode` overrides it. */
  constructor(
    options: PluginOptions,
    { mode, inlines, host, load }: {
      mode: Mode;
      inlines: boolean;
      host: Resolver;
      load: () => Transform;
    },
  ) {
    checkOptions(options);
    mode = modeOf(options, mode);
    const { tags = [], channels = [], explain = true } = options;
    const log = levelOf({ mode, log: options.log });
    const audit = mode === "debug" && requestedAudit();
    const also = audit ? audit.also : options.also;
    this.#switches = { mode, log, tags, channels };
    const transformer = new Transformer(
      {
        ...this.#switches,
        also,
        inlines,
        maps: true,
        ...audit && { inlines: false, audits: true, explain },
      },
      host,
      audit ? () => loadAudit().auditing(load(), explain) : load,
    );
    if (explain || audit || mode === "release") this.#transformer = transformer;
    // The recorder's journal tells `falsework audit` that a set-up was active, even if no check runs.
    if (audit) loadRecorder();
    this.unimported = mode === "debug"
      ? new Set()
      : transformer.modules.unimported;
    this.cacheKey = `falsework-${transformer.key}-${explain}`;
  }

  /** A cache key for one module. It also changes with the `assertions` setting, and with the barrels that the module imports from. */
  keyOf(source: string, id: string): string {
    return this.cacheKey +
      this.#transformer?.keyOf({ source, id, filename: id });
  }

  /** The text of the module at the path `id`. */
  transform(
    source: string,
    id: string,
    inputMap?: SourceModule["inputMap"],
    originals?: SourceModule["originals"],
  ): BuiltModule {
    const switched = setSwitch(source, id, this.#switches);
    if (switched !== undefined) return { code: switched };
    const transformer = this.#transformer;
    if (!transformer?.modules.of(id).mayContainCalls(source, id)) {
      return { code: source };
    }
    const filename = shown(id),
      isDependency = /[/\\]node_modules[/\\]/.test(id);
    const { code = source, map, warnings } = transformer.transform({
      source,
      id,
      filename,
      isDependency,
      inputMap,
      originals,
    });
    return { code, warnings, map: map && { ...map, sourcesContent: [source] } };
  }
}
