// What a source's text reveals that the module graph does not: `@build` lines, Workers and computed imports.

import { isRelative } from "../project/import_map.ts";

/** The parts of a source that a plan depends on, beside its imports. */
export interface Outline {
  /** Its `@build` and `@jsxImportSource` lines, and any other text like them, each with its offset. */
  conditions?: string[] | undefined;
  /** The script names in its string literals, if it starts Workers or processes. */
  named?: string[] | undefined;
  /** Whether it has an `import()` or a `new Worker` with a computed argument. */
  mayLoadAnySource?: boolean | undefined;
}

const STARTS_OTHERS =
  /\bWorker\b|\bfork\b|\bexecPath\b|\bCommand\(|\bchild_process\b/;
const SOURCE_NAME =
  /["'`]([^"'`\s$]*[^"'`\s$./]\.[cm]?[jt]sx?)(?:\?[^"'`\s]*)?["'`]/g;
const COMPUTED_IMPORT =
  /(?<![\w$.])import\s*\((?!\s*(?:\/\*[^]*?\*\/\s*)?(?:"[^"\n]*"|'[^'\n]*')\s*[,)]|\))/;
const COMPUTED_WORKER =
  /\bnew\s+(?:\w+\.)?Worker\s*\((?![^;,]{0,80}\.[cm]?[jt]sx?["'`])/;

/** The outline of a source. Matches in comments count too, which can only add modules to a plan. */
export function outlineOf(source: string): Outline {
  const named = STARTS_OTHERS.test(source)
    ? Array.from(
      source.matchAll(SOURCE_NAME),
      ([, name]) => isRelative(name!) ? name! : `./${name}`,
    )
    : undefined;
  const conditions = Array.from(
    source.matchAll(/@(?:build|jsxImportSource).*/g),
    ({ 0: text, index }) => `${index} ${text}`,
  );
  return {
    conditions: conditions.length ? conditions : undefined,
    named: named && [...new Set(named)],
    mayLoadAnySource: COMPUTED_IMPORT.test(source) ||
      COMPUTED_WORKER.test(source) ||
      undefined,
  };
}
