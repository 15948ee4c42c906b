import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isCommonJs } from "../hook/module_format.ts";
import { manifestIn } from "../project/config.ts";
import { foldersUp, memoized } from "../project/folders.ts";

/**
 * The ES modules that Deno takes for CommonJS until it has read them. It keeps
 * the hook from those, though not from real CommonJS. It `detects` CommonJS under
 * a flag, and in a forked child.
 */
export function mayBeCommonJs(
  scripts: Map<string, string>,
  detects: boolean,
): string[] {
  const manifestAt = memoized(manifestIn);
  const typeIn = memoized((folder) =>
    foldersUp(resolve(fileURLToPath(folder))).values().map(manifestAt).find(
      Boolean,
    )?.type
  );
  return [...scripts.keys()].filter((url) => {
    if (!/^file:.*\.[jt]sx?$/.test(url)) return false;
    const type = typeIn(url.slice(0, url.lastIndexOf("/") + 1));
    return (detects ? type !== "module" : type === "commonjs") &&
      !isCommonJs(url, scripts.get(url)!);
  });
}
