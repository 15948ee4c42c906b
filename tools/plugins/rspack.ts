/**
 * The plugin for Rspack.
 *
 * @module
 */

import type { PluginOptions } from "./options.ts";
import { compilerPlugin } from "./unplugin.ts";

export type { PluginOptions };

/** What Rspack takes as a plugin. */
export interface RspackPlugin {
  /** Called by Rspack. */
  apply(compiler: unknown): void;
}

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(options?: PluginOptions): RspackPlugin {
  return compilerPlugin("Rspack", options);
}
