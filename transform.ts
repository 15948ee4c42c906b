/**
 * The source transforms behind the `falsework` command and the bundler plugins.
 *
 * @module
 */

export { explain, type ExplainOptions } from "./tools/transform/explain.ts";
export {
  strip,
  type StripOptions,
  type Stripped,
} from "./tools/transform/strip.ts";
export type {
  SourceMap,
  Transformed,
  Warning,
} from "./tools/transform/types.ts";
