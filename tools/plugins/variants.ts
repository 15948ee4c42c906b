// File variants and `// @build` lines, chosen as on Deno, for a host with no import map.

import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { runningPlatform } from "../../src/build/platform.ts";
import type { Resolver } from "../analysis/modules.ts";
import { isSource, shown } from "../project/files.ts";
import { fileUrl } from "../project/import_map.ts";
import type { Mode } from "../project/build_options.ts";
import { sourcesIn } from "../project/folders.ts";
import { basesOf, chooseVariants, EMPTY_MODULE } from "../maps/variants.ts";
import { parse } from "../transform/module.ts";

/** The query by which a variant gets the file that it replaces. */
export const REPLACED = "falsework-replaced";

const IMPORTED = /(?<=\b(?:from|import|require)\s*\(?\s*["'`])[^"'`\n]+/g;

interface Choice {
  variant?: string;
  isRuledOut?: boolean;
}

function isLocal(file: string): boolean {
  return !/[/\\]node_modules[/\\]/.test(file);
}

/** A module that stands for `variant`, from the same folder. */
function forwardTo(variant: string, source: string): string {
  const name = JSON.stringify(`./${basename(variant)}`);
  const { body } = parse(source, shown(variant)).program;
  const isModule = body.some(({ type }) => /^(Export|Import)/.test(type));
  if (!isModule && /\bexports\b/.test(source)) {
    return `module.exports = require(${name});`;
  }
  const hasDefault = body.some((node) =>
    node.type === "ExportDefaultDeclaration" ||
    node.type === "ExportNamedDeclaration" &&
      node.specifiers.some(({ exported }) =>
        ("name" in exported ? exported.name : exported.value) === "default"
      )
  );
  return `// @ts-nocheck\nexport * from ${name};` +
    (hasDefault ? `export { default } from ${name};` : "");
}

/** The variants of one build. It remembers what each folder holds. */
export class Variants {
  #tags: Set<string>;
  #folders = new Map<string, string[]>();
  #choices = new Map<string, Choice>();

  constructor(mode: Mode, tags: string[] = []) {
    this.#tags = new Set([mode, ...runningPlatform(), ...tags]);
  }

  /** The files that `file` replaces, as far as its name tells. */
  basesOf(file: string): string[] {
    return basesOf(file)
      .filter(({ needs }) => needs.every((tag) => this.#tags.has(tag)))
      .map(({ base }) => base);
  }

  /** The files that could replace `file`, and are there. */
  candidatesOf(file: string): string[] {
    const folder = dirname(file);
    if (!this.#folders.has(folder)) {
      this.#folders.set(
        folder,
        sourcesIn(folder).filter((other) => this.basesOf(other).length),
      );
    }
    return this.#folders.get(folder)!.filter((other) =>
      this.basesOf(other).includes(file)
    );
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
    const { variant = file } = this.#choiceFor(file);
    return variant === importer ? file : variant;
  }

  /** Whether a `// @build` line makes `file` an empty module. */
  isRuledOut(file: string): boolean {
    return !!this.#choiceFor(file).isRuledOut;
  }

  /**
   * For a host whose resolver we do not change: a replaced file passes its variant on,
   * and the variant imports it under a query.
   */
  forwarded(source: string, file: string, host: Resolver): string {
    const { variant } = this.#choiceFor(file);
    if (variant) return forwardTo(variant, host.read(variant) ?? "");
    const bases = this.basesOf(file).filter((base) =>
      this.#choiceFor(base).variant === file
    );
    if (!bases.length) return source;
    return source.replace(IMPORTED, (specifier) => {
      const target = host.resolve(specifier, file);
      return target && bases.includes(target)
        ? `./${basename(target)}?${REPLACED}`
        : specifier;
    });
  }

  #choiceFor(file: string): Choice {
    if (!this.#choices.has(file)) {
      this.#choices.set(
        file,
        isLocal(file) && isSource(file) && existsSync(file)
          ? this.#choose(file)
          : {},
      );
    }
    return this.#choices.get(file)!;
  }

  #choose(file: string): Choice {
    const files = new Set([file, ...this.candidatesOf(file)]);
    const [forOthers, forVariant] =
      chooseVariants(files, files, this.#tags)[fileUrl(file)] ?? [];
    return {
      isRuledOut: forVariant === EMPTY_MODULE,
      ...forOthers && forOthers !== EMPTY_MODULE &&
        { variant: fileURLToPath(forOthers) },
    };
  }
}
