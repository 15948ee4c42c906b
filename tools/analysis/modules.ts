// Which imports lead to this package, directly or through re-exports.

import { fileURLToPath } from "node:url";
import type { Assertion } from "../project/assertions.ts";
import { memoized } from "../project/folders.ts";
import { isCopy } from "../project/mark.ts";
import { mayBeOutputOf } from "../project/outputs.ts";
import { realPath } from "../project/spelling.ts";
import { ENTRIES, namedOrigin, type Origin } from "./origins.ts";

/**
 * Where modules are found: the one resolver interface of all the tools. Deno's graph or a
 * bundler answers, and where there is neither, `diskResolver`. An id is a path or a URL.
 */
export interface Resolver {
  /** The id, or the package specifier, that an import stands for; nothing if unknown. */
  resolve(specifier: string, importer: string): string | undefined;
  /** The text of a module; nothing if it cannot be read. */
  read(id: string): string | undefined;
  /** Whether a bundler leaves an import to run time. */
  isExternal?(specifier: string, importer: string): boolean;
  /** A specifier for a file, from a host that builds the importer where it stands. */
  specifierOf?(file: string, importer: string): string;
}

/** What takes a parser to tell of a module. */
export interface Reader {
  /** What it re-exports of this package, given what each of its imports does. */
  readExports(
    source: string,
    id: string,
    find: (specifier: string) => Origin | undefined,
  ): Origin | undefined;
  /** Why it exports no function of that name; "" if it does. */
  lackIn(source: string, id: string, name: string): string;
}

/** The assertions that a module can call without an import. */
export interface Unimported {
  /** Its own exports. */
  own?: Origin | undefined;
  console?: Origin | undefined;
}

/** An id of a file that is not installed. */
const OF_PROJECT = /^(?!.*[/\\]node_modules[/\\])(file:|\w:|[/\\])/;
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
/** What `createRequire` gives can have any name, or none. */
const CALLED_WITH = /[\w$)]\(\s*["'`]([\w@#.][\w@#.:/^~-]*)["'`][\s,]*\)/g;
const REEXPORTED =
  /\bexport\s*(?:\*[^"'`;]{0,200}?|\{[^{}]*\})\s*from\s*["']([^"'\n]+)["']/g;
/** Text by which a module may export something that it imported. */
const MAY_REEXPORT =
  /\bexport\s*(?:\{[^{}]*\}(?!\s*from\b)|default\s+[\w$.]+\s*(?:;|$)|const\s[^=;]{1,200}=\s*[\w$.]+\s*(?:;|$))|\bchannel\s*\(|\bexports\b/m;

/** The parts of an id whose file is named as one of our entries is. */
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
  #open = new Map<string, boolean>();

  /** Of two `assertions` for one function, the earlier wins. One that is met is taken out of `unimported`. */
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
      console: namedOrigin(this.#met(logging || [])),
    };
  }

  #met(assertions: Assertion[]): Assertion[] {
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

  /** A path names its file by any address, and what was compiled from that file. */
  #ofFile(id: string): Assertion[] {
    const files = this.#assertions.filter(({ isFile }) => isFile);
    if (!files.length || !OF_PROJECT.test(id)) return [];
    const path = this.#real(id.startsWith("file:") ? fileURLToPath(id) : id);
    return files.filter(({ module }) =>
      module === id || this.#real(module) === path ||
      mayBeOutputOf(path, this.#real(module))
    );
  }

  /** What the module that `importer` imports as `specifier` holds of ours. */
  find(specifier: string, importer: string): Origin | undefined {
    const id = this.#resolver.resolve(specifier, importer);
    // A relative import inside a foreign package is that package's own affair.
    const named = /^\.{0,2}\//.test(specifier)
      ? []
      : this.#met(this.#ofPackage([specifier, id ?? specifier]));
    const isWhole = named.some(({ names }) => !names.length);
    return namedOrigin(
      named,
      isWhole ? undefined : this.#reachedBy(specifier, id),
      OF_PROJECT.test(id ?? ""),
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
   * For an import of a copy's main entry or log, a specifier of the part that holds no mark.
   * There is none if the copy is too old to have it, or if the importer cannot name it.
   */
  unmarkedFor(specifier: string, importer: string): string | undefined {
    const host = this.#resolver;
    let id = host.resolve(specifier, importer), from = importer;
    // A module that does nothing but pass names on need not be loaded.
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
    // Where the host does not set the log's level, only the entry knows it.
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
    if (this.#open.has(id)) this.#open.set(id, true);
    if (this.#open.has(id) || this.#known.has(id)) return this.#known.get(id);
    const before = this.#known.size;
    this.#open.set(id, false);
    const origin = this.#entryAt(id) ??
      namedOrigin(this.#met(this.#ofFile(id)), this.#exportsOf(id), true);
    // The modules of a cycle took this one to hold nothing.
    if (this.#open.get(id) && origin) {
      for (const other of [...this.#known.keys()].slice(before)) {
        this.#known.delete(other);
      }
    }
    this.#open.delete(id);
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
