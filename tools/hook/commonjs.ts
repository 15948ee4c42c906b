// Deno's `require` reads and compiles a CommonJS module by itself, so its text is swapped as it is compiled.

import Module from "node:module";
import { pathToFileURL } from "node:url";
import { sourceOf, withBreakpoint } from "./module_source.ts";
import type { Context } from "./context.ts";
import { isCommonJs } from "./module_format.ts";

/** Has `require` compile the build's text of each module. */
export function hookCommonJs(context: Context): void {
  const { prototype } = Module;
  const compile = new Proxy(Reflect.get(prototype, "_compile"), {
    apply(target, self, [text, path, ...more]) {
      const url = pathToFileURL(`${path}`).href;
      const found = sourceOf(context, url);
      const isRewritten = typeof found === "object" &&
        isCommonJs(url, found.script);
      return Reflect.apply(target, self, [
        isRewritten ? withBreakpoint(context, url, found.script) : text,
        path,
        ...more,
      ]);
    },
  });
  Reflect.set(prototype, "_compile", compile);
}
