/**
 * The plugin for Vite.
 *
 * @module
 */

import { createVitePlugin } from "npm:unplugin@^3.7.0";
import { factory } from "./core.ts";
import type { PluginOptions } from "./options.ts";

export type { PluginOptions };

/** What Vite takes as a plugin. */
export interface VitePlugin {
  /** `"falsework"`. */
  name: string;
}

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(options?: PluginOptions): VitePlugin {
  return createVitePlugin<PluginOptions | undefined, false>(factory)(options);
}
