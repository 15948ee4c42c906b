// The modules of a project. Each file uses the `falsework.assertions` of the nearest config above it.

import { dirname, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import {
  type Assertion,
  assertionOf,
  type Setting,
  settingIn,
} from "../project/assertions.ts";
import { shown, tryReadText } from "../project/files.ts";
import { memoized } from "../project/folders.ts";
import { BadSetting } from "../project/problem.ts";
import { Modules, type Reader, type Resolver } from "./modules.ts";

/** The modules of one build. Each config is read at most once. */
export class ProjectModules {
  /** The entries of `also` that no import has matched so far. */
  readonly unimported: Set<string>;
  #reader: Reader;
  #also: Assertion[];
  #modulesWith: (assertions: Assertion[]) => Modules;
  #none: Assertion[] = [];
  #isRelease: boolean;

  /** With `isRelease`, a setting whose assertions are all `always` is ignored, since nothing would be stripped. */
  constructor(
    resolver: Resolver,
    reader: Reader,
    also: readonly string[] = [],
    isRelease: boolean = false,
  ) {
    this.unimported = new Set(also);
    this.#reader = reader;
    this.#isRelease = isRelease;
    this.#also = also.map((entry) => assertionOf(entry, process.cwd()));
    for (const it of this.#also) if (it.names.length) this.#check(it, "--also");
    this.#modulesWith = memoized((assertions) =>
      new Modules(resolver, reader, assertions, this.unimported)
    );
  }

  /** The modules as the file `id` sees them. A dependency may validate its input with assertions, and is left alone. */
  of(id: string, isDependency: boolean = false): Modules {
    return this.#modulesWith(isDependency ? this.#none : this.assertionsOf(id));
  }

  /** The entries of `also`, and those of the setting for the file `id`. */
  assertionsOf(id: string): Assertion[] {
    if (/^(?!file:)\w\w+:|[/\\]node_modules[/\\]/.test(id)) return this.#none;
    return this.#assertionsIn(
      dirname(id.startsWith("file:") ? fileURLToPath(id) : resolve(id)),
    );
  }

  #assertionsIn: (folder: string) => Assertion[] = memoized((folder) => {
    const setting = settingIn(folder);
    if (setting) return this.#withSetting(setting);
    if (dirname(folder) !== folder) return this.#assertionsIn(dirname(folder));
    return this.#also.length ? this.#also : this.#none;
  });

  #withSetting({ path, assertions }: Setting): Assertion[] {
    for (const it of assertions) this.#check(it, shown(path));
    const all = [...this.#also, ...assertions];
    return this.#isRelease && all.every(({ stays }) => stays)
      ? this.#none
      : all;
  }

  #check({ entry, module, isFile, names }: Assertion, where: string): void {
    if (!isFile) return;
    const source = tryReadText(module);
    const lack = source === undefined
      ? `there is no file ${shown(module)}`
      : this.#reader.lackIn(source, module, names.join("."));
    if (lack) throw new BadSetting(`${where}: "${entry}": ${lack}`);
  }
}
