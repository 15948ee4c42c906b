import { existsSync } from "node:fs";
import { join } from "node:path";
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
  const typeIn: (folder: string) => string | undefined = memoized((folder) => {
    const path = fileURLToPath(folder), parent = new URL("..", folder).href;
    if (existsSync(join(path, "package.json"))) {
      return packagesUp(path).find(({ npm }) => npm)?.npm?.type;
    }
    return parent === folder ? undefined : typeIn(parent);
  });
  return [...scripts.keys()].filter((url) => {
    if (!/^file:.*\.[jt]sx?$/.test(url)) return false;
    const type = typeIn(url.slice(0, url.lastIndexOf("/") + 1));
    return (detects ? type !== "module" : type === "commonjs") &&
      !isCommonJs(url, scripts.get(url)!);
  });
}
