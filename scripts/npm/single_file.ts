// A tool as one file, for those that are loaded at every start: each file costs time.

import { posix } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { rolldown } from "npm:rolldown@^1.5.1";
import { ROOT } from "../generate/declarations.ts";
import { linked, renamed } from "./compile.ts";
import { ESM } from "./entries.ts";

const FOLDER = "tools/plugins";
/** The tools that are built so. */
export const SINGLE_FILES = ["register", "vite"].map((name) =>
  `${FOLDER}/${name}.ts`
);
/** These stay modules of their own: the first runs before all else, and the class in the second must exist once. */
const APART = ["tools/plugins/runners/version.ts", "tools/project/problem.ts"];

const fromEntry = (path: string): string =>
  posix.relative(FOLDER, renamed(path, ESM.code));

/** The path and the text of the built entry. */
export async function singleFile(entry: string): Promise<[string, string]> {
  await using bundle = await rolldown({
    cwd: fileURLToPath(ROOT),
    input: entry,
    platform: "node",
    tsconfig: false,
    makeAbsoluteExternalsRelative: false,
    plugins: [{
      name: "single-file",
      resolveId(specifier) {
        if (specifier.startsWith("npm:")) {
          return {
            id: JSON.parse(linked(`"${specifier}"`, "")),
            external: true,
          };
        }
        const path = APART.find((path) =>
          specifier.endsWith(`/${posix.basename(path)}`)
        );
        return path && { id: `./${fromEntry(path)}`, external: true };
      },
      transform(code, id) {
        if (!id.endsWith(".ts")) return null;
        const path = fromEntry(pathToFileURL(id).href.slice(ROOT.href.length));
        return code
          .replace(
            /import\.meta\.resolve\("(.*)\.ts"\)/g,
            `new URL("$1${ESM.code}", import.meta.url).href`,
          )
          .replaceAll(
            "import.meta.url",
            `new URL("${path}", import.meta.url).href`,
          )
          // An `import` reads every export of a built-in module, and so loads all that those need.
          .replace(
            /^import (?!type )(\w+)?(?:, )?(\{[^}]*\})? from ("node:\w+");/gm,
            (_, whole = "", names = "", from) =>
              [
                whole,
                names.replace(/\btype \w+,?/g, "").replaceAll(" as ", ": "),
              ].filter(Boolean)
                .map((target) =>
                  `const ${target} = globalThis.process.getBuiltinModule(${from});`
                ).join(""),
          );
      },
    }],
  });
  const { output: [{ code }] } = await bundle.generate({ format: "esm" });
  return [renamed(entry, ESM.code), code];
}
