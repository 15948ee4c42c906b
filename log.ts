// @falsework-entry
/**
 * A levelled debug log. The build picks the level, and the functions below it
 * are empty.
 *
 * @module
 */

export * from "#log";
export type { Channel, LogOptions } from "./src/log/types.ts";
