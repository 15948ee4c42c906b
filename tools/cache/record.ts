// What is kept of one program between runs: three parts in one file, so that they always belong together.

import { VERSION } from "../cli/self.ts";
import type { BuildOptions } from "../maps/options.ts";
import { nameFor } from "./stamps.ts";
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
const NEWLINE = 10;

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

/** A record. A warm run reads only its head and its body. */
export class ProgramRecord<Head, Survey> {
  #name: string;
  #store: Store;
  #identity: string;
  #parts: Uint8Array[] = [];

  /** A short name for a program and its build. */
  static idOf(build: BuildOptions): string {
    return nameFor(identityOf(build));
  }

  constructor(store: Store, build: BuildOptions) {
    this.#store = store;
    this.#identity = identityOf(build);
    this.#name = nameFor(this.#identity) + RECORD;
    let rest = store.read(this.#name);
    for (
      let end;
      rest && this.#parts.length < 3 && (end = rest.indexOf(NEWLINE)) >= 0;
      rest = rest.subarray(end + 1)
    ) {
      this.#parts.push(rest.subarray(0, end));
    }
    const [identity, length] = this.#parse<[string, number]>(0) ?? [];
    if (rest && identity === this.#identity && length === rest.length) {
      this.#parts.push(rest);
    } else this.#parts = [];
  }

  get head(): Head | undefined {
    return this.#parse(1);
  }

  get survey(): Survey | undefined {
    return this.#parse(2);
  }

  get body(): Uint8Array {
    return this.#parts[3];
  }

  /** Replaces the record. It is not kept if it would name files that do not last. */
  save(head: Head, survey: Survey, body: string = ""): void {
    const bytes = new TextEncoder().encode(body);
    const lines = [[this.#identity, bytes.length], head, survey].map((part) =>
      JSON.stringify(part)
    );
    this.#parts = [
      ...lines.map((line) => new TextEncoder().encode(line)),
      bytes,
    ];
    if (!this.#store.hasSpilled) {
      this.#store.write(this.#name, [...lines, body].join("\n"));
    }
    this.#store.tidy();
  }

  #parse<T>(index: number): T | undefined {
    try {
      return JSON.parse(new TextDecoder().decode(this.#parts[index]));
    } catch {
      return undefined;
    }
  }
}
