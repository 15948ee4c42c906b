// An import map does nothing inside an npm package. There, conditions choose.

import { type BuildOptions, levelOf } from "../project/build_options.ts";

/** The flags that switch every npm copy. The conditions are our own, so no other package changes. */
export function conditionFlags(build: BuildOptions): string[] {
  return [build.mode, `log-${levelOf(build)}`].map((name) =>
    `--conditions=falsework-${name}`
  );
}
