// Runs our rules inside ESLint, or oxlint, which has the same interface.

import { Problem } from "../project/problem.ts";
import { guardingStack, readExports } from "../transform/module.ts";
import type { Diagnostic, Rule } from "./diagnostics.ts";
import { fileOf } from "./linted_file.ts";

interface Fixer {
  replaceTextRange(range: [number, number], text: string): unknown;
}

interface Context {
  filename: string;
  sourceCode: { text: string; getLocFromIndex(offset: number): unknown };
  report(
    problem: { loc: unknown; message: string; fix: (fixer: Fixer) => unknown },
  ): void;
}

interface EslintRule {
  meta: { type: "problem"; fixable: "code"; schema: [] };
  create(context: Context): { Program(tree: unknown): void };
}

/** A file that cannot be checked is reported, since an error would end the run for all files. */
function diagnosticsOf(
  rule: Rule,
  context: Context,
  tree: unknown,
): Diagnostic[] {
  try {
    return guardingStack(context.filename, () => {
      const file = fileOf(context, tree, readExports);
      return file ? rule(file) : [];
    });
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return [{
      node: { start: 0, end: 0 },
      message: error.message,
      hint: "This rule did not check the file.",
    }];
  }
}

/** One of our rules, as ESLint takes it. */
export function eslintRule(rule: Rule): EslintRule {
  return {
    meta: { type: "problem", fixable: "code", schema: [] },
    create: (context) => ({
      Program(tree) {
        const { sourceCode } = context;
        if (!sourceCode) {
          throw new Problem("falsework: the lint rules need ESLint 9 or later");
        }
        const found = diagnosticsOf(rule, context, tree);
        for (const { node, message, hint, fix } of found) {
          const { start, end } = node;
          context.report({
            loc: {
              start: sourceCode.getLocFromIndex(start),
              end: sourceCode.getLocFromIndex(end),
            },
            message: `${message}. ${hint}`,
            fix: (fixer) => fix && fixer.replaceTextRange([start, end], fix),
          });
        }
      },
    }),
  };
}
