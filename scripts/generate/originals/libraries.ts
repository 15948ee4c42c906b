import { assertr } from "./assertr.ts";
import { bumert } from "./bumert.ts";
import { constraints, debuggo } from "./conditional.ts";
import { dbc, inv, stoneCode } from "./contracts.ts";
import { err2 } from "./err2.ts";
import { javascript } from "./javascript.ts";
import { must } from "./must.ts";
import { testify } from "./testify.ts";
import type { Library } from "./types.ts";
import { wmAssert } from "./wm_assert.ts";

/** Every library, in the order of the page. */
export const LIBRARIES: Library[] = [
  javascript,
  debuggo,
  constraints,
  testify,
  bumert,
  stoneCode,
  inv,
  dbc,
  err2,
  must,
  wmAssert,
  assertr,
];
