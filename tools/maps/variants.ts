import { basename, dirname, join } from "node:path";
import { readText, shown } from "../files.ts";
import { Problem } from "../problem.ts";
import { conditionHolds } from "./condition.ts";
import { fileUrl, type ImportMap } from "./import_map.ts";

const EMPTY_MODULE = "data:text/javascript,export{}";

/** The files that `path` could replace, each with the tags that its name asks for. */
export function basesOf(path: string): { base: string; needs: string[] }[] {
  const parts = basename(path).split(".");
  const extension = parts.pop();
  return parts.slice(1).map((_, i) => ({
    base: join(dirname(path), [...parts.slice(0, i + 1), extension].join(".")),
    needs: parts.slice(i + 1),
  }));
}

/** Adds the entries that choose variants among `files`, and empty those that are ruled out. */
export function chooseVariants(
  { imports, scopes }: ImportMap,
  files: Set<string>,
  tags: Set<string>,
): void {
  const sorted = [...files].sort();
  const ruledOut = new Set(
    sorted.filter((file) =>
      !conditionHolds(readText(file) ?? "", tags, shown(file))
    ),
  );
  for (const file of ruledOut) {
    if (!basesOf(file).some(({ base }) => files.has(base))) {
      imports[fileUrl(file)] = EMPTY_MODULE;
    }
  }
  const fitting = sorted.filter((file) => !ruledOut.has(file))
    .flatMap((file) => basesOf(file).map((claim) => ({ file, ...claim })))
    .filter(({ base, needs }) =>
      files.has(base) && needs.every((tag) => tags.has(tag))
    );
  for (const [base, claims] of Map.groupBy(fitting, ({ base }) => base)) {
    const [best, second] = claims.sort((a, b) =>
      b.needs.length - a.needs.length
    );
    if (second?.needs.length === best.needs.length) {
      throw new Problem(
        `${shown(best.file)}:1 and ${shown(second.file)}:1 tie as variants of ${
          shown(base)
        }: add one with the tags of both, or a @build line`,
      );
    }
    const [from, to] = [base, best.file].map(fileUrl);
    // The variant itself still sees the file that it replaces.
    scopes[to] = {
      ...scopes[to],
      [from]: ruledOut.has(base) ? EMPTY_MODULE : from,
    };
    imports[from] = to;
  }
}
