// A module that was written after the start, or that nothing foretold.

import { type Context, isGranted, lack } from "./context.ts";
import { type Table, unpackTable } from "./table.ts";

/** Has the tool prepare a module now. That takes the permission to run Deno, which only the user can give. */
export function prepareLate(
  context: Context,
  url: string,
  isUnseen: boolean,
): Table | undefined {
  const { setup: { late, cwd, mode }, tables, warn } = context;
  if (!isGranted({ name: "run", command: Deno.execPath() })) {
    warn(
      `${url} was not known at the start, so it is ${
        lack(context)
      }. With --allow-run=deno it would be`,
    );
    return undefined;
  }
  const { success, stdout, stderr } = context.command({
    args: [...late, url, `${isUnseen}`],
    cwd,
  }).outputSync();
  const decode = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
  if (!success) {
    warn(`${url} is ${lack(context)}: ${decode(stderr).trim()}`);
    return undefined;
  }
  const table = unpackTable(decode(stdout)), first = tables.at(-1)!;
  for (
    const root of table.copies.filter((root) => !first.copies.includes(root))
  ) {
    warn(
      `the copy ${root} was not known at the start, so it is not switched to the ${mode} build. Import it in the entry`,
    );
  }
  if (table.swaps[url] && !first.swaps[url]) {
    warn(
      `${url} was not known at the start, so its variant is not chosen. Run the program again`,
    );
  }
  tables.unshift(table);
  return table;
}
