// Declarations that ask nothing of a consumer: no DOM or Node types, and no recent TypeScript.

import { posix } from "node:path";
import { isolatedDeclarationSync } from "npm:oxc-transform@^0.158.0";
import config from "../../deno.json" with { type: "json" };
import { read } from "../generate/declarations.ts";
import { codeOf, linked, renamed } from "./compile.ts";
import { type Entry, FORMS } from "./entries.ts";
import { modulesFrom } from "./modules.ts";

const AMBIENT = "src/ambient.ts";
const AMBIENT_TEXT = read("scripts/npm/ambient.d.ts");
const AMBIENT_NAMES = Array.from(
  AMBIENT_TEXT.matchAll(/^export type (?:\{ \w+ as )?(\w+)/gm),
  ([, name]) => name!,
);
/** Stands for the types of the tools' dependencies, which only their inner modules name. */
const OPAQUE = "tools/opaque.ts";
const FROM_DEPENDENCY = /\{([^{}]*)\} from "(?:npm|node):[^"]*"/g;

const specifierOf = (target: string, importer: string): string =>
  `"./${posix.relative(posix.dirname(importer), target)}"`;

function declarationOf(path: string): string {
  // Both builds have the same types, so the declarations need no conditions.
  const source = read(path)
    .replace(/\/\/ @ts-types=(".*")\nexport \* from ".*"/, "export * from $1")
    .replace('"#log"', JSON.stringify(config.imports["#log"]));
  const options = { stripInternal: true };
  return codeOf(path, isolatedDeclarationSync(path, source, options));
}

function withAmbient(path: string, code: string): string {
  const bare = code.replace(/\/\*[^]*?\*\//g, "");
  const names = AMBIENT_NAMES.filter((name) =>
    new RegExp(`\\b${name}\\b`).test(bare) &&
    !new RegExp(`(type|interface) ${name}\\b|import [^;]*\\b${name}\\b`)
      .test(bare)
  );
  return names.length
    ? `${code}import type { ${names.join(", ")} } from ${
      specifierOf(AMBIENT, path)
    };\n`
    : code;
}

/** The declarations of some entries in both forms, by path. */
export function declarationFiles(entries: Entry[]): [string, string][] {
  const files = modulesFrom(entries.map(([, path]) => path), declarationOf);
  const opaque = new Set<string>();
  for (const [path, code] of files) {
    const own = code.replace(FROM_DEPENDENCY, (_, list: string) => {
      for (const [, name] of list.matchAll(/(?:type )?(\w+)[^,]*/g)) {
        opaque.add(`export type ${name}<_ = unknown> = any;\n`);
      }
      return `{${list}} from ${specifierOf(OPAQUE, path)}`;
    });
    files.set(path, withAmbient(path, own));
  }
  files.set(AMBIENT, AMBIENT_TEXT);
  if (opaque.size) files.set(OPAQUE, [...opaque].join(""));
  return FORMS.flatMap((form) =>
    Array.from(files, (
      [path, code],
    ): [string, string] => [renamed(path, form.types), linked(code, form.code)])
  );
}
