// Turns the file that a linter holds into what our rules take, on the analysis that the stripper uses.

import { analyse } from "../analysis/calls.ts";
import { diskResolver } from "../analysis/disk.ts";
import { Modules, type ReadExports } from "../analysis/modules.ts";
import type { Program } from "../analysis/syntax.ts";
import type { File } from "./diagnostics.ts";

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

/** The file that the rules last ran on. Each rule asks in turn. */
let last:
  | { filename: string; source: string; file?: File | undefined }
  | undefined;

/** The file in hand, if it may hold our calls. */
export function fileOf(
  { filename, sourceCode }: { filename: string; sourceCode: { text: string } },
  tree: unknown,
  readExports: ReadExports,
): File | undefined {
  const source = sourceCode.text;
  if (last?.filename === filename && last.source === source) return last.file;
  // Not kept between files: an editor runs the linter for hours.
  const modules = new Modules(diskResolver(), readExports);
  let file: File | undefined;
  if (modules.mayContainCalls(source, filename)) {
    const program = plain(tree) as Program;
    const find: File["find"] = (specifier) => modules.find(specifier, filename);
    file = {
      ...analyse(program, source, find),
      filename,
      source,
      program,
      find,
    };
  }
  last = { filename, source, file };
  return file;
}
