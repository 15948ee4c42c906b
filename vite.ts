/**
 * The plugin for Vite.
 *
 * @module
 */

import { createVitePlugin, type VitePlugin } from "npm:unplugin@^3.7.0";
import { factory, type PluginOptions } from "./tools/plugins/core.ts";

export type { PluginOptions };

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(options?: PluginOptions): VitePlugin {
  return createVitePlugin<PluginOptions | undefined, false>(factory)(options);
}
