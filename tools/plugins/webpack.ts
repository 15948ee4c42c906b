/**
 * The plugin for webpack.
 *
 * @module
 */

import type { PluginOptions } from "./options.ts";
import { compilerPlugin } from "./unplugin.ts";

export type { PluginOptions };

/** What webpack takes as a plugin. */
export interface WebpackPlugin {
  /** Called by webpack. */
  apply(compiler: unknown): void;
}

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(options?: PluginOptions): WebpackPlugin {
  return compilerPlugin("webpack", options);
}
