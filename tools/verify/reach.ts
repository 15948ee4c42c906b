// Whether a link can end at a marked function. Only proof says no.

import { guardingStack, parse } from "../transform/module.ts";
import { type Link, type Links, linksOf } from "./links.ts";

/** What an import is known to be. */
export type Target =
  /** A module that can be read. */
  | { id: string }
  /** An entry of ours that is not in the output, with the names of its debug-only functions. */
  | { debugOnly: ReadonlySet<string> }
  /** Something that cannot hold our code, such as a built-in module. */
  | "foreign"
  | "unknown";

/** The modules of an output. */
export interface Output {
  read(id: string): string;
  nameOf(id: string): string;
  targetOf(specifier: string, importer: string): Target;
  /** Whether these members of an unknown module could be a marked function. */
  isSuspect(link: Link): boolean;
}

/** What a link ends at, as a message has it, or why that is unknown. */
export interface End {
  text: string;
  isSure: boolean;
}

/** A cycle of aliases can lengthen a link for ever. */
const DEEPEST = 16;

/** Follows links through the modules of an output. Each is parsed at most once. */
export class Reach {
  #output: Output;
  #links = new Map<string, Links>();

  constructor(output: Output) {
    this.#output = output;
  }

  linksAt(id: string): Links {
    if (!this.#links.has(id)) {
      const source = this.#output.read(id), name = this.#output.nameOf(id);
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
  ): End | undefined {
    const { marked, specifier, names: [name, ...rest] } = link;
    if (marked) return { text: marked.title, isSure: true };
    const target = specifier === undefined
      ? "unknown"
      : this.#output.targetOf(specifier, importer);
    if (target === "foreign") return undefined;
    if (target === "unknown") {
      const what = specifier === undefined
        ? "a computed import"
        : `the import of "${specifier}"`;
      return this.#output.isSuspect(link)
        ? {
          text: `${what} cannot be followed, and may lead to a debug check`,
          isSure: false,
        }
        : undefined;
    }
    if ("debugOnly" in target) {
      if (name === undefined) {
        return { text: `all of "${specifier}"`, isSure: true };
      }
      if (name === "default") {
        return this.endOf({ specifier, names: rest }, importer, seen);
      }
      return target.debugOnly.has(name)
        ? { text: `the debug check ${name}`, isSure: true }
        : undefined;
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
      return { text: "a whole module that holds debug checks", isSure: true };
    }
    return sure ?? ends.find(Boolean);
  }
}
