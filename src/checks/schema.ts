import type { Message } from "../report/error.ts";
import { count, showStep } from "../report/show.ts";
import { activeVeil } from "../report/veil.ts";
import { type Check, Finding, needs, synchronous, verify } from "./check.ts";
import type { SchemaIssue, SchemaResult, StandardSchema } from "./types.ts";

function showIssue({ message, path = [] }: SchemaIssue): string {
  const keys = path.map((step) => typeof step === "object" ? step.key : step);
  const veil = activeVeil();
  // A schema's message may quote the value.
  const isHidden = keys.some((key) => veil?.hides(undefined, key));
  const where = keys.map(showStep).join("");
  return `  ${where && where + ": "}${isHidden ? veil!.mask : message}`;
}

export const conforming: Check<StandardSchema> = {
  test(actual, schema) {
    const standard = schema?.["~standard"];
    if (!standard) return needs("a Standard Schema", schema);
    const { issues } = synchronous(standard.validate(actual)) as SchemaResult<
      unknown
    >;
    return !issues || new Finding(
      () => [
        `${count(issues.length, "issue")}:`,
        ...issues.slice(0, 20).map(showIssue),
      ],
      { expected: undefined },
    );
  },
  claim: () => "fit the schema",
};

/**
 * Checks a value against any synchronous Standard Schema: zod, valibot, a rule.
 * It narrows to the schema's input type, as nothing is transformed.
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
