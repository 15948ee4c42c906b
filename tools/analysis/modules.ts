// Which imports lead to this package, directly or through re-exports.

import { fileURLToPath } from "node:url";
import type { Assertion } from "../project/assertions.ts";
import { memoized } from "../project/folders.ts";
import { isCopy } from "../project/mark.ts";
import { mayBeOutputOf } from "../project/outputs.ts";
import { realPath } from "../project/spelling.ts";
import { ENTRIES, namedOrigin, type Origin } from "./origins.ts";

/**
 * The resolver interface of all the tools. It is backed by Deno's module graph or by a
 * bundler, and otherwise by `diskResolver`. An id is a path or a URL.
 */
export interface Resolver {
  /** The id, or the package specifier, that an import stands for; nothing if unknown. */
  resolve(specifier: string, importer: string): string | undefined;
  /** The text of a module; nothing if it cannot be read. */
  read(id: string): string | undefined;
  /** Whether a bundler leaves an import to run time. */
  isExternal?(specifier: string, importer: string): boolean;
  /** A specifier by which `importer` can import `file`. Only bundlers provide this method. */
  specifierOf?(file: string, importer: string): string;
}

/** The questions about a module that need a parser. */
export interface Reader {
  /** What the module re-exports of this package. `find` tells what each of its imports holds. */
  readExports(
    source: string,
    id: string,
    find: (specifier: string) => Origin | undefined,
  ): Origin | undefined;
  /** The error if the module exports no function of that name; otherwise "". */
  lackIn(source: string, id: string, name: string): string;
}

/** The assertions that a module can call without an import. */
export interface Unimported {
  /** The assertions that the module itself exports. */
  own?: Origin | undefined;
  console?: Origin | undefined;
}

/** Matches the id of a local file outside `node_modules`. */
const PROJECT_FILE = /^(?!.*[/\\]node_modules[/\\])(file:|\w:|[/\\])/;
const ENTRY_FILE = new RegExp(
  `[/\\\\](${[...ENTRIES.keys()].join("|")})(\\.c?[jt]s)$`,
  "i",
);
const LEADING_COMMENTS = /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*/;
const SOLE_REEXPORT =
  /^export\s*(?:\*|\{(?![^}]*\bas\b)[^}]*\})\s*from\s*["']([^"'\n]+)["'];?\s*$/;
// An import in a doc comment does not count.
const SPECIFIERS =
  /\b(?:from(?<!\n *\* (?:import |\}).{0,200})|(?:import|require)\s*\()\s*(?:\/\*.*?\*\/\s*|\/\/.*\s+)*["'`]([^"'`\n]+)["'`]/g;
/** Any call with one specifier-like string, since the result of `createRequire` can have any name. */
const CALLED_WITH = /[\w$)]\(\s*["'`]([\w@#.][\w@#.:/^~-]*)["'`][\s,]*\)/g;
const REEXPORTED =
  /\bexport\s*(?:\*[^"'`;]{0,200}?|\{[^{}]*\})\s*from\s*["']([^"'\n]+)["']/g;
/** Syntax by which a module may export something that it imported, other than `export … from`. */
const MAY_REEXPORT =
  /\bexport\s*(?:\{[^{}]*\}(?!\s*from\b)|default\s+[\w$.]+\s*(?:;|$)|const\s[^=;]{1,200}=\s*[\w$.]+\s*(?:;|$))|\bchannel\s*\(|\bexports\b/m;

/** Splits an id whose file has the name of one of our entry points, such as `mod.ts`. */
function entryParts(
  id: string,
): [root: string, name: string, extension: string] | undefined {
  const match = ENTRY_FILE.exec(id);
  return match
    ? [id.slice(0, match.index + 1), match[1]!, match[2]!]
    : undefined;
}

function captured(source: string, pattern: RegExp): string[] {
  return Array.from(source.matchAll(pattern), ([, specifier]) => specifier!);
}

/** The specifiers that a source seems to import, told without parsing it. */
export function specifiersIn(source: string): string[] {
  const required = source.includes("createRequire")
    ? captured(source, CALLED_WITH)
    : [];
  return [...captured(source, SPECIFIERS), ...required];
}

/** The specifiers from which a source may export something, told without parsing it. */
export function reexportedIn(source: string): string[] {
  return MAY_REEXPORT.test(source)
    ? specifiersIn(source)
    : captured(source, REEXPORTED);
}

/** `name/subpath` of a specifier such as `jsr:@scope/name@1/subpath`, or of a registry's URL. */
export function packagePath(specifier: string): string {
  return specifier
    .replace(/^https?:\/\/[^/]+\/(@[^/]+\/[^/@]+)\/\d[^/]*/, "$1")
    .replace(/^https?:\/\/[^/]+\/std(?:@[^/]+)?\//, "@std/")
    .replace(/^(?:jsr|npm|node):\/?/, "")
    .replace(/^@jsr\/([^/]+?)__/, "@$1/")
    .replace(/^((?:@[^/]+\/)?[^/@]+)@[^/]*/, "$1");
}

/** The modules of one program. Each is read at most once. */
export class Modules {
  #resolver: Resolver;
  #reader: Reader;
  #assertions: Assertion[];
  #unimported: Set<string>;
  #plain: Modules | undefined;
  #known = new Map<string, Origin | undefined>();
  /** The modules that are being read, each with whether a cycle has led back to it. */
  #reading = new Map<string, boolean>();

  /** Of two `assertions` for one function, the earlier wins. An entry is deleted from `unimported` once it matches. */
  constructor(
    resolver: Resolver,
    reader: Reader,
    assertions: Assertion[] = [],
    unimported: Set<string> = new Set(),
  ) {
    this.#resolver = resolver;
    this.#reader = reader;
    this.#assertions = assertions;
    this.#unimported = unimported;
  }

  /** Whether a bundler builds these modules. */
  get isBundled(): boolean {
    return !!this.#resolver.specifierOf;
  }

  /** The same modules, with only our own checks. */
  withoutOthers(): Modules {
    return this.#assertions.length
      ? this.#plain ??= new Modules(this.#resolver, this.#reader)
      : this;
  }

  /** Whether a source may hold one of our calls, told without parsing it. */
  mayContainCalls(source: string, id: string): boolean {
    const { own, console } = this.unimportedIn(source, id);
    return !!(own || console ||
      specifiersIn(source).some((name) => this.find(name, id))) &&
      !this.#entryAt(id);
  }

  /** The assertions that the module `id` may call without an import. */
  unimportedIn(source: string, id: string): Unimported {
    if (!this.#assertions.length) return {};
    const logging = /\bconsole\s*\??\.\s*assert\b/.test(source) &&
      this.#ofPackage(["console"]);
    return {
      own: namedOrigin(this.#ofFile(id).filter(({ names }) => names.length)),
      console: namedOrigin(this.#markMatched(logging || [])),
    };
  }

  #markMatched(assertions: Assertion[]): Assertion[] {
    for (const { entry } of assertions) this.#unimported.delete(entry);
    return assertions;
  }

  #ofPackage(names: string[]): Assertion[] {
    return this.#assertions.filter(({ module, isFile }) =>
      !isFile &&
      names.some((name) =>
        `${packagePath(name)}/`.startsWith(`${packagePath(module)}/`)
      )
    );
  }

  #real = memoized(realPath);

  /** The entries for a file. An entry matches by real path, and also matches the file's compiled output. */
  #ofFile(id: string): Assertion[] {
    const files = this.#assertions.filter(({ isFile }) => isFile);
    if (!files.length || !PROJECT_FILE.test(id)) return [];
    const path = this.#real(id.startsWith("file:") ? fileURLToPath(id) : id);
    return files.filter(({ module }) =>
      module === id || this.#real(module) === path ||
      mayBeOutputOf(path, this.#real(module))
    );
  }

  /** What the module that `importer` imports as `specifier` holds of ours. */
  find(specifier: string, importer: string): Origin | undefined {
    const id = this.#resolver.resolve(specifier, importer);
    // A relative import inside a foreign package is internal to it, so package entries do not apply.
    const named = /^\.{0,2}\//.test(specifier)
      ? []
      : this.#markMatched(this.#ofPackage([specifier, id ?? specifier]));
    const isWhole = named.some(({ names }) => !names.length);
    return namedOrigin(
      named,
      isWhole ? undefined : this.#reachedBy(specifier, id),
      PROJECT_FILE.test(id ?? ""),
    );
  }

  #reachedBy(specifier: string, id: string | undefined): Origin | undefined {
    const named = /^@falsework\/(?:assert|runtime)(?:\/(\w+)(?:\.ts)?)?$/.exec(
      packagePath(id ?? specifier),
    );
    if (named) return ENTRIES.get(named[1] ?? "mod");
    return id === undefined ? id : this.at(id);
  }

  /**
   * For an import of our main entry or log, a specifier of its marker-free part: `src/stripped` or `src/log/on`.
   * There is none if that version of the package lacks the file, or if the importer cannot reach it.
   */
  unmarkedFor(specifier: string, importer: string): string | undefined {
    const host = this.#resolver;
    let id = host.resolve(specifier, importer), from = importer;
    // Skips modules that consist of a single `export … from`.
    while (id && this.at(id) && !this.#entryAt(id)) {
      const code = host.read(id)?.replace(LEADING_COMMENTS, "") ?? "";
      const [, next] = SOLE_REEXPORT.exec(code) ?? [];
      if (!next || host.isExternal?.(specifier, from)) return undefined;
      [specifier, from, id] = [next, id, host.resolve(next, id)];
    }
    if (!id || !this.#entryAt(id) || host.isExternal?.(specifier, from)) {
      return undefined;
    }
    const [root, name, extension] = entryParts(id)!;
    const isMain = name === "mod";
    // Without a bundler to set the log level, only the `log` entry knows the level.
    if (!isMain && !(name === "log" && host.specifierOf)) return undefined;
    if (!host.read(`${root}src/stripped${extension}`)) return undefined;
    const file = `${root}src/${isMain ? "stripped" : "log/on"}${extension}`;
    if (host.specifierOf) return host.specifierOf(file, importer);
    const beside = /\/mod\.c?[jt]s$/.test(specifier)
      ? specifier.replace(/mod(?=\.\w+$)/, "src/stripped")
      : `${specifier}/stripped`;
    const found = host.resolve(beside, importer)?.replaceAll("\\", "/");
    return found === file.replaceAll("\\", "/") ? beside : undefined;
  }

  /** What a module holds of ours. */
  at(id: string): Origin | undefined {
    if (this.#reading.has(id)) this.#reading.set(id, true);
    if (this.#reading.has(id) || this.#known.has(id)) {
      return this.#known.get(id);
    }
    const before = this.#known.size;
    this.#reading.set(id, false);
    const origin = this.#entryAt(id) ??
      namedOrigin(
        this.#markMatched(this.#ofFile(id)),
        this.#exportsOf(id),
        true,
      );
    // Modules in an import cycle with this one saw it as empty, so their cached results are dropped.
    if (this.#reading.get(id) && origin) {
      for (const other of [...this.#known.keys()].slice(before)) {
        this.#known.delete(other);
      }
    }
    this.#reading.delete(id);
    this.#known.set(id, origin);
    return origin;
  }

  #entryAt(id: string): Origin | undefined {
    const [root, name, extension] = entryParts(id) ?? [];
    const read = (id: string) => this.#resolver.read(id);
    return root && isCopy(root, extension!, read)
      ? ENTRIES.get(name!.toLowerCase())
      : undefined;
  }

  #exportsOf(id: string): Origin | undefined {
    const source = this.#resolver.read(id);
    if (!source) return undefined;
    const names = reexportedIn(source);
    if (!names.some((name) => this.find(name, id))) return undefined;
    return this.#reader.readExports(source, id, (name) => this.find(name, id));
  }
}
