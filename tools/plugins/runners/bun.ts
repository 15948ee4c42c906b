// Bun runs whatever a plugin loads as an ES module, and a plugin cannot decline a file
// that its pattern matched. So the pattern leaves CommonJS out, and `require` is hooked.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { extname } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { tryReadText } from "../../project/files.ts";
import { isCommonJs } from "../../hook/module_format.ts";
import { dependentFolders } from "../../project/dependents.ts";
import { foldersOf, sourcesIn } from "../../project/folders.ts";
import { debugText } from "./explainer.ts";

interface Builder {
  onLoad(
    options: { filter: RegExp },
    load: (file: { path: string }) => { contents: string },
  ): void;
}

declare const Bun: {
  plugin(plugin: { name: string; setup(builder: Builder): void }): void;
};

const INSTALLED = /[/\\]node_modules[/\\].*/;

/** The files whose extension does not tell their module system, outside `node_modules`. */
function ambiguousFilesIn(folder: string): string[] {
  return foldersOf(folder).flatMap(sourcesIn)
    .filter((path) => /(?<!\.d)\.[jt]sx?$/.test(path));
}

/** A pattern for any one of these texts. */
function anyOf(texts: string[]): string {
  const escaped = texts.map((it) => it.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return `(?:${escaped.join("|") || "(?!)"})`;
}

/** Matches `.mjs`, `.mts` and the project's TypeScript, with each exception listed by its path. */
function esModules(): RegExp {
  const own = fileURLToPath(import.meta.url);
  const root = INSTALLED.test(own) ? own.replace(INSTALLED, "") : process.cwd();
  const packages = new Set([root, process.cwd()].flatMap(dependentFolders));
  const scripts: string[] = [], modules: string[] = [];
  for (const path of [root, ...packages].flatMap(ambiguousFilesIn)) {
    const isScript = isCommonJs(path, tryReadText(path) ?? "");
    const isExpected = /\.tsx?$/.test(path) && !INSTALLED.test(path);
    if (isScript && isExpected) scripts.push(path);
    if (!isScript && !isExpected) modules.push(path);
  }
  const typeScript = `(?!${anyOf(scripts)}$|.*${INSTALLED.source}).*\\.tsx?`;
  return new RegExp(`^(?:.*\\.m[jt]s|${typeScript}|${anyOf(modules)})$`);
}

/** Has Bun load the debug build of every module from now on. */
export function registerInBun(): void {
  const filter = esModules();
  Bun.plugin({
    name: "falsework",
    setup: (builder) =>
      builder.onLoad({ filter }, ({ path }) => {
        const source = readFileSync(path, "utf8");
        return { contents: debugText(source, path) ?? source };
      }),
  });
  const { extensions } = createRequire(import.meta.url);
  const standard = extensions[".js"];
  for (const extension of [".js", ".cjs"]) {
    extensions[extension] = (module, path) => {
      const text = !filter.test(path) && extname(path) === extension &&
        debugText(readFileSync(path, "utf8"), path);
      return text && isCommonJs(path, text)
        ? Reflect.get(module, "_compile").call(module, text, path)
        : standard(module, path);
    };
  }
}
