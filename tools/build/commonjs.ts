import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isCommonJs } from "../hook/module_format.ts";
import { manifestIn } from "../project/config.ts";
import { foldersUp, memoized } from "../project/folders.ts";

/**
 * The ES modules that Deno treats as possible CommonJS. It loads those without the hook,
 * though `require` does hook real CommonJS. `detectsCjs` is true where Deno applies this to any
 * file outside a `"type": "module"` package: under `--unstable-detect-cjs`, and in a forked child.
 */
export function mayBeCommonJs(
  scripts: Map<string, string>,
  detectsCjs: boolean,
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
    return (detectsCjs ? type !== "module" : type === "commonjs") &&
      !isCommonJs(url, scripts.get(url)!);
  });
}
