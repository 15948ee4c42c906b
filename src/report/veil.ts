import type { Veil } from "./settings.ts";

/** Shorter text is not searched for: it would match innocent words. */
export const SHORTEST_SECRET = 4;

let current: Veil | undefined;

/** The veil of the report that is being written, if it has one. */
export function activeVeil(): Veil | undefined {
  return current;
}

/** Writes part of a report behind `veil`. */
export function behind<T>(veil: Veil | undefined, write: () => T): T {
  const before = current;
  current = veil;
  try {
    return write();
  } finally {
    current = before;
  }
}

/** Replaces each of the `secrets` that `text` quotes. */
export function blankOut(
  text: string,
  secrets: Iterable<unknown>,
  mask: string,
): string {
  for (const secret of secrets) {
    if (typeof secret === "string" && secret.length >= SHORTEST_SECRET) {
      text = text.replaceAll(secret, mask);
    }
  }
  return text;
}

/** A veil over all `values`, and over the source that may spell them out. */
export function fullVeil(mask: string, values: unknown[]): Veil {
  return {
    mask,
    all: true,
    hides: () => true,
    field: () => mask,
    text: (text) => blankOut(text, values, mask),
    source: () => undefined,
  };
}
