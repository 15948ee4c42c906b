/**
 * The plugin for webpack.
 *
 * @module
 */

import { createWebpackPlugin } from "npm:unplugin@^3.7.0";
import { factory } from "./core.ts";
import type { PluginOptions } from "./options.ts";

export type { PluginOptions };

/** What webpack takes as a plugin. */
export interface WebpackPlugin {
  /** Called by webpack. */
  apply(compiler: unknown): void;
}

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(
  options?: PluginOptions,
): WebpackPlugin {
  return createWebpackPlugin<PluginOptions | undefined, false>(factory)(
    options,
  );
}
