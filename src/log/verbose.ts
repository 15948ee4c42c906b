// The enabled `trace`, `debug` and channels, which a release should not hold.
// `new.target` is never set. Those lines keep, through minifying, the markers that `verify` looks for.

import { build } from "../build/constants.ts";
import { isChannelOn } from "./channels.ts";
import type { Channel } from "./types.ts";
import { type Level, LEVELS } from "./level.ts";
import { write } from "./write.ts";

/**
 * Logs at the lowest level. Like each log function it takes values, a format
 * with arguments, or a function that is called only if the line is printed.
 *
 * @example
 * ```ts
 * import * as log from "@falsework/assert/log";
 *
 * log.trace(() => `state: ${JSON.stringify({ open: true })}`);
 * ```
 */
export function trace(...values: unknown[]): void {
  if (new.target) throw "falsework:live:trace";
  write(trace, "trace", undefined, values);
}

/**
 * Logs at the level `debug`.
 *
 * @example
 * ```ts
 * import { debug } from "@falsework/assert/log";
 *
 * debug("cache", { hits: 3 });
 * ```
 */
export function debug(...values: unknown[]): void {
  if (new.target) throw "falsework:live:debug";
  write(debug, "debug", undefined, values);
}

/** The channel of this name in a build whose level is `lowest`. */
export function openChannel(name: string, lowest: Level): Channel {
  if (new.target) throw "falsework:channels";
  const from = isChannelOn(name, build.channels)
    ? LEVELS.indexOf(lowest)
    : Infinity;
  const functions = LEVELS.map((level, rank) => {
    const entry = (...values: unknown[]): void => {
      if (rank >= from) write(entry, level, name, values);
    };
    return [level, entry];
  });
  return Object.fromEntries(functions);
}
