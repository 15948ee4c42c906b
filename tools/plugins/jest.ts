/**
 * The transformer for Jest: it explains a file, then hands it to the transformer
 * that compiles it. `jest --preset @falsework/assert` sets it up by itself.
 *
 * @module
 */

import "./runners/version.ts";
import { joinAudit } from "./runners/audit.ts";
import { transformerFor } from "./runners/jest_transformer.ts";
import {
  announceSetUp,
  type JestOptions,
  type PluginOptions,
} from "./options.ts";

export type { JestOptions, PluginOptions };

/** Makes the transformer. Jest calls it with the options of the entry in `transform`. */
export function createTransformer(options: JestOptions = {}): object {
  // Jest makes its transformers before it copies the environment for a test file.
  announceSetUp();
  joinAudit();
  return transformerFor(options);
}

/** What Jest takes as a transformer. */
const factory: { createTransformer: typeof createTransformer } = {
  createTransformer,
};
export default factory;
