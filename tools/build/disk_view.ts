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
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { Scratch } from "../cache/scratch.ts";
import { nameFor } from "../cache/stamps.ts";
import { SETTINGS } from "../project/config_names.ts";
import { isSource } from "../project/files.ts";
import { readConfig } from "../project/config.ts";
import { fileUrl } from "../project/import_map.ts";
import type { Project } from "../maps/project.ts";
import { entriesIn } from "../project/folders.ts";
import { relocated } from "./staged_config.ts";

/**
 * A view of the whole disk in which some files differ. The folders that lead to
 * them are real, and all else in those is a link. So whatever Deno looks for, by
 * whatever rule, is where it expects it, and sources are changed only here.
 */
export class Stage extends Scratch {
  /** The real folders of the view, by the path of the original, with whether their links are made. */
  #folders = new Map<string, boolean>();
  /** The paths that have something of their own in the view. */
  #placed = new Set<string>();

  constructor({ start, folder, configPath, member }: Project, purpose: string) {
    super(`${purpose}-${nameFor(folder)}`);
    for (const path of [start, folder, Deno.cwd()]) this.enter(path);
    for (const path of [configPath, member?.configPath]) {
      if (path) this.#placeConfig(path);
    }
  }

  /** Where a path is in the view. */
  of(path: string): string {
    return join(this.root, "copy", resolve(path).replace(/^(\w):/, "$1"));
  }

  /** Where a URL is in the view. One that is not local stays. */
  urlOf(url: string): string {
    return url.replace(
      /^file:\/\/\/?(?:(\w):)?/,
      (_, drive = "") => `${fileUrl(this.root)}/copy/${drive}`,
    );
  }

  /** Makes a folder a real one. */
  enter(folder: string): void {
    if (this.#folders.has(folder)) return;
    if (dirname(folder) !== folder) this.enter(dirname(folder));
    this.#clear(folder);
    mkdirSync(this.of(folder), { recursive: true });
    this.#folders.set(folder, false);
    // Deno takes some of these by their real paths, which must be in the view.
    for (const path of SETTINGS.map((name) => join(folder, name))) {
      if (!existsSync(path)) continue;
      if (/deno\.jsonc?$/.test(path)) this.#placeConfig(path);
      else this.copy(path);
    }
  }

  /** Gives a file another text. */
  write(path: string, text: string): void {
    this.enter(dirname(path));
    this.#clear(path);
    writeFileSync(this.of(path), text);
  }

  /** Copies a file or a whole folder, if there is one. What was placed before stays. */
  copy(path: string): void {
    if (!existsSync(path)) return;
    this.enter(dirname(resolve(path)));
    this.#copy(resolve(path), []);
  }

  /** Links all that the real folders lack so far. */
  linkTheRest({ withSources = true } = {}): void {
    for (const [folder, isLinked] of this.#folders) {
      for (const entry of isLinked ? [] : entriesIn(folder)) {
        const path = join(folder, entry.name);
        if (
          this.#placed.has(path) ||
          !withSources && !entry.isDirectory() && isSource(path)
        ) continue;
        this.#placed.add(path);
        this.#link(path);
      }
      this.#folders.set(folder, true);
    }
  }

  /** A link is replaced, never written through. */
  #clear(path: string): void {
    if (this.#placed.has(path)) rmSync(this.of(path), { force: true });
    this.#placed.add(path);
  }

  #link(path: string): void {
    try {
      symlinkSync(
        path,
        this.of(path),
        Deno.build.os === "windows" && statSync(path).isDirectory()
          ? "junction"
          : "file",
      );
    } catch {
      // Windows links a file only with a privilege. What Deno looks for by itself is small.
      try {
        if (statSync(path).size < 1e7) copyFileSync(path, this.of(path));
      } catch { /* Deno could not read it either. */ }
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
    const target = this.of(path), isPlaced = this.#placed.has(path);
    const isPackage = /[/\\]node_modules[/\\]/.test(path);
    if (isPackage && lstatSync(path).isSymbolicLink()) {
      // Packages find their dependencies through these links.
      if (isPlaced || !existsSync(path)) return;
      const link = readlinkSync(path), real = realpathSync(path);
      this.#placed.add(path);
      symlinkSync(isAbsolute(link) ? this.of(link) : link, target, "junction");
      return this.copy(real);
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
    } else if (stats?.isFile() && !isPlaced) {
      this.#placed.add(path);
      // Installed packages are many, and Deno replaces their files without writing into them.
      try {
        if (isPackage && !/[/\\]\.[^/\\]*$/.test(path)) {
          return linkSync(path, target);
        }
      } catch { /* Another file system. */ }
      try {
        copyFileSync(path, target, constants.COPYFILE_FICLONE);
      } catch (error) {
        if ((error as { code?: string }).code !== "EACCES") throw error;
        this.#link(path);
      }
    }
  }
}
