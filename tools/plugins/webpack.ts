/**
 * The plugin for webpack.
 *
 * @module
 */

import { createWebpackPlugin } from "npm:unplugin@^3.7.0";
import { factory } from "./core.ts";
import { checkOptions, type PluginOptions } from "./options.ts";
import { checkVersion } from "./versions.ts";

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
  const plugin = createWebpackPlugin<PluginOptions | undefined, false>(factory)(
    options,
  );
  // unplugin makes the hooks only once it is applied, which is late for a wrong option.
  checkOptions(options ?? {});
  return {
    apply(compiler: { webpack?: Record<string, string> }) {
      checkVersion("webpack", compiler.webpack?.["version"]);
      plugin.apply(compiler as never);
    },
  };
}
