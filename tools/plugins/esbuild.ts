/**
 * The plugin for esbuild and tsup.
 *
 * @module
 */

import type { PluginOptions } from "./options.ts";
import { goFirst, type Plugin } from "./tsup.ts";
import { plugins } from "./unplugin.ts";

export type { PluginOptions };

/** What esbuild takes as a plugin. */
export interface EsbuildPlugin {
  /** `"falsework"`. */
  name: string;
  /** Called by esbuild. */
  setup(build: unknown): void | Promise<void>;
  /** Called by tsup. */
  esbuildOptions?(options: object): void;
}

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(options?: PluginOptions): EsbuildPlugin {
  const plugin: EsbuildPlugin = plugins.esbuild(options);
  // esbuild refuses a plugin with a key that it does not know.
  return Object.defineProperty(plugin, "esbuildOptions", {
    value: (given: { plugins: Plugin[] }) =>
      goFirst(plugins.esbuild(options) as EsbuildPlugin, given.plugins),
  });
}
