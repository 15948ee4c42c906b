// Node's load hook for ES modules. Where hooks have a thread of their own, this module is loaded there.

import type { LoadFnOutput } from "node:module";
import { fileURLToPath } from "node:url";
import { debugText } from "./explainer.ts";

/** The URL for `Module.register`, which loads this module in that thread. */
export const HOOKS_URL: string = import.meta.url;

const decoder = new TextDecoder();

/** What Node or a compiler has loaded, in the debug build. */
export function inDebugBuild(url: string, loaded: LoadFnOutput): LoadFnOutput {
  const { format, source } = loaded;
  // Given a source for CommonJS, Node would run it with a `require` that lacks its cache.
  if (!source || !url.startsWith("file:") || !format?.startsWith("module")) {
    return loaded;
  }
  const text = debugText(
    typeof source === "string" ? source : decoder.decode(source as Uint8Array),
    fileURLToPath(url),
  );
  return text === undefined ? loaded : { ...loaded, source: text };
}

/** The hook of a Node that lacks `registerHooks`. */
export async function load(
  url: string,
  context: object,
  next: (url: string, context: object) => Promise<LoadFnOutput>,
): Promise<LoadFnOutput> {
  return inDebugBuild(url, await next(url, context));
}
