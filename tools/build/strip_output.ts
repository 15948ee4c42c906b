// The folder of `strip --out`. It keeps a record of what was written there, so
// that a later run deletes that and nothing else.

import { createHash } from "node:crypto";
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
} from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { folded } from "../project/file_names.ts";
import { readText, shown } from "../project/files.ts";
import { onDisk, realPath } from "../project/spelling.ts";
import { replaceFile } from "../project/whole_file.ts";
import { Problem } from "../project/problem.ts";

const RECORD = ".falsework-strip.json";

/** For each copy, its source and the hash of its content. Paths are relative to the output folder. */
type Written = Record<string, { source: string; hash: string }>;

function hashOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** The files at or below a path, except hidden ones, `node_modules` and the folders in `skipped`. */
export function filesAt(
  path: string,
  skipped: string[],
): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.isFile() ? [path] : [];
  const real = realPath(path);
  if (skipped.includes(real)) return [];
  return readdirSync(path).sort().filter((name) =>
    !/^(\.|node_modules$)/.test(name)
  )
    .flatMap((name) => filesAt(join(path, name), [...skipped, real]));
}

/** Pairs each file with the path of its copy. No copy may land on an input, or outside `out`. */
export function destinations(
  paths: string[],
  out: string,
): Map<string, string> {
  const realOut = realPath(out);
  const overwrites = (path: string) =>
    new Problem(
      `${shown(path)}: --out would overwrite the sources. Give another folder`,
    );
  if (paths.some((path) => realPath(path) === realOut)) {
    throw overwrites(out);
  }
  let base = statSync(paths[0]!).isDirectory() ? paths[0]! : dirname(paths[0]!);
  while (
    base !== dirname(base) && !paths.every((path) => isWithin(base, path))
  ) base = dirname(base);
  const files = paths.flatMap((path) => filesAt(path, [realOut]));
  const inputs = new Set(files.map((file) => realPath(file)));
  return new Map(files.map((file) => {
    const target = join(out, relative(base, file));
    if (inputs.has(realPath(target))) throw overwrites(target);
    if (!isWithin(realOut, realPath(dirname(target)))) {
      throw new Problem(
        `${shown(target)}: a link leads this copy out of ${
          shown(out)
        }. Remove the link, or give another folder`,
      );
    }
    return [file, target];
  }));
}

function readRecord(out: string): Written {
  const path = join(out, RECORD), text = readText(path) ?? "{}";
  try {
    const written: Written = JSON.parse(text);
    if (
      Object.values(written).every(({ source, hash }) =>
        typeof source === "string" && hash
      )
    ) return written;
  } catch { /* Refused below. */ }
  throw new Problem(
    `${
      shown(path)
    }: this record of earlier copies is damaged. Delete it, and any old copies`,
  );
}

/** Refuses a target that is a folder, or whose parent is a file, unless the obstacle is about to be deleted. */
function checkNotBlocked(target: string, deleted: ReadonlySet<string>): void {
  const isDeleted = (path: string): boolean =>
    lstatSync(path).isDirectory()
      ? readdirSync(path).length > 0 &&
        readdirSync(path).every((name) => isDeleted(join(path, name)))
      : deleted.has(path);
  let path = target;
  while (!existsSync(path)) path = dirname(path);
  if (statSync(path).isDirectory() === (path === target) && !isDeleted(path)) {
    throw new Problem(
      `${shown(path)}: this is in the way of the copy ${shown(target)}`,
    );
  }
}

function deleteWithEmptyFolders(path: string, out: string): void {
  rmSync(path);
  for (
    let at = dirname(path);
    at !== out && !lstatSync(at).isSymbolicLink() && !readdirSync(at).length;
    at = dirname(at)
  ) {
    rmdirSync(at);
  }
}

/**
 * Writes each source's copy, and deletes the earlier copies whose source has
 * gone from `roots` or from the disk. Returns a warning for each that stays because it was edited.
 */
export function mirror(
  out: string,
  roots: string[],
  targets: ReadonlyMap<string, string>,
  contentOf: (source: string) => string | Uint8Array,
): string[] {
  checkNotBlocked(join(out, RECORD), new Set());
  const written = new Map(Object.entries(readRecord(out)));
  const current = new Set(targets.values()),
    stale = new Set<string>(),
    edited: string[] = [];
  for (const [name, { source, hash }] of written) {
    const copy = resolve(out, name), from = resolve(out, source);
    const isFromOtherRun = existsSync(from) &&
      !roots.some((root) => isWithin(root, from));
    if (current.has(copy) || isFromOtherRun) continue;
    written.delete(name);
    const isCopy = existsSync(copy) && lstatSync(copy).isFile() &&
      !targets.has(onDisk(copy)) &&
      isWithin(realPath(out), realPath(copy));
    if (!isCopy) continue;
    if (hashOf(readFileSync(copy)) === hash) stale.add(copy);
    else edited.push(shown(copy));
  }
  for (const target of current) checkNotBlocked(target, stale);

  for (const copy of stale) deleteWithEmptyFolders(copy, out);
  mkdirSync(out, { recursive: true });
  const nameOf = (path: string) => relative(out, path).replaceAll(sep, "/");
  const copied = new Map<string, string>();
  try {
    for (const [source, target] of targets) {
      const content = contentOf(source), other = copied.get(folded(target));
      if (other && realPath(targets.get(other)!) === realPath(target)) {
        throw new Problem(
          `${shown(other)} and ${shown(source)} would be one file in ${
            shown(out)
          }. Rename one, or give a folder on their disk`,
        );
      }
      mkdirSync(dirname(target), { recursive: true });
      replaceFile(target, content, statSync(source).mode);
      copied.set(folded(target), source);
      written.set(nameOf(target), {
        source: nameOf(source),
        hash: hashOf(content),
      });
    }
  } finally {
    replaceFile(
      join(out, RECORD),
      `${JSON.stringify(Object.fromEntries(written), null, 2)}\n`,
    );
  }
  return edited.map((name) =>
    `warning: ${name}: its source is gone, but it was edited, so it stays`
  );
}
