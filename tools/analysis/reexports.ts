import { analyse } from "./calls.ts";
import { exportedOrigin } from "./exports.ts";
import type { ReadExports } from "./modules.ts";
import type { Program } from "./syntax.ts";

/** Reads what modules re-export of this package, with a given parser. */
export function reexportsBy(
  parse: (source: string, id: string) => Program,
): ReadExports {
  return (source, id, find) => {
    let program;
    try {
      program = parse(source, id);
    } catch {
      // Its own turn reports that. Until then its importers keep their calls.
      return undefined;
    }
    return exportedOrigin(program, analyse(program, source, find));
  };
}
