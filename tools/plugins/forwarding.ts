// File variants for a bundler whose resolver we do not change.

import { basename } from "node:path";
import type { Resolver } from "../analysis/modules.ts";
import type { Variants } from "../maps/variants.ts";
import { shown } from "../project/files.ts";
import { onDisk } from "../project/spelling.ts";
import { parse } from "../transform/module.ts";

/** The query with which a variant imports the original file that it replaces: `./db.ts?falsework-replaced`. */
export const REPLACED = "falsework-replaced";

const IMPORTED = /(?<=\b(?:from|import|require)\s*\(?\s*["'`])[^"'`\n]+/g;

/** The source of a module that re-exports `variant` from the same folder. */
function forwardTo(variant: string, source: string): string {
  const name = JSON.stringify(`./${basename(variant)}`);
  const { body } = parse(source, shown(variant)).program;
  const isModule = body.some(({ type }) => /^(Export|Import)/.test(type));
  if (!isModule && /\bexports\b/.test(source)) {
    return `module.exports = require(${name});`;
  }
  const hasDefault = body.some((node) =>
    node.type === "ExportDefaultDeclaration" ||
    node.type === "ExportNamedDeclaration" &&
      node.specifiers.some(({ exported }) =>
        ("name" in exported ? exported.name : exported.value) === "default"
      )
  );
  return `// @ts-nocheck\nexport * from ${name};` +
    (hasDefault ? `export { default } from ${name};` : "");
}

/** Turns a replaced file into a re-export of its variant. In the variant, adds `REPLACED` to imports of that file. */
export function forwarded(
  source: string,
  file: string,
  variants: Variants,
  host: Resolver,
): string {
  const variant = variants.fileFor(file);
  if (variant !== file) return forwardTo(variant, host.read(variant) ?? "");
  const bases = variants.basesOf(file).filter((base) =>
    variants.fileFor(base) === file
  ).map(onDisk);
  if (!bases.length) return source;
  return source.replace(IMPORTED, (specifier) => {
    const target = host.resolve(specifier, file);
    return target && bases.includes(onDisk(target))
      ? `./${basename(target)}?${REPLACED}`
      : specifier;
  });
}
