import type { Message } from "../report/error.ts";
import { count, showStep } from "../report/show.ts";
import { activeRedactor } from "../report/redactor.ts";
import {
  type Check,
  Finding,
  isPropertyKey,
  needs,
  synchronous,
  verify,
} from "./check.ts";
import type { SchemaIssue, SchemaResult, StandardSchema } from "./types.ts";

/** One complaint of a schema, with a path of property keys. */
export interface Issue {
  message: string;
  keys: PropertyKey[];
}

function readIssue({ message, path = [] }: SchemaIssue): Issue {
  const keys: PropertyKey[] = [];
  // Not `map`: ArkType's subclass of Array takes a new array's length for a key.
  for (const step of path) {
    const key: unknown = typeof step === "object" ? step?.key : step;
    // A Set's member, or the value under an object in a Map, has no such key.
    if (!isPropertyKey(key)) break;
    keys.push(key);
  }
  return { message, keys };
}

/** The message of an issue, unless the value that it may quote is hidden. */
export function openMessage({ message, keys }: Issue): string | undefined {
  const redactor = activeRedactor();
  const isHidden = redactor?.all ||
    keys.some((key) => redactor?.hides(undefined, key));
  return isHidden ? undefined : message;
}

function showIssue(issue: Issue): string {
  const where = issue.keys.map(showStep).join("");
  return `  ${where && where + ": "}${
    openMessage(issue) ?? activeRedactor()?.mask
  }`;
}

/** A schema's "no". A rule reports each of its issues as a failure. */
export class Misfit extends Finding {
  declare issues: Issue[];

  constructor(issues: Issue[]) {
    super(
      () => [
        `${count(issues.length, "issue")}:`,
        ...issues.slice(0, 20).map(showIssue),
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
    return !issues || new Misfit(Array.from(issues, readIssue));
  },
  claim: () => "fit the schema",
};

/**
 * Checks a value against any synchronous Standard Schema: zod, valibot, a rule.
 * It narrows to the schema's input type, as nothing is transformed. A
 * schema with a fallback accepts any value, and so narrows wrongly.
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
  verify(assertSchema, conforming, message, args, actual, schema);
}
