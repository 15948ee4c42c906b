import type * as children from "node:child_process";
import crossSpawn from "npm:cross-spawn@^7.0.6";

/** Node's `spawn`, which on Windows also finds `npm.cmd` for `npm`, and quotes the arguments for it. */
export const spawn: typeof children.spawn = crossSpawn;
