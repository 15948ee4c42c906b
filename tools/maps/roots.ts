// The root modules of a command: its entries, tests, benchmarks and included files.

import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isSource, readText } from "../project/files.ts";
import { Problem } from "../project/problem.ts";
import { fileUrl, isUrl } from "../project/import_map.ts";
import type { BuildOptions } from "../project/build_options.ts";
import { packagesOf, type Project } from "./project.ts";
import { foldersOf, matcher, sourcesIn } from "../project/folders.ts";

/** Some specifiers, and the folders that were searched for them. */
export interface Roots {
  specifiers: string[];
  folders: string[];
}

/** The names by which Deno finds tests and benchmarks. */
export const SUITE_FILE_NAMES: Record<"test" | "bench", RegExp> = {
  test: /[/\\._]test\.\w+$|[/\\]__tests__[/\\]/,
  bench: /[/\\._]bench\.\w+$/,
};

function isFolder(path: string): boolean {
  return !!statSync(path, { throwIfNoEntry: false })?.isDirectory();
}

function search(
  top: string,
  isExcluded: (path: string) => boolean,
  isWanted: (path: string) => boolean = () => true,
): Roots {
  const folders = foldersOf(top, isExcluded);
  const files = folders.flatMap(sourcesIn).filter((file) =>
    isWanted(file) && !isExcluded(file)
  );
  return { specifiers: files.map(fileUrl), folders };
}

/** Every source of the project. */
export function allSources({ folder, config }: Project): Roots {
  return search(folder, matcher(folder, ["vendor", ...config.exclude ?? []]));
}

/** The test or benchmark files that Deno will run. */
function suites(
  kind: "test" | "bench",
  project: Project,
  build: BuildOptions,
): Roots[] {
  const { folder, member } = project;
  const exclusions = [
    matcher(folder, ["vendor"]),
    matcher(Deno.cwd(), build.ignored),
    ...packagesOf(project).map(({ folder, config }) =>
      matcher(folder, [...config.exclude ?? [], ...config[kind]?.exclude ?? []])
    ),
  ];
  const isExcluded = (path: string) =>
    exclusions.some((excludes) => excludes(path));
  const listed = member?.config[kind]?.include?.map((path) =>
    resolve(member.folder, path)
  );
  const named = build.entries.length
    ? build.entries
    : listed ?? [member?.folder ?? "."];
  return named.map((entry) => {
    if (isUrl(entry)) return { specifiers: [entry], folders: [] };
    const path = resolve(entry);
    if (!isFolder(path) && !/[*?]/.test(entry)) {
      return {
        specifiers: isSource(path) && existsSync(path) ? [fileUrl(path)] : [],
        folders: [dirname(path)],
      };
    }
    const top = isFolder(path) ? path : dirname(path.replace(/[*?].*/s, "_"));
    const matches = matcher(".", [path]);
    return search(
      top,
      isExcluded,
      (file) => SUITE_FILE_NAMES[kind].test(file) && matches(file),
    );
  });
}

/** The scripts of a page, which `deno bundle` takes as entries. */
function scriptsOf(page: string): string[] {
  return Array.from(
    readText(page)!.matchAll(/<script\b[^>]*?\bsrc\s*=\s*["']?([^"'\s>]+)/gi),
    ([, src = ""]) => isUrl(src) ? [] : fileUrl(join(dirname(page), src)),
  ).flat();
}

/** The specifiers of an entry. A word that names no file may be a key of the import map, or a task. */
function specifiersOf(entry: string): string[] {
  if (entry === "-") return [];
  if (isUrl(entry)) return [entry];
  const path = resolve(entry);
  if (!existsSync(path)) {
    if (!isSource(entry) && !/^[./\\]/.test(entry)) return [entry];
    throw new Problem(`${entry}: there is no such file`);
  }
  if (path.endsWith(".html")) return scriptsOf(path);
  return isSource(path) ? [fileUrl(path)] : [];
}

/** The files and folders that run or are embedded beside the entries. */
export function includedBy(
  project: Project,
  build: BuildOptions,
): string[] {
  const listed = build.command !== "compile"
    ? []
    : packagesOf(project).flatMap(({ folder, config }) =>
      (config.compile?.include ?? []).map((path) =>
        isUrl(path) ? path : resolve(folder, path)
      )
    );
  return [...new Set([...build.included, ...listed])];
}

/** What a command starts from. */
export function rootsOf(project: Project, build: BuildOptions): Roots {
  const { command } = build, isIgnored = matcher(Deno.cwd(), build.ignored);
  const all = [
    command === "test" || command === "bench"
      ? suites(command, project, build)
      : { specifiers: build.entries.flatMap(specifiersOf), folders: [] },
    ...includedBy(project, build).map((path) => {
      if (isFolder(path)) return search(resolve(path), isIgnored);
      const isThere = isUrl(path) || existsSync(path) && isSource(path);
      return { specifiers: isThere ? specifiersOf(path) : [], folders: [] };
    }),
  ].flat();
  return {
    specifiers: all.flatMap(({ specifiers }) => specifiers),
    folders: all.flatMap(({ folders }) => folders),
  };
}
