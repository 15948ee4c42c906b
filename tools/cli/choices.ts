// Values that must be one of a few.

import { Misuse } from "../project/problem.ts";

const SYSTEMS: Record<string, string> = {
  "unknown-linux-gnu": "linux",
  "apple-darwin": "darwin",
  "pc-windows-msvc": "windows",
};

/** A value that is none of those allowed. */
export class UnknownChoice extends Misuse {
  #value: string;
  #known: readonly string[];

  constructor(what: string, value: string, known: readonly string[]) {
    super(`unknown ${what} "${value}".`);
    this.#value = value;
    this.#known = known;
  }

  /** Suggests the nearest value. The caller imports the library, so that it loads only on this error. */
  hint(
    { closest, distance }: typeof import("npm:fastest-levenshtein@^1.0.16"),
  ): string {
    const nearest = closest(this.#value, this.#known);
    return distance(this.#value, nearest) <= 2
      ? `Did you mean "${nearest}"?`
      : `Use one of: ${this.#known.join(", ")}.`;
  }
}

/** The value, if it is a known one. */
export function oneOf<T extends string>(
  what: string,
  value: string,
  known: readonly T[],
): T {
  if (known.includes(value as T)) return value as T;
  throw new UnknownChoice(what, value, known);
}

/** The OS and architecture of a target triple. */
export function platformOf(target: string): string[] {
  const triples = ["x86_64", "aarch64"].flatMap((arch) =>
    Object.keys(SYSTEMS).map((rest) => `${arch}-${rest}`)
  );
  const [arch, ...rest] = oneOf("target", target, triples).split("-");
  return [SYSTEMS[rest.join("-")]!, arch!];
}
