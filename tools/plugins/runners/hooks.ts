// Node's load hook. Where hooks have a thread of their own, this module is loaded there.

import { fileURLToPath } from "node:url";
import { Explainer } from "./explainer.ts";

/** What Node takes to load this module in that thread. */
export const HOOKS_URL: string = import.meta.url;

export const explainer: Explainer = new Explainer();

/**
 * Hands the new text down the chain in place of the file's. So it does not matter
 * whether a compiler such as tsx was registered first: ours is the text it gets.
 */
export function load<Context, Loaded>(
  url: string,
  context: Context,
  next: (url: string, context: Context) => Loaded,
): Loaded {
  const source = url.startsWith("file:") && !isLeftToRequire(context) &&
    explainer.load(fileURLToPath(url));
  return next(url, source ? { ...context, source } : context);
}

/** Given a source for CommonJS, Node would run it with a `require` that lacks its cache and hooks. */
function isLeftToRequire(context: unknown): boolean {
  return (context as { format?: string }).format === "commonjs";
}
