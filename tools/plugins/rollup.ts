/**
 * The plugin for Rollup.
 *
 * @module
 */

import type { PluginOptions } from "./options.ts";
import { plugins } from "./unplugin.ts";

export type { PluginOptions };

/** What Rollup takes as a plugin. */
export interface RollupPlugin {
  /** `"falsework"`. */
  name: string;
}

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(options?: PluginOptions): RollupPlugin {
  return plugins.rollup(options);
}
