import {
  constants,
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { Scratch } from "../cache/scratch.ts";
import { shortHash } from "../cache/stamps.ts";
import { quietly } from "../cache/store.ts";
import { folded, SETTINGS, withCapitalDrive } from "../project/file_names.ts";
import { isSource, readText, shown } from "../project/files.ts";
import { readConfig } from "../project/config.ts";
import { fileUrl } from "../project/import_map.ts";
import type { Project } from "../maps/project.ts";
import { entriesIn } from "../project/folders.ts";
import { Problem } from "../project/problem.ts";
import { withBases } from "../project/settings.ts";
import { realPath } from "../project/spelling.ts";
import { filesNamedBy, relocated } from "./staged_config.ts";

const { COPYFILE_EXCL, COPYFILE_FICLONE } = constants;

/** Links `at` to `target`, the view's path for `original`. `target` is absolute, since a junction resolves from the working folder. */
function link(target: string, at: string, original: string): void {
  const isJunction = Deno.build.os === "windows" &&
    statSync(original).isDirectory();
  symlinkSync(target, at, isJunction ? "junction" : "file");
}

function copyFile(path: string, at: string, isPackage: boolean): void {
  // Hard links are faster, and safe in `node_modules`: Deno replaces files there, and never writes into them.
  try {
    if (isPackage && !/[/\\]\.[^/\\]*$/.test(path)) return linkSync(path, at);
  } catch { /* Another file system. */ }
  try {
    copyFileSync(path, at, COPYFILE_EXCL | COPYFILE_FICLONE);
  } catch (error) {
    if ((error as { code?: string }).code !== "EACCES") throw error;
    link(path, at, path);
  }
}

/**
 * A temporary mirror of the whole disk in which some files differ. The folders that lead to
 * those files are real, and their other entries are symlinks to the originals. So Deno finds
 * configs, locks and includes by its own rules, and the user's sources are never changed.
 *
 * Nothing is written through a link, even on a disk that ignores case:
 * - `enter` checks each folder of a path on disk, and replaces a link with a real folder.
 * - Every file and link is made in such a folder, by a call that fails if the name is taken.
 * - Only a single file or link is ever removed, so a real folder stays one.
 */
export class DiskView extends Scratch {
  /** The real folders of the view, by the path of the original, with whether their links are made. */
  #folders = new Map<string, boolean>();
  /** The originals that have a file or a folder of their own in the view, by their folded path. */
  #placed = new Map<string, string[]>();
  #needed = new Set<string>();

  constructor({ start, folder, configPath, member }: Project, purpose: string) {
    super(`${purpose}-${shortHash(folder)}`);
    for (const path of [start, folder, Deno.cwd()]) this.enter(path);
    for (const path of [configPath, member?.configPath]) {
      if (path) this.#placeConfig(path);
    }
  }

  /** Where a path is in the view. */
  of(path: string): string {
    const whole = withCapitalDrive(resolve(path));
    return join(this.root, "copy", whole.replace(/^(\w):/, "$1"));
  }

  /** Where a URL is in the view. One that is not local stays. */
  urlOf(url: string): string {
    return url.replace(
      /^file:\/\/\/?(?:(\w):)?/,
      (_, drive = "") => `${fileUrl(this.root)}/copy/${drive.toUpperCase()}`,
    );
  }

  /** Makes a folder and its ancestors real folders in the view, with copies of their configs. */
  enter(folder: string): void {
    if (this.#folders.has(folder)) return;
    const isTop = dirname(folder) === folder;
    if (!isTop) this.enter(dirname(folder));
    this.#place(folder, (at) => mkdirSync(at, { recursive: isTop }));
    this.#folders.set(folder, false);
    // Deno resolves some configs to their real paths, so a link would lead it out of the view.
    for (const path of SETTINGS.map((name) => join(folder, name))) {
      if (!existsSync(path)) continue;
      if (/deno\.jsonc?$/.test(path)) this.#placeConfig(path);
      else this.copy(path);
      if (path.endsWith("config.json")) this.need(withBases(path));
    }
  }

  /** Replaces the text of a file in the view. */
  write(path: string, text: string): void {
    this.enter(dirname(path));
    const create = (at: string) => writeFileSync(at, text, { flag: "wx" });
    // If the text is there already, under another spelling of the path, Deno may be reading it.
    if (this.#place(path, create) || readText(this.of(path)) === text) return;
    Deno.removeSync(this.of(path));
    create(this.of(path));
  }

  /** Copies a file or a whole folder, if there is one. What was written or copied before stays. */
  copy(path: string): void {
    const isDone = this.#isPlaced(path) && !this.#folders.has(path);
    if (isDone || !existsSync(path)) return;
    this.enter(dirname(resolve(path)));
    this.#copy(resolve(path), []);
  }

  /** Notes files that Deno will look for, so that they are copied if no link leads to them. */
  need(paths: string[]): void {
    for (const path of paths) this.#needed.add(path);
  }

  /** Links each entry that the real folders still lack to its original. Windows links a file only in Developer Mode. */
  linkTheRest({ withSources = true } = {}): void {
    for (const [folder, isLinked] of this.#folders) {
      for (const entry of isLinked ? [] : entriesIn(folder)) {
        const path = join(folder, entry.name);
        if (
          this.#isPlaced(path) ||
          !withSources && !entry.isDirectory() && isSource(path)
        ) continue;
        quietly(() => link(path, this.of(path), path));
      }
      this.#folders.set(folder, true);
    }
    for (const path of this.#needed) {
      const isLost = existsSync(path) && !existsSync(this.of(path));
      if (isLost && statSync(path).isFile()) this.copy(path);
    }
    this.#needed.clear();
  }

  #isPlaced(path: string): boolean {
    return !!this.#placed.get(folded(path))?.includes(path);
  }

  /** Calls `create` on the view's path for `path`, and replaces a link there. False if a real file or folder is there already. */
  #place(path: string, create: (at: string) => void): boolean {
    const at = this.of(path), key = folded(path);
    const spellings = this.#placed.get(key) ?? [];
    const isNew = !spellings.includes(path);
    if (isNew) this.#placed.set(key, [...spellings, path]);
    try {
      create(at);
      return true;
    } catch (error) {
      // Deno's `copyFileSync` gives no code.
      const { code = "EEXIST" } = error as { code?: string };
      if (code !== "EEXIST") throw error;
    }
    if (lstatSync(at).isSymbolicLink()) {
      Deno.removeSync(at);
      create(at);
      return true;
    }
    const other = isNew &&
      spellings.find((it) => realPath(it) !== realPath(path));
    if (!other) return false;
    throw new Problem(
      `${shown(other)} and ${shown(path)} would be one file in ${
        dirname(this.root)
      }. Rename one, or set TMPDIR to a folder on the project's disk`,
    );
  }

  #placeConfig(path: string): void {
    let config;
    try {
      config = readConfig(path)!;
    } catch {
      // Deno reports the broken config itself, if it reads it at all.
      return this.copy(path);
    }
    this.need(filesNamedBy(config, dirname(path)));
    const moved = relocated(config, dirname(path), {
      url: (url) => this.urlOf(url),
      path: (path) => {
        const stats = statSync(path, { throwIfNoEntry: false });
        if (stats) {
          this.enter(stats.isDirectory() ? resolve(path) : dirname(path));
        }
        return this.of(path) + (path.endsWith("/") ? "/" : "");
      },
    });
    const text = JSON.stringify(moved);
    if (text === JSON.stringify(config)) this.copy(path);
    else this.write(path, text);
  }

  #copy(path: string, above: string[]): void {
    const isPackage = /[/\\]node_modules[/\\]/.test(path);
    if (isPackage && lstatSync(path).isSymbolicLink()) {
      // Packages find their dependencies through these links.
      if (this.#isPlaced(path) || !existsSync(path)) return;
      const target = this.of(resolve(dirname(path), readlinkSync(path)));
      if (quietly(() => this.#place(path, (at) => link(target, at, path)))) {
        return this.copy(realpathSync(path));
      }
    }
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) {
      const real = realpathSync(path);
      if (
        above.includes(real) || real === this.root || this.#folders.get(path)
      ) return;
      this.enter(path);
      this.#folders.set(path, true);
      for (const name of readdirSync(path)) {
        this.#copy(join(path, name), [...above, real]);
      }
    } else if (stats?.isFile()) {
      this.#place(path, (at) => copyFile(path, at, isPackage));
    }
  }
}
