// Scripts on disk: the ones that were named, and each chunk or Worker that they name in turn.

import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, extname, resolve } from "node:path";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { isComponent } from "../analysis/component.ts";
import { diskResolver } from "../analysis/disk.ts";
import { unrelatedPackages } from "../project/dependents.ts";
import { TIER_MARK } from "../project/mark.ts";
import type { Modules, Resolver } from "../analysis/modules.ts";
import { ENTRIES, isDebugFunction, memberOrigin } from "../analysis/origins.ts";
import { decode, isSource, shown } from "../project/files.ts";
import { modulesOf } from "../transform/module.ts";
import { bundledIn } from "./bundled.ts";
import { type Finding, found, unsure } from "./findings.ts";
import type { Link } from "./links.ts";
import { CHANNELS_MARK, markedIn } from "./marks.ts";
import { debugTierIn, orUnreadable, strippableIn, usesIn } from "./module.ts";
import { type ModuleSet, Reach, type Target } from "./reachability.ts";

const UNPACKERS: Record<
  string,
  ((bytes: Uint8Array) => Uint8Array) | undefined
> = {
  ".gz": gunzipSync,
  ".br": brotliDecompressSync,
};

/** A file's name without the ending of its compression. */
export function plainName(path: string): string {
  return UNPACKERS[extname(path)] ? path.slice(0, -extname(path).length) : path;
}

/** Whether a file is markup whose `<script>` elements run. */
export function isPage(path: string): boolean {
  return /\.(html?|vue|svelte)$/.test(plainName(path));
}

/** The inline scripts of a page, each in its own place, with blanks around it. */
function scriptsOf(page: string): string[] {
  return [
    ...page.matchAll(
      /(<script\b((?:"[^"]*"|'[^']*'|[^>"'])*)>)([^]*?)<\/script/gi,
    ),
  ]
    .filter(([, , attributes = "", code = ""]) =>
      code.trim() &&
      !/\btype\s*=\s*(?!["']?(module|\w+\/(x-)?(java|ecma)script))\S/i.test(
        attributes,
      )
    )
    .map(({ index, 1: tag, 3: code }) =>
      page.slice(0, index + tag!.length).replace(/[^\n]/g, " ") + code
    );
}

const isRelative = (specifier: string): boolean => /^\.\.?\//.test(specifier);

class Scripts implements ModuleSet {
  #resolver: Resolver = diskResolver();
  #isUnrelated = unrelatedPackages();
  #marked = new Map<string, boolean>();
  #modules: Modules;
  #also: string[];
  #reach = new Reach(this);
  #isWhole: boolean;
  /** The scripts to verify. It grows as they name others. */
  #waiting: Set<string>;
  /** The text and name of each script. A page has several. */
  #texts = new Map<string, { source: string; filename: string }>();

  constructor(paths: string[], also: string[], isWhole: boolean) {
    this.#modules = modulesOf(also, this.#resolver);
    this.#also = also;
    this.#isWhole = isWhole;
    this.#waiting = new Set(paths.map((path) => realpathSync(path)));
  }

  read(id: string): string {
    return this.#texts.get(id)?.source ?? decode(readFileSync(id));
  }

  nameOf(id: string): string {
    return this.#texts.get(id)?.filename ?? shown(id);
  }

  targetOf(specifier: string, importer: string): Target {
    const entry = this.#modules.withoutOthers().find(specifier, importer);
    if (entry && [...ENTRIES.values()].includes(entry)) return { entry };
    if (isBuiltin(specifier) || /^bun(:|$)/.test(specifier)) return "foreign";
    const id = this.#resolver.resolve(specifier, importer);
    if (id === undefined || !existsSync(id)) return "unknown";
    if (!isSource(id)) return "foreign";
    return this.#isUnrelated(id) && !this.#isMarked(id) ? "foreign" : { id };
  }

  /** A renamed fork does not say in its package.json that it is ours. */
  #isMarked(id: string): boolean {
    if (!this.#marked.has(id)) {
      this.#marked.set(id, markedIn(this.read(id)).length > 0);
    }
    return this.#marked.get(id)!;
  }

  /** A computed import in a folder loads one of its chunks, and each of those is read anyway. */
  isSuspect({ specifier, names }: Link): boolean {
    return specifier !== undefined || !this.#isWhole ||
      names.some((name) =>
        isDebugFunction(memberOrigin(ENTRIES.get("mod")!, name))
      );
  }

  findings(): Finding[] {
    const findings: Finding[] = [];
    for (const path of this.#waiting) {
      findings.push(...orUnreadable(shown(path), () => this.#inFile(path)));
    }
    const hasChannels = [...this.#texts.values()].some(({ source }) =>
      source.includes(CHANNELS_MARK)
    );
    for (const [id, text] of this.#texts) {
      const input = { ...text, id, modules: this.#modules };
      findings.push(
        ...orUnreadable(text.filename, () => bundledIn(input, hasChannels)),
      );
    }
    return findings;
  }

  #inFile(path: string): Finding[] {
    const bytes = readFileSync(path), unpack = UNPACKERS[extname(path)];
    const text = decode(unpack ? unpack(bytes) : bytes), filename = shown(path);
    const tier = debugTierIn(text, filename);
    if (tier.length) return tier;
    return (isPage(path) && !isComponent(path) ? scriptsOf(text) : [text])
      .flatMap(
        (source, index) => {
          const id = index ? `${path}.${index}` : path;
          this.#texts.set(id, { source, filename });
          const input = { source, filename, id, modules: this.#modules };
          const others = this.#addNamed(id),
            strippable = strippableIn(input, { also: this.#also });
          return [
            ...strippable.length ? strippable : usesIn(input, this.#reach),
            ...others,
          ];
        },
      );
  }

  #isDebugBuild(specifier: string, importer: string): boolean {
    const id = this.#resolver.resolve(specifier, importer) ?? specifier;
    return this.#resolver.read(id)?.includes(TIER_MARK) ??
      /falsework.*\/debug(\.[jt]s)?$/.test(id);
  }

  /** Takes in the files that a script names, and gives the findings of its links to others. */
  #addNamed(id: string): Finding[] {
    const { specifiers, assets, exports } = this.#reach.linksAt(id),
      filename = this.nameOf(id);
    const findings = [...exports.values()].flatMap((link) =>
      link?.marked
        ? found(`${filename}: it gives ${link.marked.title} to other chunks`)
        : []
    );
    for (const specifier of specifiers) {
      const target = this.targetOf(specifier, id);
      if (this.#isDebugBuild(specifier, id)) {
        findings.push(
          found(`${filename}: it imports the debug build, as "${specifier}"`),
        );
      } else if (isRelative(specifier) && target === "unknown") {
        findings.push(
          unsure(`${filename}: it imports "${specifier}", which is not there`),
        );
      } else if (
        isRelative(specifier) && typeof target === "object" && "id" in target
      ) {
        this.#waiting.add(target.id);
      }
    }
    for (const asset of assets.filter(isSource)) {
      const path = resolve(dirname(id), asset);
      if (statSync(path, { throwIfNoEntry: false })?.isFile()) {
        this.#waiting.add(realpathSync(path));
      } else if (
        !this.#isWhole && (isRelative(asset) || asset.startsWith("/"))
      ) {
        findings.push(
          unsure(
            `${filename}: it names the script "${asset}", which is not beside it`,
          ),
        );
      }
    }
    return findings;
  }
}

/** The findings in some scripts. They are `whole` if they are all those of a folder. */
export function inScripts(
  paths: string[],
  also: string[],
  isWhole: boolean,
): Finding[] {
  return new Scripts(paths, also, isWhole).findings();
}
