// Loaded only on a cache miss.

export { default as remapping } from "npm:@jridgewell/remapping@^2.3.5";
export { parse } from "../../../transform/module.ts";
export * from "../../../transform/transform.ts";
