import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { isCommonJs } from "../hook/module_format.ts";
import { memoized } from "../project/folders.ts";
import { packagesUp } from "../project/workspace.ts";

/**
 * The ES modules that Deno takes for CommonJS until it has read them. It keeps
 * the hook from those, though not from real CommonJS. It `detects` CommonJS under
 * a flag, and in a forked child.
 */
export function mayBeCommonJs(
  scripts: Map<string, string>,
  detects: boolean,
): string[] {
  const typeIn = memoized((folder) =>
    packagesUp(folder).find(({ npm }) => npm)?.npm?.type
  );
  return [...scripts.keys()].filter((url) => {
    if (!/^file:.*\.[jt]sx?$/.test(url)) return false;
    const type = typeIn(dirname(fileURLToPath(url)));
    return (detects ? type !== "module" : type === "commonjs") &&
      !isCommonJs(url, scripts.get(url)!);
  });
}
