// Turns the file that a linter holds into what our rules take, on the analysis that the stripper uses.

import { analyse } from "../analysis/calls.ts";
import { diskResolver } from "../analysis/disk.ts";
import type { Reader } from "../analysis/modules.ts";
import { ProjectModules } from "../analysis/project_modules.ts";
import type { Program } from "../analysis/syntax.ts";
import { guardingStack, Problem } from "../project/problem.ts";
import type { Diagnostic, File, Rule } from "./diagnostics.ts";

/** What linters and their parsers hang on a node beside its syntax. */
const NOT_SYNTAX = new Set([
  "parent",
  "range",
  "loc",
  "start",
  "end",
  "comments",
  "tokens",
]);

/** The linter's tree as plain data with offsets. Its own nodes point to their parents, and Deno's are made anew on each read. */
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
  // Deno ends a name before its type, and the analysis looks only inside a node.
  const annotation = node["typeAnnotation"] as { end: number } | undefined;
  if (annotation) node["end"] = Math.max(view.range[1], annotation.end);
  return node;
}

interface Context {
  filename: string;
  sourceCode: { text: string };
}

/** The file that the rules last ran on. Each rule asks in turn. */
let last:
  | { filename: string; source: string; file?: File | undefined }
  | undefined;

/** The file in hand, if it may hold our calls. */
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
