// The function given to `each` or `has` gets a chain, which is an object and so would pass many checks.

import { shared } from "../report/error.ts";

/** The chain that such a function holds at this moment, and what to say of a check of it. */
export interface OpenChain {
  chain: unknown;
  /** Set with the chain, so that a bundle without chains has no such text. */
  advice?: string;
}

/** All copies of the package share this, since the chain and the check may come from two of them. */
export const openChain: OpenChain = /* @__PURE__ */ (() =>
  // No value is identical to NaN.
  shared<{ open: OpenChain }>().open ??= { chain: NaN })();
