import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { isCommonJs } from "../hook/module_format.ts";
import { readConfig } from "../project/config.ts";

/**
 * The ES modules that Deno takes for CommonJS until it has read them. It keeps
 * the hook from those, though not from real CommonJS. It `detects` CommonJS under
 * a flag, and in a forked child.
 */
export function mayBeCommonJs(
  scripts: Map<string, string>,
  detects: boolean,
): string[] {
  const types = new Map<string, string | undefined>();
  function typeIn(folder: string): string | undefined {
    if (!types.has(folder)) {
      const npm = readConfig(join(folder, "package.json"));
      types.set(
        folder,
        npm || dirname(folder) === folder ? npm?.type : typeIn(dirname(folder)),
      );
    }
    return types.get(folder);
  }
  return [...scripts.keys()].filter((url) => {
    if (!/^file:.*\.[jt]sx?$/.test(url)) return false;
    const type = typeIn(dirname(fileURLToPath(url)));
    return (detects ? type !== "module" : type === "commonjs") &&
      !isCommonJs(url, scripts.get(url)!);
  });
}
