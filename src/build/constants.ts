// A falsework build replaces this module, through the import map or a plugin.
// Neither reaches an npm copy under Deno, which is told by a preloaded module.

import { shared } from "../report/error.ts";

/** What a build fixes beside its mode and log level. */
export interface Build {
  /** The tags of `--tags`. */
  tags: string[];
  /** The patterns that choose the log channels. */
  channels: string[];
  /** The OS and architecture of `--target`. Without it, the running ones. */
  platform?: string[];
}

export const build: Build =
  /* @__PURE__ */ (() =>
    shared<{ build: Build }>().build ?? { tags: [], channels: [] })();
