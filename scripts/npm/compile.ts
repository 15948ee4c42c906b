// What is built a module at a time: the tools, and the declarations.

import { basename } from "node:path";
import {
  isolatedDeclarationSync,
  transformSync,
} from "npm:oxc-transform@^0.158.0";
import config from "../../deno.json" with { type: "json" };
import { read } from "../generate/declarations.ts";
import { COMMAND, COMMONJS, type Entry, ESM, FORMS, TOOLS } from "./entries.ts";
import { modulesFrom, NPM_SPECIFIER, RELATIVE } from "./modules.ts";

function codeOf(
  path: string,
  { code, errors }: { code: string; errors: { message: string }[] },
): string {
  if (errors.length) {
    throw new Error(`Cannot build ${path}: ${errors[0].message}`);
  }
  return code;
}

const renamed = (path: string, ending: string): string =>
  path.replace(/\.ts$/, ending);

function linked(code: string, ending: string): string {
  return code.replace(RELATIVE, `"$1${ending}"`).replace(NPM_SPECIFIER, '"$1"')
    // Node 20 warns of a JSON import.
    .replace(
      /import (\w+) from "[./]+deno\.json".*/,
      `const $1 = { version: "${config.version}" };`,
    );
}

/** The JavaScript of the tools, by path. Their dependencies are ESM only, so they have no other form. */
export function toolFiles(): [string, string][] {
  const entries = TOOLS.map(([, path]) => path);
  return [
    ...Array.from(
      modulesFrom([...entries, COMMAND]),
      ([path, source]): [string, string] => [
        renamed(path, ESM.code),
        linked(codeOf(path, transformSync(path, source)), ESM.code),
      ],
    ),
    ...entries.map((path): [string, string] => [
      renamed(path, COMMONJS.code),
      `module.exports = require("./${renamed(basename(path), ESM.code)}");\n`,
    ]),
  ];
}

/** The declarations of some entries in both forms, by path. */
export function declarationFiles(entries: Entry[]): [string, string][] {
  // Both builds have the same types, so the declarations need no conditions.
  const declarations = modulesFrom(
    entries.map(([, path]) => path),
    (path) =>
      codeOf(path, isolatedDeclarationSync(path, read(path))).replace(
        /"#(mode|log)"/,
        (alias) =>
          JSON.stringify(config.imports[JSON.parse(alias) as "#mode" | "#log"]),
      ),
  );
  return FORMS.flatMap((form) =>
    Array.from(declarations, (
      [path, code],
    ): [string, string] => [renamed(path, form.types), linked(code, form.code)])
  );
}
