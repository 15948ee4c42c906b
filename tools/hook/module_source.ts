// Chooses the text that runs for a module.

import { fileStamp } from "../cache/stamps.ts";
import { withoutQuery } from "../project/import_map.ts";
import { type Context, isInstalled, mayLoad } from "./context.ts";
import { prepareLate, warnUnprepared } from "./late_modules.ts";
import type { Row } from "./table.ts";

/** A transformed script; the text as Deno read it at the start; or the file, which Deno must read again. */
export type ModuleSource = { script: string } | "asRead" | "reread";

/** The newest row for a URL, with its query or without. */
function rowOf({ tables }: Context, url: string): Row | undefined {
  for (const { get } of tables) {
    const row = get(url) ??
      (url.startsWith("file:") ? get(withoutQuery(url)) : undefined);
    if (row) return row;
  }
  return undefined;
}

/** A row's script, or else `otherwise`. */
function scriptOr(otherwise: ModuleSource, row: Row | undefined): ModuleSource {
  return row?.code === undefined ? otherwise : { script: row.code };
}

/** The source of a file that was written, or first named, after the program started. */
function changedSource(
  context: Context,
  file: string,
  isKnown: boolean,
): ModuleSource {
  const { tables } = context, { folder, importHints } = tables.at(-1)!;
  // If no known import leads to this file, more such files are likely to follow, perhaps with variants.
  const isUnseen = !isKnown && file.startsWith(folder) &&
    !tables.some(({ mayLoadAnySource }) => mayLoadAnySource);
  const text = Deno.readTextFileSync(new URL(file));
  const mayChange = isUnseen || importHints.some((word) => text.includes(word));
  if (!mayChange || !prepareLate(context, file, isUnseen)) return "reread";
  return scriptOr("reread", rowOf(context, file));
}

/** The source of the module at a URL. */
export function sourceOf(context: Context, url: string): ModuleSource {
  const { setup, tables, isWorker, isImported } = context;
  const row = rowOf(context, url), file = withoutQuery(url);
  const isAsAtStart = tables.length === 1;
  if (
    !setup.rewrites ||
    row?.isFirst && url === file && isAsAtStart && !setup.isChild && !isWorker
  ) return scriptOr("asRead", row);

  const isOwnSource = /^file:.*\.[cm]?[jt]sx?$/.test(file) && !isInstalled(url);
  // The examples of `deno test --doc` and standard input have URLs, but no files.
  const isInNoFile = /[#$]\d+-\d+\.\w+$|\/\$deno\$/.test(url);
  if (!row && !isOwnSource || isInNoFile) return "asRead";

  // Deno skips its permission check for a module whose source a hook supplies, so check here.
  if (!mayLoad(url)) {
    if (!row) warnUnprepared(context, url);
    return isImported(url) ? scriptOr("asRead", row) : "asRead";
  }
  if (!url.startsWith("file:")) return scriptOr("asRead", row);
  const stamp = fileStamp(new URL(file));
  if (row?.stamp === stamp) {
    return scriptOr(isAsAtStart ? "asRead" : "reread", row);
  }
  if (stamp === "absent") return row ? "reread" : "asRead";
  return changedSource(context, file, !!row);
}

/** What must stay ahead of a script's first statement. */
const PROLOGUE = /^(?:#!.*|\s|\/\/.*|\/\*[^]*?\*\/|(["'])use strict\1;?)*/;

/** Under `--inspect-brk`, adds a `debugger` statement that stops only in the first of the user's scripts to run. */
export function withBreakpoint(
  { setup, tables, isWorker }: Context,
  url: string,
  script: string,
): string {
  const isOwn = (url: string) =>
    url === Deno.mainModule ||
    url.startsWith("file:") &&
      !tables[0]!.copies.some((root) => url.startsWith(root));
  if (!setup.pauses || isWorker || !isOwn(url)) return script;
  const flag = `globalThis[Symbol.for("falsework.hasPaused")]`;
  return script.replace(
    PROLOGUE,
    `$&;if (!${flag} && (${flag} = true)) debugger;`,
  );
}
