import { compileFunction } from "node:vm";
import { withoutQuery } from "../project/import_map.ts";

/** Whether `require` treats a script as CommonJS: by its extension, or else, as in Deno, by whether it compiles as such. Nothing is run. */
export function isCommonJs(url: string, script: string): boolean {
  const file = withoutQuery(url);
  if (/\.[cm][jt]s$/.test(file)) return /\.c[jt]s$/.test(file);
  try {
    compileFunction(
      script.replace(/^#!/, "//"),
      ["exports", "require", "module", "__filename", "__dirname"],
    );
    return true;
  } catch {
    return false;
  }
}
