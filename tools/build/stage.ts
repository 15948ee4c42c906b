import {
  constants,
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "npm:jsonc-parser@^3.3.1";
import { readText, writeWhole } from "../files.ts";
import { fileUrl } from "../maps/import_map.ts";
import type { Plan } from "../maps/plan.ts";
import { CONFIG_NAMES } from "../maps/project.ts";
import { foldersOf } from "../maps/sources.ts";

const SETTINGS = [...CONFIG_NAMES, "tsconfig.json", "jsconfig.json", ".npmrc"];

/** A config whose permissions name the real paths. Deno would resolve them from the copy. */
function anchorPermissions(text: string, folder: string): string {
  const config = text.includes('"permissions"') && parse(text);
  if (!config) return text;
  for (
    const set of [
      config.compile?.permissions,
      ...Object.values(config.permissions ?? {}),
    ]
  ) {
    for (
      const name of ["read", "write", "ffi", "run"].filter((name) =>
        set?.[name]
      )
    ) {
      // A bare name under `run` is a program on the PATH.
      set[name] = JSON.parse(
        JSON.stringify(set[name]),
        (_, value) =>
          typeof value === "string" && (name !== "run" || /[/\\]/.test(value))
            ? resolve(folder, value)
            : value,
      );
    }
  }
  return JSON.stringify(config);
}

/**
 * A temporary copy of some files, each under its own whole path, so that all
 * relative paths between them hold. Sources are changed only here.
 */
export class Stage {
  root: string = realpathSync(mkdtempSync(join(tmpdir(), "falsework")));
  #folders = new Set<string>();

  /** Where the copy of a path is. */
  of(path: string): string {
    return join(this.root, "copy", resolve(path).replace(/^(\w):/, "$1"));
  }

  /** Where the copy of a URL is. One that is not local has none. */
  urlOf(url: string): string {
    return url.startsWith("file:")
      ? fileUrl(this.of(fileURLToPath(url)) + (url.endsWith("/") ? "/" : ""))
      : url;
  }

  /** Writes the copy of a path. */
  write(path: string, text: string): void {
    mkdirSync(dirname(this.of(path)), { recursive: true });
    // A link is replaced, never written through.
    rmSync(this.of(path), { force: true });
    writeWhole(this.of(path), text);
  }

  /** Copies a file or a folder, if there is one. */
  copy(path: string): void {
    if (!existsSync(path)) return;
    mkdirSync(dirname(this.of(path)), { recursive: true });
    this.#copy(resolve(path), []);
  }

  /** Copies the settings that Deno reads for a folder, from it and from those above it. */
  copySettings(folder: string): void {
    for (; !this.#folders.has(folder); folder = dirname(folder)) {
      this.#folders.add(folder);
      for (const name of SETTINGS) this.#copyConfig(join(folder, name));
    }
  }

  /** Copies the settings of a whole project, with its members and links. */
  copyProject({ project, folders }: Plan): void {
    const links = (project.config.links ?? []).map((link) =>
      resolve(project.folder, link)
    ).filter(existsSync);
    for (
      const folder of [
        project.folder,
        ...folders,
        ...links.flatMap((folder) => foldersOf({ folder, config: {} })),
      ]
    ) {
      this.copySettings(folder);
    }
    mkdirSync(this.of(project.folder), { recursive: true });
    for (const path of project.inputs) this.#copyConfig(path);
  }

  /** Copies the `node_modules` of every folder whose settings were copied. */
  copyPackages(): void {
    for (const folder of this.#folders) this.copy(join(folder, "node_modules"));
  }

  [Symbol.dispose](): void {
    rmSync(this.root, { recursive: true, force: true });
  }

  #copyConfig(path: string): void {
    const text = existsSync(this.of(path)) ? undefined : readText(path);
    if (text === undefined) return;
    this.write(
      path,
      anchorPermissions(text, dirname(path)).replace(
        /"(file:\/\/\/[^"]*)"/g,
        (_, url) => `"${this.urlOf(url)}"`,
      ),
    );
    const base = /"extends"\s*:\s*"(\.[^"]*)"/.exec(text)?.[1];
    if (base) {
      this.#copyConfig(
        resolve(
          dirname(path),
          base.replace(/(\.jsonc?)?$/, (end) => end || ".json"),
        ),
      );
    }
  }

  #copy(path: string, above: string[]): void {
    const target = this.of(path),
      isPackage = /[/\\]node_modules[/\\]/.test(path);
    const isThere = !!lstatSync(target, { throwIfNoEntry: false });
    if (isPackage && lstatSync(path).isSymbolicLink()) {
      // Packages find their dependencies through these links.
      if (isThere || !existsSync(path)) return;
      const link = readlinkSync(path);
      symlinkSync(isAbsolute(link) ? this.of(link) : link, target, "junction");
      const real = realpathSync(path);
      if (!existsSync(this.of(real))) this.copy(real);
      return;
    }
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) {
      const real = realpathSync(path);
      if (above.includes(real) || real === this.root) return;
      mkdirSync(target, { recursive: true });
      for (const name of readdirSync(path)) {
        this.#copy(join(path, name), [...above, real]);
      }
    } else if (stats?.isFile() && !isThere) {
      // Installed packages are many, and Deno replaces their files without writing into them.
      try {
        if (isPackage && !/[/\\]\.[^/\\]*$/.test(path)) {
          return linkSync(path, target);
        }
      } catch { /* Another file system. */ }
      copyFileSync(path, target, constants.COPYFILE_FICLONE);
    }
  }
}
