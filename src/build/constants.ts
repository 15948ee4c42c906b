// A falsework build replaces this module, through the import map or a plugin.
// Neither can replace it in an npm copy under Deno, so there a preloaded module sets `shared().build`.

import { shared } from "../report/error.ts";

/** The constants of a build, other than its mode and log level. */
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
