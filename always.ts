/**
 * The same checks and contracts, on in every build, and the `must` functions.
 *
 * @module
 */

export * from "./src/public.ts";
export * from "./src/must.ts";
export {
  alwaysRejects as assertRejects,
  alwaysThrows as assertThrows,
  type AssertRejects,
  type AssertThrows,
} from "./src/always_throws.ts";
