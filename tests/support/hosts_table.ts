import { ROOT } from "./process.ts";

/**
 * A tool's set-up in the manual: the pieces of code in its row of the table,
 * and then the code blocks under the heading `### TOOL`, if there is one.
 */
export function setUpOf(tool) {
  const page = Deno.readTextFileSync(`${ROOT}docs/node.md`);
  const row = page.split("\n").find((line) =>
    line.startsWith("|") && line.split("|")[1].trim() === tool
  );
  if (!row) throw new Error(`docs/node.md has no row for ${tool}`);
  const section =
    page.split(/^##+ /m).find((text) => text.startsWith(`${tool}\n`)) ?? "";
  return [
    ...row.matchAll(/`([^`]+)`/g),
    ...section.matchAll(/^```.*\n([^]*?)\n```$/gm),
  ].map(([, code]) => code);
}
