import { type Buffer, isUtf8 } from "node:buffer";
import {
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
} from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import process from "node:process";
import { diskResolver } from "../analysis/disk.ts";
import { Transformer } from "../cache/transformer.ts";
import { isComponent } from "../analysis/component.ts";
import { decode, isSource, shown } from "../project/files.ts";
import { Misuse, Problem } from "../project/problem.ts";
import { progress } from "../build/progress.ts";
import { checkSize, parse } from "../transform/module.ts";
import * as transform from "../transform/transform.ts";
import type { Warning } from "../transform/types.ts";
import type { Invocation } from "./arguments.ts";
import { mirror } from "../build/mirror.ts";
import { summaryOf } from "../build/summary.ts";

/** The files of a path, but for what is hidden, installed or in `skipped`. */
function filesAt(path: string, skipped: (string | undefined)[]): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.isFile() ? [path] : [];
  const real = realpathSync(path);
  if (skipped.includes(real)) return [];
  return readdirSync(path).sort().filter((name) =>
    !/^(\.|node_modules$)/.test(name)
  )
    .flatMap((name) => filesAt(join(path, name), [...skipped, real]));
}

function commonFolder(folders: string[]): string {
  let common = folders[0]!;
  while (
    folders.some((folder) => relative(common, folder).split(sep)[0] === "..")
  ) common = dirname(common);
  return common;
}

/** Pairs each file with the path of its copy. No copy may land on an input. */
function destinations(paths: string[], out: string): Map<string, string> {
  const realOut = existsSync(out) ? realpathSync(out) : undefined;
  const overwrites = (path: string) =>
    new Problem(
      `${shown(path)}: --out would overwrite the sources. Give another folder`,
    );
  if (paths.some((path) => realpathSync(path) === realOut)) {
    throw overwrites(out);
  }
  const base = commonFolder(
    paths.map((path) => statSync(path).isDirectory() ? path : dirname(path)),
  );
  const files = paths.flatMap((path) => filesAt(path, [realOut]));
  const inputs = new Set(files.map((file) => realpathSync(file)));
  return new Map(files.map((file) => {
    const target = join(out, relative(base, file));
    if (existsSync(target) && inputs.has(realpathSync(target))) {
      throw overwrites(target);
    }
    return [file, target];
  }));
}

/** Text that is not UTF-8 would be written back with its letters lost. */
function checkEncoding(bytes: Buffer, source: string, name: string): void {
  if (source[0] === "\ufeff" && bytes[0] !== 0xef) return;
  const at = source.indexOf(isUtf8(bytes) ? "\0\0" : "\ufffd");
  if (at < 0 && source[1] !== "\0" && source[0] !== "\0") return;
  const line = source.slice(0, Math.max(at, 0)).split("\n").length;
  throw new Problem(
    `${name}:${line}: this line is not UTF-8: save the file as UTF-8`,
  );
}

function syntaxErrorIn(source: string, name: string): Problem | undefined {
  try {
    parse(source, name);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return name.endsWith(".js") && !syntaxErrorIn(source, `${name}.cjs`)
      ? undefined
      : error;
  }
  return undefined;
}

/** A file with nothing to strip has not been parsed. In a folder it may be a fixture, or in another dialect. */
function checkSyntax(source: string, name: string, isNamed: boolean): void {
  const error = syntaxErrorIn(source, name);
  if (error && isNamed) throw error;
  if (error) {
    console.error(
      "%s",
      `warning: ${error.message}. It imports no check, and is copied as it is`,
    );
  }
}

/** `falsework strip`. */
export function strip({ build, output }: Invocation): void {
  const paths = build.entries.map((entry) => resolve(entry));
  const missing = paths.find((path) => !existsSync(path));
  if (missing) {
    throw new Problem(`${shown(missing)}: there is no such file or folder`);
  }
  if (!output && (paths.length > 1 || statSync(paths[0]!).isDirectory())) {
    throw new Misuse("strip needs --out DIR for more than one file");
  }
  const targets = output
    ? destinations(paths, resolve(output))
    : new Map([[paths[0]!, ""]]);

  const { tags, channels, log, platform, also } = build;
  const transformer = new Transformer(
    { mode: "release", tags, channels, log, platform, also, maps: false },
    diskResolver(),
    () => transform,
  );
  const warnings: Warning[] = [];
  const changed = new Map<string, string>();
  let removed = 0;
  const shownProgress = progress("Stripping", targets.size);
  for (const id of targets.keys()) {
    shownProgress.advance();
    if (output && !isSource(id) && !isComponent(id)) continue;
    const filename = shown(id);
    checkSize(statSync(id).size, filename);
    const bytes = readFileSync(id), source = decode(bytes);
    const result = transformer.transform({ source, filename, id });
    if (result.code !== undefined || source.includes("\0")) {
      checkEncoding(bytes, source, filename);
    }
    if (result.code !== undefined) changed.set(id, result.code);
    else checkSyntax(source, filename, paths.includes(id));
    removed += result.removed;
    warnings.push(...result.warnings);
  }
  shownProgress.end();

  const contentOf = (file: string) => changed.get(file) ?? readFileSync(file);
  if (output) {
    // All is worked out before anything is written, and from here an interrupt waits for the end.
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
    for (const line of mirror(resolve(output), paths, targets, contentOf)) {
      console.error("%s", line);
    }
  } else process.stdout.write(contentOf(paths[0]!));
  console.error("%s", summaryOf(removed, warnings, changed.size > 0));
}
