// Deno's `require` reads and compiles a CommonJS module by itself, so its text is swapped as it is compiled.

import type { Context } from "./context.ts";
import { scriptFor } from "./load.ts";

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
      const script = scriptFor(context, url);
      const isOurs = typeof script === "string" && isCommonJs(url, script);
      return Reflect.apply(target, self, [
        isOurs ? script : text,
        path,
        ...more,
      ]);
    },
  });
  Reflect.set(prototype, "_compile", compile);
}
