// What is kept of one program between runs: a small head, which names the two large parts that belong to it.

import { VERSION } from "../project/self.ts";
import type { BuildOptions } from "../project/build_options.ts";
import { fileStamp, nameFor } from "./stamps.ts";
import { RECORD, type Store } from "./store.ts";

/** The environment that decides what Deno resolves. */
const VARIABLES = [
  "JSR_URL",
  "NPM_CONFIG_REGISTRY",
  "DENO_CONDITIONS",
  "DENO_COMPAT",
  "DENO_NO_PACKAGE_JSON",
  "DENO_UNSTABLE_SLOPPY_IMPORTS",
];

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

function parsed<T>(text: string | undefined): T | undefined {
  try {
    return JSON.parse(text!);
  } catch {
    return undefined;
  }
}

/** A record. A warm run reads only its head, and copies its body. */
export class ProgramRecord<Head, ProgramState> {
  head: Head | undefined;
  #store: Store;
  #identity: string;
  #id: string;
  /** Starts the names of the large parts. */
  #stem = "";
  #size = 0;

  /** A short name for a program and its build. */
  static idOf(build: BuildOptions): string {
    return nameFor(identityOf(build));
  }

  constructor(store: Store, build: BuildOptions) {
    this.#store = store;
    this.#identity = identityOf(build);
    this.#id = nameFor(this.#identity);
    const kept = parsed<[string, string, number, Head]>(
      store.read(this.#id + RECORD),
    );
    if (kept?.[0] === this.#identity) {
      [, this.#stem, this.#size, this.head] = kept;
    }
  }

  get state(): ProgramState | undefined {
    return parsed(this.#store.read(`${this.#stem}.survey`));
  }

  /** The body; nothing if it is lost or cut short. */
  get body(): string | undefined {
    return this.#isWhole(this.#store.pathOf(`${this.#stem}.body`))
      ? this.#store.read(`${this.#stem}.body`)
      : undefined;
  }

  /** Puts the body at a path, and tells whether it is whole there. That file must not be written to. */
  copyBody(path: string): boolean {
    // Renaming a file to a link of itself does nothing.
    if (
      fileStamp(path) === fileStamp(this.#store.pathOf(`${this.#stem}.body`))
    ) return this.#isWhole(path);
    for (const put of [Deno.linkSync, Deno.copyFileSync]) {
      try {
        put(this.#store.pathOf(`${this.#stem}.body`), `${path}.new`);
        Deno.renameSync(`${path}.new`, path);
        return this.#isWhole(path);
      } catch { /* It is on another file system, or lost. */ }
    }
    return false;
  }

  /** Replaces the record. It is not kept if it would name files that do not last. */
  save(head: Head, survey: ProgramState, body = ""): void {
    const store = this.#store, stem = `${this.#id}-${crypto.randomUUID()}`;
    if (!store.hasSpilled) {
      store.write(`${stem}.survey`, JSON.stringify(survey));
      const { size } = Deno.statSync(store.write(`${stem}.body`, body));
      store.write(
        this.#id + RECORD,
        JSON.stringify([this.#identity, stem, size, head]),
      );
    }
    for (const part of ["survey", "body"]) {
      store.remove(`${this.#stem}.${part}`);
    }
    store.tidy();
  }

  #isWhole(path: string): boolean {
    return Number(fileStamp(path).split(" ")[2]) === this.#size;
  }
}
