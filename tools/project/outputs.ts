// Which files of a project are its sources, and which a compiler wrote, as far as their paths tell.

import { existsSync, statSync } from "node:fs";
import { dirname, join, parse, relative, sep } from "node:path";
import process from "node:process";
import { CONFIGS } from "./assertions.ts";
import { tryReadConfig } from "./config.ts";
import { isSource } from "./files.ts";
import { entriesIn, foldersAbove, foldersOf, matcher } from "./folders.ts";

/** The usual names of a package's output folders. */
const OUTPUTS = ["dist", "build", "out", "release", "coverage", "vendor"];
const JAVASCRIPT = /\.[cm]?js$/;

/** The folder of a file's package, and the names of the folders from there to the file. */
function placeOf(file: string): [root: string, ...folders: string[]] {
  const root = foldersAbove(file).find((folder) =>
    folder === process.cwd() ||
    CONFIGS.some((name) => existsSync(join(folder, name)))
  ) ?? dirname(file);
  return [root, ...relative(root, file).split(sep).slice(0, -1)];
}

/** The sources below a folder, except those in an output folder such as `dist`, and those that Deno's config excludes. */
export function projectSources(root: string): string[] {
  const config = tryReadConfig(join(root, "deno.json")) ??
    tryReadConfig(join(root, "deno.jsonc"));
  const isExcluded = matcher(root, config?.exclude ?? []);
  const isOutput = (folder: string) =>
    OUTPUTS.includes(placeOf(join(folder, "_"))[1]!);
  return foldersOf(root, (folder) => isExcluded(folder) || isOutput(folder))
    .flatMap((folder) =>
      entriesIn(folder).map(({ name }) => join(folder, name))
    )
    .filter((path) =>
      (isSource(path) || /\.(vue|svelte)$/.test(path)) && !isExcluded(path) &&
      statSync(path, { throwIfNoEntry: false })?.isFile()
    );
}

/** Whether a file is where a compiler would put `source`: beside it, or at the same path below another folder. */
export function mayBeOutputOf(file: string, source: string): boolean {
  if (parse(file).name !== parse(source).name || !JAVASCRIPT.test(file)) {
    return false;
  }
  const isCompiled = !JAVASCRIPT.test(source);
  if (dirname(file) === dirname(source)) return isCompiled;
  const [root, out, ...below] = placeOf(file);
  const [sourceRoot, first, ...rest] = placeOf(source);
  return root === sourceRoot && !!out && out !== first &&
    (isCompiled || OUTPUTS.includes(out)) && !OUTPUTS.includes(first!) &&
    rest.every((name, i) => name === below.at(i - rest.length));
}
