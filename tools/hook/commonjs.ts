// Deno's `require` reads and compiles a CommonJS module by itself, so its text is swapped as it is compiled.

import { choose } from "./choice.ts";
import type { Context } from "./context.ts";

/** Whether `require` takes a script for CommonJS. */
export function isCommonJs(url: string, script: string): boolean {
  return /\.c[jt]s$/.test(url) || !/\.m[jt]s$/.test(url) &&
      !/(^|;)\s*(import|export)\b\s*[\w{*"']|\bimport\.meta\b/m.test(script);
}

/** Has `require` compile the build's text of each module. */
export function hookCommonJs(context: Context): void {
  const { prototype } = process.getBuiltinModule("node:module");
  const { pathToFileURL } = process.getBuiltinModule("node:url");
  const compile = new Proxy(Reflect.get(prototype, "_compile"), {
    apply(target, self, [text, path, ...more]) {
      const url = pathToFileURL(`${path}`).href;
      const choice = choose(context, url);
      const isOurs = typeof choice === "object" &&
        isCommonJs(url, choice.script);
      return Reflect.apply(target, self, [
        isOurs ? choice.script : text,
        path,
        ...more,
      ]);
    },
  });
  Reflect.set(prototype, "_compile", compile);
}
