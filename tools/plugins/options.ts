import process from "node:process";
import type { Mode } from "../project/build_options.ts";
import { Problem } from "../project/problem.ts";
import { checkLevel } from "../project/log_level.ts";

/** The build that each name of a mode stands for. */
const MODES: Record<string, "debug" | "release" | undefined> = {
  debug: "debug",
  development: "debug",
  release: "release",
  production: "release",
};

/** The build that a bundler plugin makes. */
export interface PluginOptions {
  /** By default it follows the bundler's own mode, and is `"release"` where that says nothing. */
  mode?: "debug" | "release" | "development" | "production";
  /** The tags for which `hasTag` is true. */
  tags?: string[];
  /** The lowest log level that prints, or `"off"`. By default `"debug"` in a debug build, else `"off"`. */
  log?: string;
  /** The log channels that are on, as names or patterns: `["worker:*", "-worker:idle"]`. */
  channels?: string[];
  /** Other assertions that are stripped too, as the setting names them: `"tiny-invariant"`, `"./src/checks.ts#debugAssert"`. */
  also?: string[];
  /** Whether a debug build is explained. The default is `true`. */
  explain?: boolean;
}

const NAMES = ["mode", "tags", "log", "channels", "also", "explain"];

/** Whether `FALSEWORK_BUILD=stripped` asks a debug set-up to strip, so that the tests run on what ships. */
export function wantsStripped(): boolean {
  return process.env["FALSEWORK_BUILD"] === "stripped";
}

/** Sets `FALSEWORK_BUILD=debug`, which switches on the copies of this package that no hook transforms. `stripped` is left as it is. */
export function announceSetUp(): void {
  if (!wantsStripped()) process.env["FALSEWORK_BUILD"] = "debug";
}

/** The build that the options ask for, or else the host's own. */
export function modeOf(options: PluginOptions, hostMode: Mode): Mode {
  if (wantsStripped()) return "release";
  return options.mode ? MODES[options.mode]! : hostMode;
}

/** Whether the settings of esbuild or Bun, which have no mode, indicate development: by `NODE_ENV` or by a condition. */
export function isDevelopment({ define, conditions = [] }: {
  define?: Record<string, string>;
  conditions?: string | string[];
}): boolean {
  const defined = define?.["process.env.NODE_ENV"]?.slice(1, -1);
  return (defined ?? process.env["NODE_ENV"]) === "development" ||
    [conditions].flat().some((name) => MODES[name] === "debug");
}

/** Refuses options that make no sense. */
export function checkOptions(options: PluginOptions): void {
  if (typeof options !== "object" || !options || Array.isArray(options)) {
    throw new Problem(
      `falsework: the options must be an object, such as { mode: "debug" }`,
    );
  }
  if (options.mode !== undefined && !Object.hasOwn(MODES, options.mode)) {
    throw new Problem(
      `falsework: unknown mode "${options.mode}". Use "debug" or "release".`,
    );
  }
  checkLevel(options.log);
  const unknown = Object.keys(options).find((key) => !NAMES.includes(key));
  if (unknown) {
    throw new Problem(
      `falsework: unknown option "${unknown}". The options are ${
        NAMES.join(", ")
      }.`,
    );
  }
  for (const key of ["tags", "channels", "also"] as const) {
    const names = options[key] ?? [];
    if (
      !Array.isArray(names) || names.some((name) => typeof name !== "string")
    ) {
      throw new Problem(`falsework: ${key} must be an array of names`);
    }
  }
  if (typeof (options.explain ?? true) !== "boolean") {
    throw new Problem("falsework: explain must be true or false");
  }
}

/** The options of Jest's transformer: the plugins', and what compiles the files. */
export interface JestOptions extends PluginOptions {
  /** As an entry of Jest's `transform`. By default `"babel-jest"`; `false` for none. */
  transformer?: string | [name: string, options: unknown] | false;
}
