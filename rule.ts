/**
 * Reusable validation chains, on in every build.
 *
 * @module
 */

export {
  rule,
  type RuleStarters,
  type TemporalDuration,
} from "./src/fluent/rule.ts";
export type {
  Negated,
  PartRule,
  Rule,
  RuleStructure,
  Structure,
  Validator,
} from "./src/fluent/types.ts";
export { AssertionError } from "./src/report/error.ts";
