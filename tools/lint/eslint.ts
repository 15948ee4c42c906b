// Runs our rules inside ESLint, or oxlint, which has the same interface.

import { Problem } from "../project/problem.ts";
import { reader } from "../transform/module.ts";
import type { Rule } from "./diagnostics.ts";
import { diagnosticsOf } from "./linted_file.ts";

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
        const found = diagnosticsOf(rule, context, tree, reader);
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
