import { posix } from "node:path";
import { read } from "../generate/declarations.ts";

/** A quoted `npm:` specifier, with its package and range. */
export const NPM_SPECIFIER: RegExp = /"npm:((?:@[\w-]+\/)?[\w-]+)@([^"]+)"/g;
/** A quoted relative path of a source, without its extension. */
export const RELATIVE: RegExp = /"(\.{1,2}\/[\w./]+)\.ts"/g;

/** The texts of some modules and of all that they name, by path. */
export function modulesFrom(
  roots: string[],
  textOf: (path: string) => string = read,
): Map<string, string> {
  const texts = new Map(roots.map((path) => [posix.normalize(path), ""]));
  for (const path of texts.keys()) {
    texts.set(path, textOf(path));
    for (const [, stem] of texts.get(path)!.matchAll(RELATIVE)) {
      const next = posix.join(path, "..", `${stem}.ts`);
      if (!texts.has(next)) texts.set(next, "");
    }
  }
  return texts;
}
