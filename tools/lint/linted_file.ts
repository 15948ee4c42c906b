// Converts a linter's file into the `File` that our rules take, using the same analysis as the stripper.

import { analyse } from "../analysis/calls.ts";
import { diskResolver } from "../analysis/disk.ts";
import type { Reader } from "../analysis/modules.ts";
import { ProjectModules } from "../analysis/project_modules.ts";
import type { Program } from "../analysis/syntax.ts";
import { guardingStack, Problem } from "../project/problem.ts";
import type { Diagnostic, File, Rule } from "./diagnostics.ts";

/** The properties that linters and their parsers add to a node, and that are not syntax. */
const NOT_SYNTAX = new Set([
  "parent",
  "range",
  "loc",
  "start",
  "end",
  "comments",
  "tokens",
]);

/** Copies the linter's tree to plain data with offsets. Its nodes have `parent` cycles, and Deno recreates them on each read. */
function plain(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(plain);
  const view = value as
    | Record<string, unknown> & { range?: [number, number] }
    | null;
  if (!view?.range) return value;
  const node: Record<string, unknown> = {
    type: view["type"],
    start: view.range[0],
    end: view.range[1],
  };
  for (const key in view) {
    if (!NOT_SYNTAX.has(key)) {
      node[key] = plain(view[key]);
    }
  }
  if (node["type"] === "TemplateElement") {
    node["value"] ??= { cooked: node["cooked"] };
  }
  // Deno's range for an identifier excludes its type annotation, but `findReferences` looks only inside ranges.
  const annotation = node["typeAnnotation"] as { end: number } | undefined;
  if (annotation) node["end"] = Math.max(view.range[1], annotation.end);
  return node;
}

interface Context {
  filename: string;
  sourceCode: { text: string };
}

/** Caches the last file, since every rule runs on it in turn. */
let last:
  | { filename: string; source: string; file?: File | undefined }
  | undefined;

/** The file being linted, if it may contain our calls. */
function fileOf(
  { filename, sourceCode }: Context,
  tree: unknown,
  reader: Reader,
): File | undefined {
  const source = sourceCode.text;
  if (last?.filename === filename && last.source === source) return last.file;
  // Not kept between files: an editor runs the linter for hours.
  const modules = new ProjectModules(diskResolver(), reader, [], true).of(
    filename,
  );
  let file: File | undefined;
  if (modules.mayContainCalls(source, filename)) {
    const program = plain(tree) as Program;
    const find: File["find"] = (specifier) => modules.find(specifier, filename);
    const unimported = modules.unimportedIn(source, filename);
    const analysis = analyse(program, source, find, unimported);
    file = { ...analysis, filename, source, program, find };
  }
  last = { filename, source, file };
  return file;
}

/** What a rule finds. A file that cannot be checked is reported, since an error would end the run for all files. */
export function diagnosticsOf(
  rule: Rule,
  context: Context,
  tree: unknown,
  reader: Reader,
): Diagnostic[] {
  try {
    return guardingStack(context.filename, () => {
      const file = fileOf(context, tree, reader);
      return file ? rule(file) : [];
    });
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    const hint = "This rule did not check the file.";
    return [{ node: { start: 0, end: 0 }, message: error.message, hint }];
  }
}
