import type MagicString from "npm:magic-string@^1.4.5";
import type { SourceMap, Transformed, Warning } from "./types.ts";

/** A transform's result, with any extra fields. Few callers read the map, so it is generated lazily. */
export function resultOf<Extra>(
  magic: MagicString,
  filename: string,
  warnings: Warning[],
  extra: Extra,
): Transformed & Extra {
  let map: SourceMap | undefined;
  return {
    ...extra,
    code: magic.toString(),
    warnings,
    get map() {
      return map ??= magic.generateMap({
        source: filename,
        includeContent: true,
        hires: "boundary",
      }) as SourceMap;
    },
  };
}

/** Formats a warning as `file:line:column: message`. */
export function warningText({ file, line, column, message }: Warning): string {
  return `${file}:${line}:${column}: ${message}`;
}
