// The log functions that a release may hold, switched on. The modules in levels/ are
// generated from this one and verbose.ts, and each takes what its level includes.

import { show } from "../report/show.ts";
import type { LogOptions } from "./types.ts";
import { logOptions, write } from "./write.ts";

/**
 * Logs at the level `info`.
 *
 * @example
 * ```ts
 * import { info } from "@falsework/assert/log";
 *
 * info("listening on port %d", 8080);
 * ```
 */
export function info(...values: unknown[]): void {
  write(info, "info", undefined, values);
}

/**
 * Logs at the level `warn`.
 *
 * @example
 * ```ts
 * import { warn } from "@falsework/assert/log";
 *
 * warn("retrying");
 * ```
 */
export function warn(...values: unknown[]): void {
  write(warn, "warn", undefined, values);
}

/**
 * Logs at the level `error`.
 *
 * @example
 * ```ts
 * import { error } from "@falsework/assert/log";
 *
 * error("cannot save:", new RangeError("disk is full"));
 * ```
 */
export function error(...values: unknown[]): void {
  write(error, "error", undefined, values);
}

/**
 * Logs, then exits with 1, in builds whose level includes it.
 *
 * @example
 * ```ts
 * import { fatal } from "@falsework/assert/log";
 *
 * const workers = 4;
 * if (workers < 1) fatal("no workers");
 * ```
 */
export function fatal(...values: unknown[]): void {
  write(fatal, "fatal", undefined, values);
}

/**
 * Logs, then throws an `AssertionError`, in builds whose level includes it.
 *
 * @example
 * ```ts
 * import { panic } from "@falsework/assert/log";
 *
 * const depth = 0;
 * if (depth < 0) panic("depth is %d", depth);
 * ```
 */
export function panic(...values: unknown[]): void {
  write(panic, "panic", undefined, values);
}

/**
 * Sets how lines are written.
 *
 * @example
 * ```ts
 * import { configure } from "@falsework/assert/log";
 *
 * configure({ caller: true, format: "json" });
 * ```
 */
export function configure(options: LogOptions): void {
  const { format = "text", output } = options;
  if (format !== "text" && format !== "json") {
    throw new TypeError(
      `Cannot configure the log's format: ${
        show(format)
      } is not "text" or "json"`,
    );
  }
  if (output !== undefined && typeof output !== "function") {
    throw new TypeError(
      "Cannot configure the log's output: it takes a function",
    );
  }
  Object.assign(logOptions(), options);
}
