// @falsework-entry
/**
 * Debug assertions and contracts: real checks in a debug build, and empty
 * functions in a release build.
 *
 * @module
 */

export * from "#mode";
