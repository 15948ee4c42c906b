// The transform that every host runs on a module.

import type { Mode } from "../project/build_options.ts";
import { explainModule, type HostOptions } from "./explain.ts";
import type { Input } from "./module.ts";
import { stripModule, type StripOptions } from "./strip.ts";
import type { Transformed } from "./types.ts";

export { reader } from "./module.ts";

/** All the options that affect a module's transformed source. */
export interface TransformOptions
  extends Omit<StripOptions, "filename">, HostOptions {
  mode: Mode;
}

/** A module, explained for a debug build and stripped for a release. */
export function transformModule(
  input: Input,
  options: TransformOptions,
): Transformed & { removed?: number } {
  return options.mode === "debug"
    ? explainModule(input, options)
    : stripModule(input, options);
}
