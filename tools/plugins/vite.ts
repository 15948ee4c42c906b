/**
 * The plugin for Vite.
 *
 * @module
 */

import type { PluginOptions } from "./options.ts";
import { plugins } from "./unplugin.ts";

export type { PluginOptions };

/** What Vite takes as a plugin. */
export interface VitePlugin {
  /** `"falsework"`. */
  name: string;
}

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(options?: PluginOptions): VitePlugin {
  return plugins.vite(options);
}
