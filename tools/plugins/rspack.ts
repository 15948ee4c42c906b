/**
 * The plugin for Rspack.
 *
 * @module
 */

import { createRspackPlugin } from "npm:unplugin@^3.7.0";
import { factory } from "./core.ts";
import { checkOptions, type PluginOptions } from "./options.ts";
import { checkVersion } from "./versions.ts";

export type { PluginOptions };

/** What Rspack takes as a plugin. */
export interface RspackPlugin {
  /** Called by Rspack. */
  apply(compiler: unknown): void;
}

/** Gives the debug build, explained, in development, and the stripped build otherwise. */
export default function falsework(
  options?: PluginOptions,
): RspackPlugin {
  const plugin = createRspackPlugin<PluginOptions | undefined, false>(factory)(
    options,
  );
  // unplugin makes the hooks only once it is applied, which is late for a wrong option.
  checkOptions(options ?? {});
  return {
    apply(compiler: { webpack?: Record<string, string> }) {
      checkVersion("Rspack", compiler.webpack?.["rspackVersion"]);
      plugin.apply(compiler as never);
    },
  };
}
