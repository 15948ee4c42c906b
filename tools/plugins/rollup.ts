/**
 * The plugin for Rollup.
 *
 * @module
 */

import { createRollupPlugin } from "npm:unplugin@^3.7.0";
import { factory } from "./core.ts";
import type { PluginOptions } from "./options.ts";

export type { PluginOptions };

/** What Rollup takes as a plugin. */
export interface RollupPlugin {
  /** `"falsework"`. */
  name: string;
}

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(options?: PluginOptions): RollupPlugin {
  return createRollupPlugin<PluginOptions | undefined, false>(factory)(options);
}
