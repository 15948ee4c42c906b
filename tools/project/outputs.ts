// Which files of a project a compiler wrote, as far as their paths tell.

import { existsSync } from "node:fs";
import { dirname, join, parse, relative, sep } from "node:path";
import process from "node:process";
import { foldersAbove } from "./folders.ts";

/** The folders of a package that hold what tools wrote. */
const OUTPUTS = ["dist", "build", "out", "release", "coverage", "vendor"];
const MANIFESTS = ["package.json", "deno.json", "deno.jsonc"];
const JAVASCRIPT = /\.[cm]?js$/;

/** The folder of a file's package, and the names of the folders from there to the file. */
function placeOf(file: string): [root: string, ...folders: string[]] {
  const root = foldersAbove(file).find((folder) =>
    folder === process.cwd() ||
    MANIFESTS.some((name) => existsSync(join(folder, name)))
  ) ?? dirname(file);
  return [root, ...relative(root, file).split(sep).slice(0, -1)];
}

/** Whether a file lies in a folder such as its package's `dist`. */
export function isInOutputs(file: string): boolean {
  return OUTPUTS.includes(placeOf(file)[1]!);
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
