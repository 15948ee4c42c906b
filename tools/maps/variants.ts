// File variants and `// @build` lines: which file a build takes, on Deno and in every bundler.

import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { runningPlatform } from "../../src/build/platform.ts";
import type { Mode } from "../project/build_options.ts";
import { isSource, readText, shown } from "../project/files.ts";
import { memoized, sourcesIn } from "../project/folders.ts";
import { Problem } from "../project/problem.ts";
import { onDisk } from "../project/spelling.ts";
import { meetsConditions, type Parse } from "./condition.ts";

/** A file beside `path`. The folder keeps its spelling and its separators, by which a host knows its modules. */
function beside(path: string, name: string): string {
  return path.slice(0, -basename(path).length) + name;
}

/** The files that `path` could replace, each with the tags that its name asks for. */
export function basesOf(path: string): { base: string; needs: string[] }[] {
  const parts = basename(path).split(".");
  const extension = parts.pop();
  return parts.slice(1).map((_, i) => ({
    base: beside(path, [...parts.slice(0, i + 1), extension].join(".")),
    needs: parts.slice(i + 1),
  }));
}

function isLocal(file: string): boolean {
  return !/[/\\]node_modules[/\\]/.test(file);
}

/** The variants of one build. It remembers what each folder holds. */
export class Variants {
  /** A quick test for `@build`. A caller that has already read the file can set it, to save a second read. */
  mayHaveCondition: (file: string) => boolean = () => true;
  #parse: Parse;
  #tags: Set<string>;
  #variantsIn = memoized((folder) =>
    sourcesIn(folder).filter((file) => this.basesOf(file).length).sort()
      .map((file) => basename(file))
  );
  #meetsConditions = memoized((file) =>
    !this.mayHaveCondition(file) ||
    meetsConditions(readText(file) ?? "", this.#tags, shown(file), this.#parse)
  );
  #choiceFor = memoized((file) =>
    isLocal(file) && isSource(file) && existsSync(file)
      ? this.#choose(file)
      : undefined
  );

  constructor(
    parse: Parse,
    mode: Mode,
    tags: string[] = [],
    platform: string[] = runningPlatform(),
  ) {
    this.#parse = parse;
    this.#tags = new Set([mode, ...platform, ...tags]);
  }

  /** The files that `file` replaces, as far as its name tells. */
  basesOf(file: string): string[] {
    return basesOf(file)
      .filter(({ needs }) => needs.every((tag) => this.#tags.has(tag)))
      .map(({ base }) => base);
  }

  /** The files that could replace `file`, and are there. */
  candidatesOf(file: string): string[] {
    return this.#variantsIn(dirname(file))
      .filter((name) => this.basesOf(name).includes(basename(onDisk(file))))
      .map((name) => beside(file, name));
  }

  /** The names, of one or two tags, under which a variant of `file` could appear. */
  namesFor(file: string): string[] {
    const tags = isLocal(file) ? [...this.#tags] : [];
    return tags.flatMap((first) =>
      tags.map((second) => first === second ? first : `${first}.${second}`)
    ).map((suffix) => file.replace(/\.\w+$/, (end) => `.${suffix}${end}`));
  }

  /** The file that `importer` gets when it asks for `file`. */
  fileFor(file: string, importer = ""): string {
    const variant = this.#choiceFor(file)?.variant;
    return !variant || onDisk(variant) === onDisk(importer) ? file : variant;
  }

  /** Whether a `// @build` line makes `file` an empty module. */
  isRuledOut(file: string): boolean {
    return !!this.#choiceFor(file)?.isRuledOut;
  }

  #choose(file: string): { variant: string | undefined; isRuledOut: boolean } {
    const tagCount = (path: string) => basesOf(path).length;
    const [variant, second] = this.candidatesOf(file)
      .filter(this.#meetsConditions)
      .sort((a, b) => tagCount(b) - tagCount(a));
    if (second && tagCount(second) === tagCount(variant!)) {
      throw new Problem(
        `${shown(variant!)}:1 and ${shown(second)}:1 tie as variants of ${
          shown(file)
        }: add one with the tags of both, or a @build line`,
      );
    }
    // A variant whose condition is false is only skipped: it does not become an empty module.
    const isRuledOut = !this.#meetsConditions(file) &&
      (!!variant || !basesOf(file).some(({ base }) => existsSync(base)));
    return { variant, isRuledOut };
  }
}
