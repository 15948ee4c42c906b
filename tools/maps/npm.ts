// An import map does nothing inside an npm package. There, conditions choose.

import type { Graph } from "./graph.ts";
import { type BuildOptions, constantsOf, levelOf } from "./options.ts";

/** The flags that switch every npm copy. The conditions are our own, so no other package changes. */
export function conditionFlags(build: BuildOptions): string[] {
  return [build.mode, `log-${levelOf(build)}`].map((name) =>
    `--conditions=falsework-${name}`
  );
}

/** Whether a graph shows a copy from npm. One below a package in `node_modules` does not show. */
export function hasNpmCopy({ modules, npmPackages = {} }: Graph): boolean {
  return Object.keys(npmPackages).some((id) =>
    id.startsWith("@falsework/assert@")
  ) ||
    modules.some(({ specifier }) =>
      specifier.includes("/node_modules/@falsework/assert/")
    );
}

/** A statement that gives npm copies the build's tags and channels, if it has any. */
export function constantsStatement(build: BuildOptions): string {
  const constants = constantsOf(build);
  return constants
    ? `(globalThis[Symbol.for("falsework.settings")] ??= {}).build = ${constants};\n`
    : "";
}
