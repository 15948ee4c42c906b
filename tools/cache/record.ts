// What is kept of one program between runs.

import type { BuildOptions } from "../project/build_options.ts";
import { VERSION } from "../project/self.ts";
import { shortHash } from "./stamps.ts";
import { quietly, RECORD, type Store } from "./store.ts";

/** The environment that decides what Deno resolves. */
const VARIABLES = [
  "JSR_URL",
  "NPM_CONFIG_REGISTRY",
  "DENO_CONDITIONS",
  "DENO_COMPAT",
  "DENO_NO_PACKAGE_JSON",
  "DENO_UNSTABLE_SLOPPY_IMPORTS",
];
/** A run reads its files some time after it starts, so those of the last few saves are kept. */
const KEPT_SAVES = 8;

function identityOf(build: BuildOptions): string {
  const environment = VARIABLES.map((name) => Deno.env.get(name));
  return JSON.stringify([
    VERSION,
    import.meta.url,
    Deno.version.deno,
    Deno.cwd(),
    environment,
    build,
  ]);
}

/** A short name for a program and its build. */
export function recordName(build: BuildOptions): string {
  return shortHash(identityOf(build));
}

/** A program's entry in the cache: the `result` of preparing it, and the `state` from which the next preparation starts. */
export class ProgramRecord<Result, State> {
  result: Result | undefined;
  /** Left unparsed, since a warm run does not need it. */
  #state = "null";
  /** The names of the files that belong to each save, the newest first. */
  #files: string[][] = [];
  #store: Store;
  #identity: string;

  constructor(store: Store, build: BuildOptions) {
    this.#store = store;
    this.#identity = identityOf(build);
    try {
      const [state, rest] = store.read(this.#name)!.split("\n");
      const [identity, result, files] = JSON.parse(rest!);
      if (identity !== this.#identity) return;
      [this.result, this.#state, this.#files] = [result, state!, files];
    } catch { /* It is absent or damaged. */ }
  }

  get state(): State | undefined {
    return quietly(() => JSON.parse(this.#state));
  }

  get #name(): string {
    return shortHash(this.#identity) + RECORD;
  }

  /** Replaces the record, which then owns these `files` of the cache. Nothing is saved if an earlier write failed. */
  save(result: Result, state: State, files: string[] = []): void {
    const store = this.#store;
    if (store.hasFailed) return store.tidy();
    const saves = [files, ...this.#files.filter(([a]) => a !== files[0])];
    for (const name of saves.splice(KEPT_SAVES).flat()) store.remove(name);
    const rest = JSON.stringify([this.#identity, result, saves]);
    store.write(this.#name, `${JSON.stringify(state)}\n${rest}`);
    store.tidy();
  }
}
