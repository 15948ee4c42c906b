import { join, matchesGlob, relative } from "node:path";
import { isSource } from "../files.ts";
import type { Project } from "./project.ts";

/** The sources directly in a folder. */
export function sourcesIn(folder: string): string[] {
  return [...Deno.readDirSync(folder)].filter(({ name, isDirectory }) =>
    !isDirectory && isSource(name)
  )
    .map(({ name }) => join(folder, name));
}

/** The project's folders, but for hidden, installed and excluded ones. */
export function foldersOf(
  { folder: root, config }: Pick<Project, "folder" | "config">,
): string[] {
  const excluded = (config.exclude ?? []).map((pattern) =>
    pattern.replace(/^\.\/|\/(\*\*)?$/g, "")
  );
  const folders = [root];
  for (const folder of folders) {
    for (const { name, isDirectory } of Deno.readDirSync(folder)) {
      if (!isDirectory || /^(\.|node_modules$)/.test(name)) continue;
      const path = relative(root, join(folder, name)).replaceAll("\\", "/");
      if (
        path !== "vendor" &&
        !excluded.some((pattern) => matchesGlob(path, pattern))
      ) folders.push(join(folder, name));
    }
  }
  return folders;
}
