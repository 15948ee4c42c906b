import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { readQuietly } from "../../src/platform.ts";

const CONFIGS = ["deno.json", "deno.jsonc", "tsconfig.json"];

/** The names that the configs above a module give to its JSX, beside React's. */
export function jsxNamesFor(id: string): string[] {
  const names = ["React"];
  if (/^https?:/.test(id)) return names;
  for (
    let folder = id.startsWith("file:") ? fileURLToPath(id) : id;
    folder !== (folder = dirname(folder));
  ) {
    for (const config of CONFIGS) {
      const text = readQuietly(join(folder, config)) ?? "";
      names.push(
        ...Array.from(
          text.matchAll(/"jsx(?:Fragment)?Factory"\s*:\s*"([\w$]+)/g),
          ([, name]) => name!,
        ),
      );
    }
  }
  return names;
}
