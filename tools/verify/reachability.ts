// Follows a link from module to module, to learn whether it ends at a marked function.
// One that cannot be followed counts as doubtful, never as harmless.

import {
  ENTRIES,
  isDebugFunction,
  memberOrigin,
  type Origin,
} from "../analysis/origins.ts";
import { guardingStack, parse } from "../transform/module.ts";
import { type Finding, found, unsure } from "./findings.ts";
import { type Link, type Links, linksOf } from "./links.ts";

/** What an import is known to be. */
export type Target =
  /** A module that can be read. */
  | { id: string }
  /** An entry of ours that is not in the output. */
  | { entry: Origin }
  /** Something that cannot hold our code, such as a built-in module. */
  | "foreign"
  | "unknown";

/** The modules of an output. */
export interface ModuleSet {
  read(id: string): string;
  nameOf(id: string): string;
  targetOf(specifier: string, importer: string): Target;
  /** Whether these members of an unknown module could be a marked function. */
  isSuspect(link: Link): boolean;
}

/** A cycle of aliases can lengthen a link for ever. */
const DEEPEST = 16;

/** Follows links through the modules of an output. Each is parsed at most once. */
export class Reach {
  #modules: ModuleSet;
  #links = new Map<string, Links>();

  constructor(modules: ModuleSet) {
    this.#modules = modules;
  }

  linksAt(id: string): Links {
    if (!this.#links.has(id)) {
      const source = this.#modules.read(id), name = this.#modules.nameOf(id);
      this.#links.set(
        id,
        guardingStack(name, () => linksOf(parse(source, name).program, source)),
      );
    }
    return this.#links.get(id)!;
  }

  /** Nothing, if the link is shown to end at no marked function. */
  endOf(
    link: Link,
    importer: string,
    seen: Set<string> = new Set(),
  ): Finding | undefined {
    const { marked, specifier, names: [name, ...rest] } = link;
    if (marked) return found(marked.title);
    const target = specifier === undefined
      ? "unknown"
      : this.#modules.targetOf(specifier, importer);
    if (target === "foreign") return undefined;
    if (target === "unknown") {
      const what = specifier === undefined
        ? "a computed import"
        : `the import of "${specifier}"`;
      return this.#modules.isSuspect(link)
        ? unsure(`${what} cannot be followed, and may lead to a debug check`)
        : undefined;
    }
    if ("entry" in target) {
      const { entry } = target;
      if (name === "default") {
        return this.endOf({ specifier, names: rest }, importer, seen);
      }
      const isDebug = name === undefined
        ? entry === ENTRIES.get("mod") || entry === ENTRIES.get("log")
        : isDebugFunction(memberOrigin(entry, name));
      const what = name ? `the debug check ${name}` : `all of "${specifier}"`;
      return isDebug ? found(what) : undefined;
    }

    const key = JSON.stringify([target.id, link.names.slice(0, DEEPEST)]);
    if (seen.has(key)) return undefined;
    seen.add(key);
    const { exports, stars } = this.linksAt(target.id);
    const [links, names] = name === undefined
      ? [[...exports.values(), ...stars], []]
      : exports.has(name)
      ? [[exports.get(name)], rest]
      : [stars, link.names];
    const ends = links.map((next) =>
      next &&
      this.endOf({ ...next, names: [...next.names, ...names] }, target.id, seen)
    );
    const sure = ends.find((end) => end?.isSure);
    if (sure && name === undefined) {
      return found("a whole module that holds debug checks");
    }
    return sure ?? ends.find(Boolean);
  }
}
