const ONE_ITEM = /* @__PURE__ */ new Uint8Array(1);

/**
 * `!!verdict`, in a form that halves the cost of a check in a hot loop. V8 does not
 * hoist work out of a loop if an inlined function has a branch that never ran. Here
 * a falsy verdict reads out of bounds. Until that first happens, V8 assumes that the
 * read succeeds, and compiles the caller without its failing branch.
 *
 * Reading an imported binding adds such a branch too, so each module copies this to
 * a local constant. Use it only where false means that the check fails.
 */
export function gate(verdict: unknown): boolean {
  return ONE_ITEM[+!verdict] !== undefined;
}
