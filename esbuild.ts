/**
 * The plugin for esbuild.
 *
 * @module
 */

import { createEsbuildPlugin, type EsbuildPlugin } from "npm:unplugin@^3.7.0";
import { factory, type PluginOptions } from "./tools/plugins/core.ts";

export type { PluginOptions };

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(options?: PluginOptions): EsbuildPlugin {
  return createEsbuildPlugin<PluginOptions | undefined, false>(factory)(
    options,
  );
}
