// Runs our rules inside `deno lint`.

import { parse } from "npm:@babel/parser@^8.1.7";
import { readerWith } from "../analysis/exports.ts";
import type { Program } from "../analysis/syntax.ts";
import type { Rule } from "./diagnostics.ts";
import { diagnosticsOf } from "./linted_file.ts";

// `deno lint` cannot load the native parser, and parses only the file being linted.
// Babel parses the modules that re-export the package.
const reader = readerWith((source, id) =>
  parse(source, {
    sourceType: "module",
    plugins: [
      "estree",
      "typescript",
      "decorators",
      ...id.endsWith("x") ? ["jsx" as const] : [],
    ],
  }).program as unknown as Program
);

/** One of our rules, as `deno lint` takes it. */
export function lintRule(rule: Rule): Deno.lint.Rule {
  return {
    create: (context) => ({
      Program(tree) {
        const found = diagnosticsOf(rule, context, tree, reader);
        for (const { node, message, hint, fix } of found) {
          const range: Deno.lint.Range = [node.start, node.end];
          context.report({
            range,
            message,
            hint,
            ...fix &&
              { fix: (fixer) => fixer.replaceTextRange(range, fix) },
          });
        }
      },
    }),
  };
}
