// What one module passes on of ours.

import { exportCounts } from "./commonjs.ts";
import { memberOrigin, type Origin } from "./origins.ts";
import type { Program } from "./syntax.ts";

/** Gathers a module's exports. */
export class Exports {
  /** A name that is exported, but not as ours, hides that of an `export *`. */
  named: Map<string, Origin | undefined> = new Map();
  stars: Origin[] = [];
  #program: Program;
  #counts: Map<string, number> | undefined;
  /** What `module.exports` is, if that is one value of ours. */
  #whole: Origin | undefined;

  constructor(program: Program) {
    this.#program = program;
  }

  /** Takes in an export of CommonJS. One that is given a value twice could be either. */
  assign(name: string, origin: Origin): void {
    if (!this.#counts) {
      this.#counts = exportCounts(this.#program);
      for (const key of this.#counts.keys()) {
        if (key) this.named.set(key, undefined);
      }
    }
    if ((this.#counts.get("") ?? 0) > 1 || (this.#counts.get(name) ?? 0) > 1) {
      return;
    }
    if (name === "" && origin.is !== "module" && !this.named.size) {
      this.#whole = origin;
    } else if (name === "" || name === "*") this.stars.push(origin);
    else this.named.set(name, origin);
  }

  /** The module as its importers see it; nothing if it passes nothing on. */
  get origin(): Origin | undefined {
    const { named, stars } = this, isCommonJs = !!this.#counts;
    if (this.#whole) return this.#whole;
    if (!stars.length && ![...named.values()].some(Boolean)) return undefined;
    const module: Origin = {
      is: "module",
      key: JSON.stringify([
        [...named].filter(([, origin]) => origin || stars.length),
        stars,
      ]),
      get(name) {
        if (named.has(name)) return named.get(name);
        if (name === "default") return isCommonJs ? module : undefined;
        // A foreign module answers to any name, so only those of checks are believed.
        return stars.map((star) => memberOrigin(star, name)).find((origin) =>
          origin &&
          (origin.is !== "foreign" || /^(assert|invariant)/.test(name))
        );
      },
    };
    return module;
  }
}
