import { createRequire } from "node:module";
import { extname } from "node:path";

const require = createRequire(import.meta.url);

/** Whether one of our own modules is being loaded. The hooks see that too, and must let it pass. */
export let isLoadingTool = false;

/** Gives a function that loads a module of the tools, so that a warm start need not. `path` is from this folder. */
export function onDemand<Exports>(path: string): () => Exports {
  let exports: Exports | undefined;
  return () => {
    try {
      isLoadingTool = true;
      // A registry compiles the files, but renames them only in imports.
      return exports ??= require(
        path.replace(/\.\w+$/, extname(import.meta.url)),
      );
    } finally {
      isLoadingTool = false;
    }
  };
}
