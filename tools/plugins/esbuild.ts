/**
 * The plugin for esbuild.
 *
 * @module
 */

import type { PluginOptions } from "./options.ts";
import { plugins } from "./unplugin.ts";

export type { PluginOptions };

/** What esbuild takes as a plugin. */
export interface EsbuildPlugin {
  /** `"falsework"`. */
  name: string;
  /** Called by esbuild. */
  setup(build: unknown): void | Promise<void>;
}

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(options?: PluginOptions): EsbuildPlugin {
  return plugins.esbuild(options);
}
