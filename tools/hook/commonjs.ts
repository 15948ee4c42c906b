// Deno's `require` reads and compiles a CommonJS module by itself, so its text is swapped as it is compiled.

import { withoutQuery } from "../project/import_map.ts";
import { choose } from "./choice.ts";
import type { Context } from "./context.ts";

/** Whether `require` takes a script for CommonJS: as Deno does, by whether it compiles as such. Nothing is run. */
export function isCommonJs(url: string, script: string): boolean {
  const file = withoutQuery(url);
  if (/\.[cm][jt]s$/.test(file)) return /\.c[jt]s$/.test(file);
  try {
    process.getBuiltinModule("node:vm").compileFunction(
      script.replace(/^#!/, "//"),
      ["exports", "require", "module", "__filename", "__dirname"],
    );
    return true;
  } catch {
    return false;
  }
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
