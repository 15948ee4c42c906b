// The transform behind a cache that is keyed by content. Nothing here imports the
// parser: the host passes a `load` function, which is called only on a cache miss.

import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import config from "../../deno.json" with { type: "json" };
import { sourcesIn } from "../project/folders.ts";
import { jsxNamesFor } from "../project/settings.ts";
import {
  type Modules,
  type Reader,
  type Resolver,
  specifiersIn,
} from "../analysis/modules.ts";
import type { Origin } from "../analysis/origins.ts";
import { ProjectModules } from "../analysis/project_modules.ts";
import type { Input } from "../transform/module.ts";
import type * as transform from "../transform/transform.ts";
import type { SourceMap, Warning } from "../transform/types.ts";
import { Store } from "./store.ts";

const TOOL_FOLDERS =
  "analysis audit build cache cli hook maps project run transform".split(" ");

/** The exports of `transform/transform.ts`, which loads the parser. */
export type Transform = typeof transform;

/** A module, as a host hands it over. */
export type SourceModule = Omit<Input, "modules">;

/** The result of transforming a module. */
export interface Rewritten {
  /** Absent if the text is unchanged. */
  code?: string;
  /** From `code` to the module's id, if the host asked for maps. */
  map?: SourceMap | undefined;
  removed: number;
  warnings: Warning[];
}

/** A strong, short hash of some JSON. */
export function keyFor(...parts: unknown[]): string {
  const hash = createHash("sha256").update(JSON.stringify(parts));
  return hash.digest("hex").slice(0, 32);
}

/** This tool's own sources, if they are on disk. In a clone, they can change under one version. */
export function toolFiles(): string[] {
  if (!import.meta.url.startsWith("file:")) return [];
  return TOOL_FOLDERS.flatMap((name) =>
    sourcesIn(fileURLToPath(new URL(`../${name}`, import.meta.url))).sort()
  );
}

let knownToolKey: string | undefined;

/** A hash that differs with each version of this tool. */
export function toolKey(): string {
  return knownToolKey ??= keyFor(
    config.version,
    toolFiles().map((path) => statSync(path).mtimeMs),
  );
}

/** Transforms the modules of one build. It remembers what they export, so a host makes a new one after an edit. */
export class Transformer {
  /** Differs with the options and the version of this package. */
  readonly key: string;
  readonly modules: ProjectModules;
  #options: transform.TransformOptions & { maps: boolean };
  #load: () => Transform;
  #store: Store;

  constructor(
    options: transform.TransformOptions & { maps: boolean },
    host: Resolver,
    load: () => Transform,
    store: Store = new Store(),
  ) {
    this.key = keyFor(toolKey(), options);
    this.#options = options;
    this.#load = load;
    this.#store = store;
    const reader = { readExports: this.#readExports, lackIn: this.#lackIn };
    this.modules = new ProjectModules(
      host,
      reader,
      options.also,
      options.mode === "release",
    );
  }

  /** What a module becomes, from the cache if it is there. */
  transform(module: SourceModule): Rewritten {
    const key = this.keyOf(module);
    if (!key) return { removed: 0, warnings: [] };
    return this.#store.cached(key, () => this.run(module));
  }

  /** A hash of all that a module's new text depends on; nothing if it can hold no call of ours. */
  keyOf(module: SourceModule): string | undefined {
    const { source, id, filename, inputMap, originals } = module;
    const modules = this.#modulesFor(module);
    if (!modules.mayContainCalls(source, id)) return undefined;
    const imports = specifiersIn(source).map((name) => modules.find(name, id));
    // An explained call holds its position in the original source, and stripping keeps the imports that JSX uses.
    const context = this.#options.mode === "debug"
      ? [inputMap?.().mappings, originals?.()]
      : [
        /<\/|\/>/.test(source) && jsxNamesFor(id),
        specifiersIn(source).map((name) => modules.unmarkedFor(name, id)),
      ];
    return keyFor(
      this.key,
      id,
      filename,
      source,
      imports,
      modules.unimportedIn(source, id),
      modules.isBundled,
      context,
      module.isDependency,
    );
  }

  /** Transforms a module afresh, for a host that caches something made from the result. */
  run(module: SourceModule, evenIfSame = false): Rewritten {
    const input = { ...module, modules: this.#modulesFor(module) };
    const result = this.#load().transformModule(input, this.#options);
    const { code, removed = 0, warnings } = result;
    if (code === module.source && !evenIfSame) return { removed, warnings };
    if (!this.#options.maps) return { code, removed, warnings };
    const { version, names, mappings } = result.map;
    const map = { version, names, mappings, sources: [module.id] };
    return { code, map, removed, warnings };
  }

  #modulesFor({ id, isDependency }: SourceModule): Modules {
    return this.modules.of(id, isDependency);
  }

  #lackIn: Reader["lackIn"] = (...args) =>
    this.#store.cached(
      `${keyFor(toolKey(), args)}.lack`,
      () => ({ lack: this.#load().reader.lackIn(...args) }),
    ).lack;

  /** Reads a module's re-exports through the cache. Importers need only their `key`, so the parser loads only when a member is read. */
  #readExports: Reader["readExports"] = (source, id, find) => {
    // Resolved once: within an import cycle, a later call of `find` may give another answer.
    const imports = new Map(
      specifiersIn(source).map((name) => [name, find(name)]),
    );
    let full: Origin | undefined;
    const read = () =>
      full ??= this.#load().reader.readExports(
        source,
        id,
        (name) => imports.has(name) ? imports.get(name) : find(name),
      );
    const { origin } = this.#store.cached(
      `${keyFor(toolKey(), id, source, [...imports])}.exports`,
      () => ({ origin: read() }),
    );
    if (origin?.is === "foreign" && origin.members) return read();
    if (origin?.is !== "module") return origin;
    return { ...origin, get: (name) => (read() as typeof origin).get(name) };
  };
}
