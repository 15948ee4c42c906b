// Writes the npm package's JavaScript and declarations to dist/, or to the folder that is given.

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import {
  isolatedDeclarationSync,
  transformSync,
} from "npm:oxc-transform@^0.158.0";
import config from "../../deno.json" with { type: "json" };
import { ENTRY_MARK } from "../../tools/analysis/mark.ts";
import { filesIn, read, ROOT } from "../generate/declarations.ts";
import { COMMAND, EXPORTS, packageManifest } from "./manifest.ts";
import { modulesFrom, NPM_SPECIFIER, RELATIVE } from "./modules.ts";

const DIST = Deno.args[0]
  ? pathToFileURL(`${Deno.args[0]}/`)
  : new URL("dist/", ROOT);

function codeOf(
  path: string,
  { code, errors }: { code: string; errors: { message: string }[] },
): string {
  if (errors.length) {
    throw new Error(`Cannot build ${path}: ${errors[0].message}`);
  }
  return code;
}

function write(path: string, code: string): void {
  const file = new URL(path, DIST);
  mkdirSync(new URL(".", file), { recursive: true });
  writeFileSync(
    file,
    code.replace(RELATIVE, '"$1.js"').replace(NPM_SPECIFIER, '"$1"')
      // Node 20 warns of a JSON import.
      .replace(
        /import (\w+) from "[./]+deno\.json".*/,
        `const $1 = { version: "${config.version}" };`,
      ),
    { mode: code.startsWith("#!") ? 0o755 : 0o644 },
  );
}

rmSync(DIST, { recursive: true, force: true });
const entries = EXPORTS.map(([, path]) => path);
for (
  const [path, source] of modulesFrom([
    ...entries,
    COMMAND,
    ...filesIn("src/log/levels/"),
  ])
) {
  const code = codeOf(path, transformSync(path, source));
  if (source.startsWith(ENTRY_MARK) !== code.startsWith(ENTRY_MARK)) {
    throw new Error(`${path} lost its mark`);
  }
  write(path.replace(/\.ts$/, ".js"), code);
}

// Both builds have the same types, so the declarations need no conditions.
const declarations = modulesFrom(
  entries,
  (path) =>
    codeOf(path, isolatedDeclarationSync(path, read(path)))
      .replace(
        /"#(mode|log)"/,
        (alias) =>
          JSON.stringify(config.imports[JSON.parse(alias) as "#mode" | "#log"]),
      ),
);
for (const [path, code] of declarations) {
  write(path.replace(/\.ts$/, ".d.ts"), code);
}

writeFileSync(new URL("package.json", DIST), packageManifest());
for (const name of ["README.md", "LICENSE"]) {
  writeFileSync(new URL(name, DIST), read(name));
}
