// The files and folders that a plan depends on, and whether an edit invalidates the plan.

import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { contains, type Node, stringOf } from "../analysis/syntax.ts";
import {
  fileStamp,
  folderStamp,
  isWrittenSince,
  safeStamp,
  type Stamped,
} from "../cache/stamps.ts";
import { quietly } from "../cache/store.ts";
import { toolFiles } from "../cache/transformer.ts";
import type { Module } from "../maps/graph.ts";
import { type Outline, outlineOf } from "../maps/outline.ts";
import type { Plan } from "../maps/plan.ts";
import { folded } from "../project/file_names.ts";
import type { Settings } from "../project/settings.ts";
import { parse } from "../transform/module.ts";

/** The folders in which a new file can change the plan, each with the stems that matter (`db` for `db.linux.ts`), or `true` for all. */
function watchedFolders(
  { project, graph, outlines, searched }: Plan,
): Map<string, Set<string> | true> {
  const folders = new Map<string, Set<string> | true>(
    searched.map((folder) => [folder, true]),
  );
  function add(folder: string, name?: string): void {
    if (!folders.has(folder)) folders.set(folder, new Set());
    const stems = folders.get(folder)!;
    if (name && stems !== true) stems.add(folded(name.split(".")[0]!));
  }
  add(project.start);
  for (const [url, { local }] of Object.entries(graph.modules)) {
    if (!local || !url.startsWith("file:")) continue;
    const named = outlines[local]?.named?.map((name) =>
      join(local, "..", name)
    );
    for (const path of [local, ...named ?? []]) {
      add(dirname(path), basename(path));
    }
  }
  for (const folder of folders.keys()) add(dirname(folder));
  return folders;
}

/** Stamps all that a plan depends on, except its modules. What changed after `started` gets a stamp that never matches. */
export function inputsOf(
  plan: Plan,
  settings: Settings,
  started: number,
): Stamped[] {
  const { project, graph, outlines } = plan;
  const { start, configPath, member, lockPath, mapSource } = project;
  const folders = watchedFolders(plan);
  const inGraph = new Set(
    Object.values(graph.modules).map(({ local }) => local),
  );
  const files = new Set([
    ...[start, ...folders.keys()].flatMap((folder) =>
      settings.filesFor(folder)
    ),
    ...[configPath, member?.configPath, lockPath].flatMap((path) => path ?? []),
    ...mapSource?.startsWith("file:") ? [fileURLToPath(mapSource)] : [],
    ...Object.keys(outlines).filter((path) => !inGraph.has(path)),
    ...toolFiles(),
  ]);
  const isLate = (path: string) => isWrittenSince(fileStamp(path), started);
  return [
    ...[...files].map((
      path,
    ): Stamped => [path, isLate(path) ? "" : safeStamp(path)]),
    ...[...folders].map(([path, given]): Stamped => {
      const stems = given === true || [...given],
        stamp = folderStamp(path, stems);
      const isNew = (name: string) => name !== "" && isLate(join(path, name));
      return [
        path,
        isLate(path) && stamp.split("/").some(isNew) ? "/" : stamp,
        stems,
      ];
    }),
  ];
}

/** The specifiers of a source's imports, except type imports. " with" is appended for attributes, and "()" for `import()`. */
function importsIn(source: string, filename: string): Set<string> {
  const { program } = parse(source, filename), found = new Set<string>();
  for (const node of program.body) {
    const { source, importKind, exportKind, attributes } = node as Partial<
      Extract<Node, { type: "ImportDeclaration" }> & { exportKind: string }
    >;
    if (source && importKind !== "type" && exportKind !== "type") {
      found.add(source.value + (attributes?.length ? " with" : ""));
    }
  }
  if (!/\bimport\s*\(/.test(source)) return found;
  contains(program, (node) => {
    if (node.type === "ImportExpression") {
      found.add(`${stringOf(node.source)}${node.options ? " with" : ""}()`);
    }
    return false;
  });
  return found;
}

/** Whether the new text of a module surely leaves the plan as it is. */
export function keepsPlan(
  source: string,
  { extension, imports }: Module,
  outline: Outline | undefined,
): boolean {
  if (!extension || /\brequire\s*\(/.test(source)) return false;
  if (JSON.stringify(outlineOf(source)) !== JSON.stringify(outline)) {
    return false;
  }
  const known = imports.filter(({ specifier }) =>
    !/\/jsx-(dev-)?runtime$/.test(specifier)
  )
    .map(({ specifier, isData, isDynamic }) =>
      specifier + (isData ? " with" : "") + (isDynamic ? "()" : "")
    );
  const found = quietly(() => importsIn(source, `module${extension}`));
  return isDeepStrictEqual(found, new Set(known));
}
