// @falsework-entry
/**
 * Debug assertions and contracts: real checks in a debug build, and empty
 * functions in a release build.
 *
 * @module
 */

// An editor offers a name from the first module that has it, so these types must not come from `release.ts`.
// @ts-types="./src/main_types.ts"
export * from "#mode";
