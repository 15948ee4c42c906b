// How a copy of this package is recognised.

import { tryReadText } from "./files.ts";

/** The comment that opens `mod` and `log`, by which a copy is known at any address. */
export const ENTRY_MARK = "// @falsework-entry";

/** The string in `debug` that no tool drops. In two parts, since this file may be bundled too. */
export const TIER_MARK: string = ["falsework", "debug-tier"].join(":");

/** Whether the package is at `root`. A transpiler may drop the comment, but not the string. */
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
