import { type Issue, readIssue } from "../equality/matchers.ts";
import type { Message } from "../report/error.ts";
import { showIssue } from "../report/issues.ts";
import { count } from "../report/show.ts";
import { type Check, Mismatch, needs, runCheck, synchronous } from "./check.ts";
import type { SchemaResult, StandardSchema } from "./types.ts";

/** A failed validation. A rule reports each of its issues as a separate failure. */
export class SchemaMismatch extends Mismatch {
  declare issues: Issue[];

  constructor(issues: Issue[]) {
    super(
      () => [
        `${count(issues.length, "issue")}:`,
        ...issues.slice(0, 20).map((issue) => showIssue(issue)),
      ],
      { expected: undefined },
    );
    this.issues = issues;
  }
}

export const conforming: Check<StandardSchema> = {
  test(actual, schema) {
    const standard = schema?.["~standard"];
    if (!standard) return needs("a Standard Schema", schema);
    const result = synchronous(standard.validate(actual));
    if (typeof result !== "object" || !result) {
      return needs("a result from the schema", result);
    }
    const { issues } = result as SchemaResult<unknown>;
    return !issues || new SchemaMismatch(Array.from(issues, readIssue));
  },
  claim: () => "fit the schema",
};

/**
 * Checks a value against any synchronous Standard Schema: zod, valibot, a rule.
 * It narrows to the schema's input type, as nothing is transformed. A
 * schema with a fallback accepts any value, and so narrows wrongly.
 * A release keeps this only if it is imported from `./always`.
 *
 * @example
 * ```ts
 * import { assertSchema } from "@falsework/assert";
 *
 * import { rule } from "@falsework/assert/rule";
 *
 * const port: unknown = 8080;
 * assertSchema(port, rule.number().isInRange(1, 65535));
 * port.toFixed();
 * ```
 */
export function assertSchema<Input>(
  actual: unknown,
  schema: StandardSchema<Input, unknown>,
  message?: Message,
  ...args: unknown[]
): asserts actual is Input {
  runCheck(assertSchema, conforming, message, args, actual, schema);
}
