// Jest and Bun choose the files to transform by a pattern, before they read any.

/** A pattern for any one of these texts. */
export function anyOf(texts: string[]): string {
  const escaped = texts.map((text) =>
    text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")
  );
  return `(?:${escaped.join("|") || "(?!)"})`;
}
