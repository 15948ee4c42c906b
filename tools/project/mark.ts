// How a copy of this package is recognised.

import { tryReadText } from "./files.ts";

/** The comment that opens `mod` and `log`, which identifies a copy at any URL or path. */
export const ENTRY_MARK = "// @falsework-entry";

/** A string literal in `debug` that survives minifying. It is split here so that a bundle of this file does not match. */
export const TIER_MARK: string = ["falsework", "debug-tier"].join(":");

/** Whether a copy of this package is at `root`. A transpiler may drop `ENTRY_MARK`, but not `TIER_MARK`. */
export function isCopy(
  root: string,
  extension: string,
  read: (id: string) => string | undefined = tryReadText,
): boolean {
  const text = (name: string) => read(root + name + extension);
  return ["mod", "log"].some((name) => text(name)?.startsWith(ENTRY_MARK)) ||
    !!text("debug")?.includes(TIER_MARK) && text("release") !== undefined;
}

/** Whether a URL, a path or an npm id has one of the names under which the package is published. */
export function namesOurPackage(address: string): boolean {
  return /(^|\/)@falsework\/(assert|runtime)[@/]/.test(address);
}
