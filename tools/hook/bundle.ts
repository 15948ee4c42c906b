// The hook runs inside the user's program, whose Workers may have no permission to
// read it, and whose lock file must not list it. So its modules are joined into one text.

import { stripTypeScriptTypes } from "node:module";
import MagicString from "npm:magic-string@^1.4.5";
import { parse } from "../transform/module.ts";

/** A module as an expression that gives its exports. `link` gives such an expression for each import. */
async function moduleExpression(
  url: string,
  link: (url: string) => Promise<string>,
): Promise<string> {
  // A text import works for a checkout, an npm package and Deno's cache of JSR alike.
  const { default: source } = await import(url, { with: { type: "text" } });
  const code = stripTypeScriptTypes(source), text = new MagicString(code);
  const exported: string[] = [];
  for (const node of parse(code, "module.mjs").program.body) {
    if (node.type === "ImportDeclaration") {
      const imported = await link(new URL(node.source.value, url).href);
      const bindings = node.specifiers.map((one) =>
        one.type === "ImportSpecifier"
          ? `const { ${
            text.slice(one.imported.start, one.imported.end)
          }: ${one.local.name} } = ${imported};`
          : `const ${one.local.name} = ${imported};`
      );
      text.overwrite(node.start, node.end, bindings.join(" "));
    } else if (node.type === "ExportNamedDeclaration" && node.declaration) {
      const { declaration } = node;
      const names = "declarations" in declaration
        ? declaration.declarations
        : [declaration];
      exported.push(...names.map(({ id }) => code.slice(id!.start, id!.end)));
      text.remove(node.start, declaration.start);
    } else if (node.type === "ExportNamedDeclaration" && !node.source) {
      // The npm build ends each module of the run time with such a list.
      for (const { exported: name, local } of node.specifiers) {
        exported.push(
          [name, local].map((it) => code.slice(it.start, it.end)).join(": "),
        );
      }
      text.remove(node.start, node.end);
    } else if (node.type.startsWith("Export")) {
      throw new Error(
        `${url}: the hook's modules can export only their own names`,
      );
    }
  }
  return `(() => {\n${text}\nreturn { ${exported} };\n})()`;
}

/** The text of a function that runs a module and all that it imports, and gives its exports. */
export async function bundle(entry: string): Promise<string> {
  const names = new Map<string, string>(), statements: string[] = [];
  async function link(url: string): Promise<string> {
    // With an import, `--check` would want Node's types.
    if (url.startsWith("node:")) return `process.getBuiltinModule("${url}")`;
    if (!names.has(url)) {
      names.set(url, `$module${names.size}`);
      const expression = await moduleExpression(url, link);
      statements.push(`const ${names.get(url)} = ${expression};`);
    }
    return names.get(url)!;
  }
  const exports = await link(entry);
  return `() => {\n${statements.join("\n")}\nreturn ${exports};\n}`;
}
