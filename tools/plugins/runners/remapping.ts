// A module of its own, so that it can be loaded on demand.

export { default as remapping } from "npm:@jridgewell/remapping@^2.3.5";
