// Runs our rules inside `deno lint`, on the analysis that the stripper uses.

import { parse } from "npm:@babel/parser@^8.1.7";
import { analyse } from "../analysis/calls.ts";
import { diskHost } from "../analysis/disk.ts";
import { Modules } from "../analysis/modules.ts";
import type { Program } from "../analysis/syntax.ts";
import type { File, Rule } from "./rules.ts";

// The linter cannot load the native parser, and parses only the file in hand.
// This one reads the modules that re-export the package.
function parseOther(source: string, id: string): Program {
  return parse(source, {
    sourceType: "module",
    plugins: [
      "estree",
      "typescript",
      "decorators",
      ...id.endsWith("x") ? ["jsx" as const] : [],
    ],
  }).program as unknown as Program;
}

/** The linter's tree as plain data with offsets. Its own nodes are views, made anew on each read. */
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
    if (key !== "parent" && key !== "range" && key !== "comments") {
      node[key] = plain(view[key]);
    }
  }
  if (node["type"] === "TemplateElement") {
    node["value"] = { cooked: node["cooked"] };
  }
  // The linter ends a name before its type, and the analysis looks only inside a node.
  const annotation = node["typeAnnotation"] as { end: number } | undefined;
  if (annotation) node["end"] = Math.max(view.range[1], annotation.end);
  return node;
}

/** The file that the rules last ran on. Each rule asks in turn. */
let last:
  | { filename: string; source: string; file?: File | undefined }
  | undefined;

function fileOf(
  { filename, sourceCode }: Deno.lint.RuleContext,
  tree: Deno.lint.Program,
): File | undefined {
  const source = sourceCode.text;
  if (last?.filename === filename && last.source === source) return last.file;
  // Not kept between files: an editor runs the linter for hours.
  const modules = new Modules(diskHost(), parseOther);
  let file: File | undefined;
  if (modules.mayHoldCalls(source, filename)) {
    const program = plain(tree) as Program;
    const find: File["find"] = (specifier) => modules.find(specifier, filename);
    const { uses } = analyse(program, source, find);
    file = { filename, source, program, uses, find };
  }
  last = { filename, source, file };
  return file;
}

/** One of our rules, as `deno lint` takes it. */
export function lintRule(rule: Rule): Deno.lint.Rule {
  return {
    create: (context) => ({
      Program(tree) {
        const file = fileOf(context, tree);
        for (const { node, message, hint, fix } of file ? rule(file) : []) {
          const range: Deno.lint.Range = [node.start, node.end];
          const text = context.sourceCode.text.slice(...range);
          context.report({
            range,
            message,
            hint,
            ...fix &&
              { fix: (fixer) => fixer.replaceTextRange(range, fix(text)) },
          });
        }
      },
    }),
  };
}
