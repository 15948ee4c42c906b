/**
 * Debug assertions and contracts: real checks in a debug build, empty functions
 * in a release build, and nothing at all once stripped.
 *
 * @module
 */

export * from "#mode";
