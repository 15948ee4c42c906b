// The tools, which are built a module at a time.

import { basename } from "node:path";
import { transformSync } from "npm:oxc-transform@^0.158.0";
import config from "../../deno.json" with { type: "json" };
import { read } from "../generate/declarations.ts";
import {
  AUDITED_CHILD,
  COMMAND,
  COMMONJS,
  ESM,
  JEST_RUNNER,
  TOOLS,
} from "./entries.ts";
import { modulesFrom, NPM_SPECIFIER, RELATIVE } from "./modules.ts";

/** The result of a compiler, unless it has an error. */
export function codeOf(
  path: string,
  { code, errors }: { code: string; errors: { message: string }[] },
): string {
  if (errors.length) {
    throw new Error(`Cannot build ${path}: ${errors[0].message}`);
  }
  return code;
}

export const renamed = (path: string, ending: string): string =>
  path.replace(/\.ts$/, ending);

/** Code whose imports name built files and npm packages. */
export function linked(code: string, ending: string): string {
  return code.replace(RELATIVE, `"$1${ending}"`).replace(NPM_SPECIFIER, '"$1"')
    // Node 20 warns of a JSON import.
    .replace(
      /import (\w+) from "[./]+deno\.json".*/,
      `const $1 = { version: "${config.version}" };`,
    );
}

/** What `require` gives of a tool is what it gives of the ES module. */
function commonJsOf(path: string): string {
  const source = read(path);
  const tool = `require("./${renamed(basename(path), ESM.code)}")`;
  // Type checkers cannot see a default export through `module.exports`.
  return /^export default /m.test(source) &&
      !source.includes('"module.exports"')
    ? `Object.defineProperty(exports, "__esModule", { value: true });
const { __esModule, ...tool } = ${tool};
Object.assign(exports, tool);
exports.default = tool.default;
`
    : `module.exports = ${tool};\n`;
}

/** The JavaScript of the tools, by path. Their dependencies are ESM only, so they have no other form. */
export function toolFiles(): [string, string][] {
  const entries = TOOLS.map(([, path]) => path);
  return [
    ...Array.from(
      modulesFrom([...entries, COMMAND, JEST_RUNNER, AUDITED_CHILD]),
      ([path, source]): [string, string] => [
        renamed(path, ESM.code),
        linked(codeOf(path, transformSync(path, source)), ESM.code),
      ],
    ),
    ...entries.map((path): [string, string] => [
      renamed(path, COMMONJS.code),
      commonJsOf(path),
    ]),
  ];
}
