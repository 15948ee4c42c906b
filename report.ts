/**
 * How failures are reported. The same in every build.
 *
 * @module
 */

export { configure, type ReportOptions } from "./src/report/configure.ts";
export {
  AssertionError,
  type FailureFields,
  type Message,
  type MessageOptions,
  type SourceLocation,
} from "./src/report/error.ts";
export { helper } from "./src/report/helper.ts";
