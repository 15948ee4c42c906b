import { SourceMap, type SourceMapPayload } from "node:module";
import type { Input } from "../transform/module.ts";

/** The author's places, by the map of what earlier tools did to a module. */
export function originBy(payload: () => SourceMapPayload): Input["origin"] {
  let map: SourceMap | undefined;
  return (place) => {
    map ??= new SourceMap({ ...payload() });
    const entry = map.findEntry(place.line - 1, place.column - 1);
    return "originalLine" in entry
      ? { line: entry.originalLine + 1, column: entry.originalColumn + 1 }
      : place;
  };
}
