import type { Redactor } from "./settings.ts";

/** Shorter text is not searched for: it would match innocent words. */
export const SHORTEST_SECRET = 4;

let current: Redactor | undefined;

/** The redactor of the report that is being written, if it has one. */
export function activeRedactor(): Redactor | undefined {
  return current;
}

/** Writes part of a report through `redactor`. */
export function withRedactor<T>(
  redactor: Redactor | undefined,
  write: () => T,
): T {
  const before = current;
  current = redactor;
  try {
    return write();
  } finally {
    current = before;
  }
}

/** A function that puts `mask` for each of the `secrets` that a text quotes. */
export function masking(
  secrets: Iterable<unknown>,
  mask: string,
): (text: string) => string {
  // By their first characters, so that many secrets cost no more than one.
  const byStart = new Map<string, string[]>();
  for (const secret of secrets) {
    if (typeof secret !== "string" || secret.length < SHORTEST_SECRET) continue;
    for (const form of new Set([secret, JSON.stringify(secret).slice(1, -1)])) {
      const start = form.slice(0, SHORTEST_SECRET);
      if (!byStart.get(start)?.push(form)) byStart.set(start, [form]);
    }
  }
  return (text) => {
    let kept = "", done = 0;
    for (let at = 0; byStart.size && at < text.length; at++) {
      const forms = byStart.get(text.slice(at, at + SHORTEST_SECRET));
      for (const form of forms ?? []) {
        if (!text.startsWith(form, at)) continue;
        if (at >= done) kept += text.slice(done, at) + mask;
        done = Math.max(done, at + form.length);
      }
    }
    return kept + text.slice(done);
  };
}

/**
 * A redactor that hides all `values`, and the source, which may hold them as literals.
 * The user's message and `cause` still go through the configured redactor, `under`.
 */
export function fullRedactor(
  mask: string,
  values: unknown[],
  under?: Redactor,
): Redactor {
  const blank = masking(values, mask);
  return {
    mask,
    all: true,
    hides: () => true,
    field: () => mask,
    cause: (value) => under ? under.cause(value) : value,
    mentions: (text) => !!under?.mentions(text),
    spells: (text) => !!under?.spells(text),
    text: (text) => blank(under?.text(text) ?? text),
    source: () => undefined,
  };
}
