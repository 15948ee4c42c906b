// Runs our rules inside ESLint, or oxlint, which has the same interface.

import type { Program } from "../analysis/syntax.ts";
import { Problem } from "../project/problem.ts";
import { guardingStack, parse } from "../transform/module.ts";
import type { Diagnostic, Rule } from "./diagnostics.ts";
import { fileOf } from "./linted_file.ts";

interface Fixer {
  replaceTextRange(range: [number, number], text: string): unknown;
}

interface Context {
  filename: string;
  sourceCode: { text: string; getLocFromIndex(offset: number): unknown };
  report(
    problem: { loc: unknown; message: string; fix?: (fixer: Fixer) => unknown },
  ): void;
}

interface EslintRule {
  meta: { type: "problem"; fixable: "code"; schema: [] };
  create(context: Context): { Program(tree: unknown): void };
}

function parseOther(source: string, id: string): Program {
  return parse(source, id).program;
}

/** A file that cannot be checked is reported, since an error would end the run for all files. */
function diagnosticsOf(
  rule: Rule,
  context: Context,
  tree: unknown,
): Diagnostic[] {
  try {
    return guardingStack(context.filename, () => {
      const file = fileOf(context, tree, parseOther);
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
        for (
          const { node, message, hint, fix } of diagnosticsOf(
            rule,
            context,
            tree,
          )
        ) {
          const { start, end } = node, text = sourceCode.text.slice(start, end);
          context.report({
            loc: {
              start: sourceCode.getLocFromIndex(start),
              end: sourceCode.getLocFromIndex(end),
            },
            message: `${message}. ${hint}`,
            ...fix &&
              {
                fix: (fixer) => fixer.replaceTextRange([start, end], fix(text)),
              },
          });
        }
      },
    }),
  };
}
