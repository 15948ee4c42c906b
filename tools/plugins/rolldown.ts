/**
 * The plugin for Rolldown.
 *
 * @module
 */

import { createRolldownPlugin } from "npm:unplugin@^3.7.0";
import { factory } from "./core.ts";
import type { PluginOptions } from "./options.ts";

export type { PluginOptions };

/** What Rolldown takes as a plugin. */
export interface RolldownPlugin {
  /** `"falsework"`. */
  name: string;
}

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(options?: PluginOptions): RolldownPlugin {
  return createRolldownPlugin<PluginOptions | undefined, false>(factory)(
    options,
  ) as RolldownPlugin;
}
