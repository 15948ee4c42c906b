// A load hook may give only JavaScript. Deno transpiles, in a copy of the
// project, so that it finds each file's options by its own rules.

import { join, relative } from "node:path";
import remapping from "npm:@jridgewell/remapping@^2.3.5";
import { readText } from "../project/files.ts";
import { askDeno } from "../maps/deno_command.ts";
import type { BuildOptions } from "../project/build_options.ts";
import type { Plan } from "../maps/plan.ts";
import { fileUrl } from "../project/import_map.ts";
import { folded } from "../project/file_names.ts";
import type { SourceMap, Transformed } from "../transform/types.ts";
import { DiskView } from "./disk_view.ts";

/** JavaScript, with the fields of its source map. */
export type Script = SourceMap & { code: string };

interface Job {
  url: string;
  /** The transform's source map. The rest of its result is large, and is not kept. */
  map: SourceMap;
  done(script: Script): void;
}

/** In characters of the command line. Windows allows 32,000, and a smaller batch needs less memory. */
const LONGEST_BATCH = 12_000;

function scriptOf(
  url: string,
  code: string,
  maps: (string | SourceMap)[],
): Script {
  const { names, mappings } = remapping(maps as string[], () => null, {
    excludeContent: true,
  });
  return {
    version: 3,
    sources: [url],
    names: names as string[],
    mappings: mappings as string,
    code: code.replace(/\/\/# sourceMappingURL=\S*\s*$/, ""),
  };
}

/** Collects modules into batches, and runs `deno transpile` on one batch while the next is collected. */
export class Transpiler {
  #plan: Plan;
  #build: BuildOptions;
  #view: DiskView | undefined;
  /** The batch, by each file's path from the folder in which Deno runs. */
  #batch = new Map<string, Job>();
  /** The paths without their extensions, which must differ within a batch, by more than their case. */
  #stems = new Set<string>();
  #length = 0;
  #batches = 0;
  #running: Promise<void> = Promise.resolve();

  constructor(plan: Plan, build: BuildOptions) {
    this.#plan = plan;
    this.#build = build;
  }

  /** Adds a module. `done` is called before `finish` ends. */
  add(
    url: string,
    result: Pick<Transformed, "code" | "map">,
    done: Job["done"],
  ): void {
    const { graph, project: { start, folder } } = this.#plan;
    const { local, extension } = graph.modules[url]!;
    if (/\.[cm]?js$/.test(extension!)) {
      return done(scriptOf(url, result.code, [result.map]));
    }
    const isLocal = url.startsWith("file:") && local!.endsWith(extension!);
    const path = isLocal ? local! : join(
      folder,
      `falsework${this.#batches}-${this.#batch.size}${extension}`,
    );
    const view = this.#madeView;
    const name = `./${relative(view.of(start), view.of(path))}`;
    const stem = folded(name.slice(0, -extension!.length));
    if (this.#stems.has(stem) || this.#length + name.length > LONGEST_BATCH) {
      this.#send();
    }
    view.write(path, result.code.replace(/^\ufeff/, ""));
    this.#batch.set(name, { url, map: result.map, done });
    this.#stems.add(stem);
    this.#length += name.length + 3;
  }

  /** Waits for every module. */
  finish(): Promise<void> {
    this.#send();
    return this.#running;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#running.catch(() => {});
    this.#view?.[Symbol.dispose]();
  }

  get #madeView(): DiskView {
    return this.#view ??= new DiskView(this.#plan.project, "transpile");
  }

  /** Has Deno start on the modules so far. */
  #send(): void {
    if (!this.#batch.size) return;
    const view = this.#madeView, batch = this.#batch, { config } = this.#build;
    const { start } = this.#plan.project,
      cwd = view.of(start),
      imports = join(view.root, "map.json");
    // As deep as the working folder, so that a file outside it has a place too.
    const outdir = join(
      view.root,
      `out${this.#batches++}`,
      relative(view.root, cwd),
    );
    [this.#batch, this.#stems, this.#length] = [new Map(), new Set(), 0];
    view.linkTheRest({ withSources: false });
    if (this.#batches === 1) Deno.writeTextFileSync(imports, "{}");
    const flags = [
      "--no-lock",
      "--source-map=separate",
      `--import-map=${imports}`,
      `--outdir=${outdir}`,
      ...config === undefined
        ? []
        : [config ? `--config=${view.of(config)}` : "--no-config"],
    ];
    const ask = () =>
      askDeno(["transpile", ...flags, ...batch.keys()], { cwd });
    this.#running = (this.#batches === 1 ? ask() : this.#running.then(ask))
      .then(() => {
        for (const [name, { url, map, done }] of batch) {
          const output = join(
            outdir,
            name.replace(/\.([cm]?)[jt]sx?$/, ".$1js"),
          );
          // Under `react-jsxdev`, each element names the file that Deno read.
          const code = readText(output)!.replaceAll(
            JSON.stringify(fileUrl(join(cwd, name))),
            () => JSON.stringify(url),
          );
          done(scriptOf(url, code, [readText(`${output}.map`)!, map]));
        }
      });
    // Avoids an unhandled rejection: `finish` reports the failure.
    this.#running.catch(() => {});
  }
}
