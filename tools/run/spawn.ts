import children from "node:child_process";
import process from "node:process";

/** In a constant, since Deno would resolve the package of a literal `import()` at every start, on every system. */
const CROSS_SPAWN = "npm:cross-spawn@^7.0.6";

/** Node's `spawn`, which on Windows also finds `npm.cmd` for `npm`, and quotes the arguments for it. */
export const spawn: typeof children.spawn = process.platform === "win32"
  ? (await import(CROSS_SPAWN)).default
  : children.spawn;
