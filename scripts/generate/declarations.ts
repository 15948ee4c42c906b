import { readdirSync, readFileSync } from "node:fs";
import { parseSync } from "npm:oxc-parser@^0.162.0";

/** One signature of a public function or constant: one with an `@example`. */
export interface Declaration {
  name: string;
  /** The JSDoc comment. Empty for the implementation of overloads. */
  doc: string;
  /** From `export` up to the body, without `async`. */
  signature: string;
  /** The body with its braces; nothing for an overload. */
  body: string | undefined;
  returns: string;
  /** The names of the parameters. */
  parameters: string[];
  /** The position of the parameter `message`, or -1. */
  messageAt: number;
}

/** The repository's root. */
export const ROOT: URL = new URL("../../", import.meta.url);

/** The text of a file of the repository. */
export function read(path: string): string {
  return readFileSync(new URL(path, ROOT), "utf8");
}

/** The paths of the files in a folder of the repository. */
export function filesIn(folder: string): string[] {
  return readdirSync(new URL(folder, ROOT)).sort().map((name) => folder + name);
}

/** The public functions of a file, and the names of its exported types. */
export function declarationsOf(
  path: string,
): { functions: Declaration[]; types: string[] } {
  const source = read(path);
  const { program, comments } = parseSync(path, source);
  const functions: Declaration[] = [], types: string[] = [];
  for (const statement of program.body) {
    const node = statement.type === "ExportNamedDeclaration" &&
      statement.declaration;
    if (!node) continue;
    if (
      node.type === "TSInterfaceDeclaration" ||
      node.type === "TSTypeAliasDeclaration"
    ) {
      types.push(node.id.name);
    }
    if (
      node.type !== "FunctionDeclaration" && node.type !== "TSDeclareFunction"
    ) continue;
    const name = node.id!.name;
    const comment = comments.find(({ end }) => end + 1 === statement.start);
    const doc = comment?.value.includes("@example")
      ? source.slice(comment.start, comment.end)
      : "";
    if (!doc && functions.at(-1)?.name !== name) continue;
    const { start, end } = node.returnType!;
    functions.push({
      name,
      doc,
      signature: source.slice(statement.start, end).replace(
        "export async",
        "export",
      ),
      body: node.body
        ? source.slice(node.body.start, node.body.end)
        : undefined,
      returns: source.slice(start + 1, end).trim(),
      parameters: node.params.flatMap((param) => {
        const named = param.type === "RestElement" ? param.argument : param;
        return named.type === "Identifier" && named.name !== "this"
          ? named.name
          : [];
      }),
      messageAt: node.params
        .map((param) => param.type === "Identifier" && param.name)
        .filter((name) => name !== "this").indexOf("message"),
    });
  }
  return { functions, types };
}
