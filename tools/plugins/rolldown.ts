/**
 * The plugin for Rolldown.
 *
 * @module
 */

import type { PluginOptions } from "./options.ts";
import { plugins } from "./unplugin.ts";

export type { PluginOptions };

/** What Rolldown takes as a plugin. */
export interface RolldownPlugin {
  /** `"falsework"`. */
  name: string;
}

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(options?: PluginOptions): RolldownPlugin {
  return plugins.rolldown(options) as RolldownPlugin;
}
