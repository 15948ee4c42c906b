/**
 * The build's tags, as constants.
 *
 * @module
 */

import { DEBUG } from "./mod.ts";
import { build } from "./src/build/constants.ts";
import { runningPlatform } from "./src/build/platform.ts";

/**
 * Whether the build has a tag: `debug` or `release`, the OS and architecture as
 * in `Deno.build`, or one of `--tags`.
 *
 * @example
 * ```ts
 * import { hasTag } from "@falsework/assert/tags";
 *
 * const seats = hasTag("pro") ? 50 : 3;
 * ```
 */
export function hasTag(name: string): boolean {
  return name === (DEBUG ? "debug" : "release") || build.tags.includes(name) ||
    (build.platform ?? runningPlatform()).includes(name);
}
