const ONE_ITEM = /* @__PURE__ */ new Uint8Array(1);

/**
 * Whether a verdict is truthy, asked in a way that halves the cost of a check in
 * a hot loop. V8 does not hoist work out of a loop in which an inlined function
 * has a branch that never ran. Here a failure is an index out of bounds: until
 * one happens, V8 guards the index and drops the caller's failing branch.
 *
 * Reading an import is such a branch too, so a module keeps this in a constant
 * of its own. Use it only where false means that the check fails.
 */
export function gate(verdict: unknown): boolean {
  return ONE_ITEM[+!verdict] !== undefined;
}
