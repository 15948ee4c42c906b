// All of the tool that a warm run does not need. Deno fetches it as a whole, and runs only the module that is asked for.

/** Each module, by name. */
export const MODULES = {
  audit: () => import("./audit.ts"),
  bundle: () => import("./bundle.ts"),
  compile: () => import("./compile.ts"),
  help: () => import("./help.ts"),
  init: () => import("./init.ts"),
  late: () => import("../run/late_preparation.ts"),
  map: () => import("./map.ts"),
  nearest: () => import("npm:fastest-levenshtein@^1.0.16"),
  status: () => import("./status.ts"),
  strip: () => import("./strip.ts"),
  task: () => import("./task_paths.ts"),
  verify: () => import("./verify.ts"),
  watch: () => import("../run/watch.ts"),
};
