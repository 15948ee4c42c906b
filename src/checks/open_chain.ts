// An `each` or `has` callback gets a chain, not the value. A chain is an object, so `assert(item)` would always pass.

import { shared } from "../report/error.ts";

/** The chain that the running callback got, and the message for a check that is given that chain. */
export interface OpenChain {
  chain: unknown;
  /** Set with the chain, so that a bundle without chains has no such text. */
  advice?: string;
}

/** All copies of the package share this, since the chain and the check may come from two of them. */
export const openChain: OpenChain = /* @__PURE__ */ (() =>
  // No value is identical to NaN.
  shared<{ open: OpenChain }>().open ??= { chain: NaN })();
