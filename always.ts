/**
 * The same checks and contracts, on in every build, and the `must` functions.
 *
 * @module
 */

export * from "./src/public.ts";
export * from "./src/must.ts";
export {
  type AssertRejects,
  assertRejects,
  type AssertThrows,
  assertThrows,
} from "./src/always_throws.ts";
