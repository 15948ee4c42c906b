// The cache folder, on Deno, Node and Bun. Files are written atomically, so runs
// can share the folder, and a missing file is made again.

import { host, readQuietly } from "../../src/platform.ts";
import { Problem } from "../project/problem.ts";
import { fs, replaceFile } from "../project/whole_file.ts";

const DEFAULT_MEGABYTES = 256;
/** A file that grows by a byte for each kilobyte written, so that the cache's size is known without listing the folder. */
const TALLY = "kilobytes";
/** The suffix of a `ProgramRecord` file. It refers to other files, so pruning must not leave it without them. */
export const RECORD = ".record";

function variable(name: string): string | undefined {
  return host().Deno ? Deno.env.get(name) : host().process!.env[name];
}

/** What `act` gives; nothing if it fails. */
export function quietly<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}

function cacheFolder(): string | undefined {
  const home = variable("HOME");
  const base = variable("DENO_DIR") || variable("XDG_CACHE_HOME") ||
    variable("LOCALAPPDATA") || home && `${home}/.cache`;
  if (!base) return undefined;
  return /^(\w:)?[/\\]/.test(base)
    ? `${base}/falsework`
    : `${(host().Deno ?? host().process)!.cwd()}/${base}/falsework`;
}

function limitInKilobytes(): number {
  const given = variable("FALSEWORK_CACHE_MB");
  const megabytes = Number(given || DEFAULT_MEGABYTES);
  if (megabytes >= 0) return megabytes * 1000;
  throw new Problem(`FALSEWORK_CACHE_MB must be a number, but is "${given}"`);
}

/** The cache, as one run uses it. */
export class Store {
  #folder: string | undefined;
  #used = new Set<string>();
  #written = 0;
  /** Whether a write has failed. Only a caller that needs the file treats that as an error. */
  hasFailed = false;

  constructor(folder: string | undefined = quietly(cacheFolder)) {
    this.#folder = folder;
  }

  /** Where a file is, or would be. */
  pathOf(name: string): string {
    return `${this.#folder}/${name}`;
  }

  /** A file's text, if it is there. */
  read(name: string): string | undefined {
    this.#used.add(name);
    return this.#folder && readQuietly(this.pathOf(name));
  }

  /** A file's JSON, if it is there and undamaged. */
  readJson<T>(name: string): T | undefined {
    const text = this.read(name);
    return text ? quietly(() => JSON.parse(text)) : undefined;
  }

  /** Writes a file, and gives its path. */
  write(name: string, text: string): string {
    this.#used.add(name);
    try {
      if (!this.#written) fs().mkdirSync(this.#folder!, { recursive: true });
      replaceFile(this.pathOf(name), text, 0o600);
      this.#written += text.length;
    } catch {
      this.hasFailed = true;
    }
    return this.pathOf(name);
  }

  /** The JSON of that name, which is made and kept if it is absent. */
  cached<T>(name: string, make: () => T): T {
    let value = this.readJson<T>(name);
    if (value) return value;
    this.write(name, JSON.stringify(value = make()));
    this.tidy();
    return value;
  }

  remove(name: string): void {
    quietly(() => fs().rmSync(this.pathOf(name)));
  }

  /** Keeps the folder within its size limit. Files that this run used stay, whatever their size. */
  tidy(): void {
    if (!this.#written) return;
    const tally = this.pathOf(TALLY), limit = limitInKilobytes();
    const added = Math.ceil(this.#written / 1000);
    this.#written = 0;
    quietly(() => {
      const before = fs().lstatSync(tally, { throwIfNoEntry: false });
      // Appending keeps concurrent runs from overwriting each other's count.
      if (before?.isFile() && before.size + added <= limit) {
        fs().appendFileSync(tally, ".".repeat(added));
      } else replaceFile(tally, ".".repeat(this.#prune(limit)));
    });
  }

  /** Removes the oldest files of a folder that is nearly full, and gives the kilobytes that are left. */
  #prune(limit: number): number {
    const files = fs().readdirSync(this.#folder!).flatMap((name) => {
      const stats = fs().lstatSync(this.pathOf(name), {
        throwIfNoEntry: false,
      });
      return stats
        ? { name, size: stats.size / 1000, time: stats.mtimeMs }
        : [];
    }).sort((a, b) => a.time - b.time);
    let total = files.reduce((sum, { size }) => sum + size, 0);
    for (const { name, size } of total > limit * 0.75 ? files : []) {
      const isNeedless = total > limit / 2 || name.endsWith(RECORD);
      if (!isNeedless || this.#used.has(name)) continue;
      this.remove(name);
      total -= size;
    }
    // Capped: if the files in use exceed the limit, pruning again at once would free nothing.
    return Math.ceil(Math.min(total, limit * 0.75));
  }
}
