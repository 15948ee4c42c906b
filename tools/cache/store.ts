// The cache folder. A file in it is whole or absent, so runs can share it, and
// whatever is lost from it is made again.

import { Problem } from "../project/problem.ts";

const DEFAULT_MEGABYTES = 256;
/** Holds about how many bytes the folder has, so that it is listed only to be pruned. */
const TALLY = "size";
const MOST_MISSES = 100;
/** Ends the name of a file that names others, and so must not outlive them. */
export const RECORD = ".record";

function lastingFolder(): string | undefined {
  const { env } = Deno, home = env.get("HOME");
  const base = env.get("DENO_DIR") || env.get("XDG_CACHE_HOME") ||
    env.get("LOCALAPPDATA") || home && `${home}/.cache`;
  try {
    if (base) Deno.mkdirSync(`${base}/falsework`, { recursive: true });
    return base && Deno.realPathSync(`${base}/falsework`);
  } catch { /* A read-only home: run without a lasting cache. */ }
  return undefined;
}

function limit(): number {
  const given = Deno.env.get("FALSEWORK_CACHE_MB"),
    megabytes = Number(given || DEFAULT_MEGABYTES);
  if (megabytes >= 0) return megabytes * 1e6;
  throw new Problem(`FALSEWORK_CACHE_MB must be a number, but is "${given}"`);
}

function quietly<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}

/** Replaces a file in one step. */
export function writeInOne(path: string, text: string): true {
  const draft = `${path}.${Deno.pid}.tmp`;
  try {
    Deno.writeTextFileSync(draft, text, { mode: 0o600 });
    Deno.renameSync(draft, path);
    return true;
  } catch (error) {
    quietly(() => Deno.removeSync(draft));
    throw error;
  }
}

/** The cache, as one run uses it. */
export class Store {
  #folder = lastingFolder();
  #spare: string;
  #used = new Set<string>();
  #written = 0;
  #misses = 0;
  #names: Set<string> | undefined;
  /** Whether something went to the spare folder, which does not last. */
  hasSpilled = false;

  /** What the cache cannot take goes to the folder `spare`. */
  constructor(spare: string) {
    this.#spare = spare;
  }

  /** Where a lasting file is, or would be. */
  pathOf(name: string): string {
    return `${this.#folder ?? this.#spare}/${name}`;
  }

  /** A file's text, if it is there. */
  read(name: string): string | undefined {
    this.#used.add(name);
    // A failed read is slow, and a cold build would fail for each module.
    if (this.#misses > MOST_MISSES) {
      this.#names ??= new Set(
        quietly(() =>
          Array.from(Deno.readDirSync(this.pathOf("")), ({ name }) => name)
        ),
      );
      if (!this.#names.has(name)) return undefined;
    }
    const text = quietly(() => Deno.readTextFileSync(this.pathOf(name)));
    if (text === undefined) this.#misses++;
    return text;
  }

  /** Writes a file, and gives its path. */
  write(name: string, text: string): string {
    this.#used.add(name);
    if (
      this.#folder && quietly(() => writeInOne(this.pathOf(name), text))
    ) {
      this.#written += text.length;
      return this.pathOf(name);
    }
    this.hasSpilled = true;
    writeInOne(`${this.#spare}/${name}`, text);
    return `${this.#spare}/${name}`;
  }

  remove(name: string): void {
    quietly(() => {
      const { size } = Deno.statSync(this.pathOf(name));
      Deno.removeSync(this.pathOf(name));
      this.#written -= size;
    });
  }

  /** Keeps the folder within its bound. What this run uses stays, whatever its size. */
  tidy(): void {
    if (!this.#written) return;
    const tally = this.pathOf(TALLY), most = limit();
    const before = quietly(() => Deno.readTextFileSync(tally));
    const size = before?.split("\n").reduce(
      (sum, line) => sum + Number(line),
      this.#written,
    );
    quietly(() => {
      // Appended, so that runs side by side lose none of each other's bytes.
      if (size! <= most) {
        Deno.writeTextFileSync(tally, `${this.#written}\n`, { append: true });
      } else writeInOne(tally, `${this.#prune(most)}\n`);
    });
    this.#written = 0;
  }

  /** Removes the oldest files of a folder that is too full, and gives the size that is left. */
  #prune(most: number): number {
    const files = [...Deno.readDirSync(this.#folder!)].flatMap(({ name }) => {
      const stats = quietly(() => Deno.statSync(this.pathOf(name)));
      return stats?.isFile
        ? { name, size: stats.size, time: Number(stats.mtime) }
        : [];
    }).sort((a, b) => a.time - b.time);
    let size = files.reduce((sum, { size }) => sum + size, 0);
    if (size <= most) return size;
    for (const file of files) {
      if (
        this.#used.has(file.name) ||
        size <= most / 2 && !file.name.endsWith(RECORD)
      ) continue;
      quietly(() => Deno.removeSync(this.pathOf(file.name)));
      size -= file.size;
    }
    return size;
  }
}
