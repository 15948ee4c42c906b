import { ROOT } from "./process.ts";

/** The pieces of code in a tool's row of the manual's table. */
export function setUpOf(tool) {
  const rows = Deno.readTextFileSync(`${ROOT}docs/hosts.md`).split("\n").map((
    line,
  ) => line.split("|"));
  const row = rows.find(([, name]) => name?.trim() === tool);
  if (!row) throw new Error(`docs/hosts.md has no row for ${tool}`);
  return Array.from(
    row.slice(2).join("|").matchAll(/`([^`]+)`/g),
    ([, code]) => code,
  );
}
