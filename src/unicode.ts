/**
 * A Unicode pattern that is built on first use. V8 builds the set of each
 * `\p{…}` in a literal while it parses the module, even in a function that
 * never runs, and each import would pay for them all.
 */
export function unicodePattern(source: string, flags = ""): () => RegExp {
  let pattern: RegExp | undefined;
  return () => pattern ??= new RegExp(source, `${flags}u`);
}
