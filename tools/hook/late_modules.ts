// Prepares modules while the program runs: those written after the start, and those that no import names.

import { type Context, isGranted } from "./context.ts";
import { unpackTable } from "./table.ts";

/** Saved before `hookChildren` wraps `Deno.Command`. */
const { Command } = Deno;

/** Warns that a module runs untransformed. There are usually several, so only the first is named. */
export function warnUnprepared(context: Context, url: string): void {
  // The full path, since `--allow-run=deno` does not cover the binary that a symlink named `deno` points to.
  context.warn(
    `${url} was not known at the start, so it is not ${context.setup.transformed}, nor is any other such module. With --allow-read and --allow-run=${Deno.execPath()} they would be`,
    "unprepared",
  );
}

/** Prepares a module in a child process. That needs `--allow-run` for Deno, which only the user can give. */
export function prepareLate(
  context: Context,
  url: string,
  isUnseen: boolean,
): boolean {
  const { setup, tables, warn } = context;
  const { latePreparationArgs, cwd, mode, transformed } = setup;
  const deno = [Deno.execPath(), "deno"].find((command) =>
    isGranted({ name: "run", command })
  );
  if (!deno) {
    warnUnprepared(context, url);
    return false;
  }
  const { success, stdout, stderr } = new Command(deno, {
    args: [...latePreparationArgs, url, `${isUnseen}`],
    cwd,
  }).outputSync();
  const decode = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
  if (!success) {
    warn(`${url} is not ${transformed}: ${decode(stderr).trim()}`);
    return false;
  }
  const table = unpackTable(decode(stdout)), first = tables.at(-1)!;
  for (const root of table.copies) {
    if (first.copies.includes(root)) continue;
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
  return true;
}
