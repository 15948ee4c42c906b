import { readdirSync } from "node:fs";
import config from "../../deno.json" with { type: "json" };
import { ROOT } from "../generate/declarations.ts";

/** The name of an export, and the path of its source. */
export type Entry = [name: string, path: string];

/** One of the two module systems, with the endings of its files. */
export interface Form {
  format: "esm" | "cjs";
  code: string;
  types: string;
}

export const ESM: Form = {
  format: "esm",
  code: ".js",
  types: ".d.ts",
};
export const COMMONJS: Form = {
  format: "cjs",
  code: ".cjs",
  types: ".d.cts",
};
export const FORMS: Form[] = [ESM, COMMONJS];

/** The lint plugin is for Deno alone. */
export const EXPORTS: Entry[] = Object.entries(config.exports)
  .filter(([name]) => name !== "./lint");
export const TOOLS: Entry[] = EXPORTS.filter(([name, path]) =>
  path.startsWith("./tools/") || name === "./cli" || name === "./transform"
);
export const RUN_TIME: Entry[] = EXPORTS.filter((entry) =>
  !TOOLS.includes(entry)
);
export const COMMAND = "./tools/cli/node.ts";
/** No module imports it: the preset names it to Jest. */
export const JEST_RUNNER = "./tools/plugins/runners/jest_runner.ts";
/** Nor this one, which an audit names in `NODE_OPTIONS`. */
export const AUDITED_CHILD = "./tools/plugins/runners/audited_child.ts";

/** The folder of the CommonJS files that go to the package's root as they are. */
export const STATIC: URL = new URL("tools/plugins/static/", ROOT);
export const STATIC_FILES: string[] = readdirSync(STATIC).sort();
