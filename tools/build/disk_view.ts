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
import { nameFor } from "../cache/stamps.ts";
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

/**
 * A view of the whole disk in which some files differ. The folders that lead to
 * them are real, and all else in those is a link. So whatever Deno looks for, by
 * whatever rule, is where it expects it, and sources are changed only here.
 *
 * Nothing is written through a link, whichever names the disk takes for equal:
 * - `enter` asks the disk what stands at each folder of a path, and replaces a link.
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
    super(`${purpose}-${nameFor(folder)}`);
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

  /** Makes a folder a real one. */
  enter(folder: string): void {
    if (this.#folders.has(folder)) return;
    const isTop = dirname(folder) === folder;
    if (!isTop) this.enter(dirname(folder));
    if (!this.#makeRoom(folder)) {
      mkdirSync(this.of(folder), { recursive: isTop });
    }
    this.#folders.set(folder, false);
    // Deno takes some of these by their real paths, which must be in the view.
    for (const path of SETTINGS.map((name) => join(folder, name))) {
      if (!existsSync(path)) continue;
      if (/deno\.jsonc?$/.test(path)) this.#placeConfig(path);
      else this.copy(path);
      if (path.endsWith("config.json")) this.need(withBases(path));
    }
  }

  /** Gives a file another text. */
  write(path: string, text: string): void {
    this.enter(dirname(path));
    const target = this.of(path);
    if (this.#makeRoom(path)) {
      // Deno may be reading this text, for another spelling of the path.
      if (readText(target) === text) return;
      Deno.removeSync(target);
    }
    writeFileSync(target, text, { flag: "wx" });
  }

  /** Copies a file or a whole folder, if there is one. What was written or copied before stays. */
  copy(path: string): void {
    if (!existsSync(path)) return;
    this.enter(dirname(resolve(path)));
    this.#copy(resolve(path), []);
  }

  /** Notes files that Deno will look for, so that they are copied if no link leads to them. */
  need(paths: string[]): void {
    for (const path of paths) this.#needed.add(path);
  }

  /** Links all that the real folders lack so far. Windows links a file only in Developer Mode. */
  linkTheRest({ withSources = true } = {}): void {
    for (const [folder, isLinked] of this.#folders) {
      for (const entry of isLinked ? [] : entriesIn(folder)) {
        const path = join(folder, entry.name);
        if (
          this.#placed.get(folded(path))?.includes(path) ||
          !withSources && !entry.isDirectory() && isSource(path)
        ) continue;
        this.#link(path, path);
      }
      this.#folders.set(folder, true);
    }
    for (const path of this.#needed) {
      const isLost = existsSync(path) && !existsSync(this.of(path));
      if (isLost && statSync(path).isFile()) this.copy(path);
    }
    this.#needed.clear();
  }

  /** Removes a link from the place of `path`, and tells whether a real file or folder is there. */
  #makeRoom(path: string): boolean {
    const key = folded(path), namesakes = this.#placed.get(key) ?? [];
    const found = lstatSync(this.of(path), { throwIfNoEntry: false });
    if (!namesakes.includes(path)) {
      this.#placed.set(key, [...namesakes, path]);
      const other = found && !found.isSymbolicLink() &&
        namesakes.find((other) => realPath(other) !== realPath(path));
      if (other) {
        throw new Problem(
          `${shown(other)} and ${shown(path)} would be one file in ${
            dirname(this.root)
          }. Rename one, or set TMPDIR to a folder on the project's disk`,
        );
      }
    }
    if (!found?.isSymbolicLink()) return !!found;
    Deno.removeSync(this.of(path));
    return false;
  }

  /** Tells whether a link could be made. `target` is absolute, since a junction resolves from the working folder. */
  #link(path: string, target: string): boolean {
    try {
      const isJunction = Deno.build.os === "windows" &&
        statSync(path).isDirectory();
      symlinkSync(target, this.of(path), isJunction ? "junction" : "file");
      return true;
    } catch {
      return false;
    }
  }

  #placeConfig(path: string): void {
    let config;
    try {
      config = readConfig(path)!;
    } catch {
      // It is Deno's to report, if it reads it at all.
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
      if (!existsSync(path) || this.#makeRoom(path)) return;
      const target = resolve(dirname(path), readlinkSync(path));
      if (this.#link(path, this.of(target))) {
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
    } else if (stats?.isFile() && !this.#makeRoom(path)) {
      // Installed packages are many, and Deno replaces their files without writing into them.
      try {
        if (isPackage && !/[/\\]\.[^/\\]*$/.test(path)) {
          return linkSync(path, this.of(path));
        }
      } catch { /* Another file system. */ }
      try {
        copyFileSync(path, this.of(path), COPYFILE_EXCL | COPYFILE_FICLONE);
      } catch (error) {
        if ((error as { code?: string }).code !== "EACCES") throw error;
        this.#link(path, path);
      }
    }
  }
}
