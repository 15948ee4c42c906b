// Four modules of this package select the mode, log level, tags and channels. Rewriting their
// source works for any installed copy, whatever the bundler's export conditions.

import { existsSync } from "node:fs";
import { ENTRY_MARK, isCopy } from "../project/mark.ts";
import type { Mode } from "../project/build_options.ts";

/** What the switches of a copy are set to. */
export interface Switches {
  mode: Mode;
  log: string;
  tags: string[];
  channels: string[];
}

const SWITCH_FILE =
  /^(.*[/\\])(mod|log|tags|src[/\\]build[/\\]constants)(\.[cm]?[jt]s)$/;
// Publishing to JSR replaces each alias with its default.
const MODE_TARGET = /["'](?:#mode|\.\/(?:release|debug)\.\w+)["']/g;
const LOG_TARGET = /["'](?:#log|\.\/src\/log\/levels\/\w+\.\w+)["']/g;

/** The rewritten source of one of those modules; nothing for any other module. */
export function setSwitch(
  source: string,
  id: string,
  { mode, log, tags, channels }: Switches,
): string | undefined {
  const [, root, name, extension = ""] = SWITCH_FILE.exec(id) ?? [];
  if (!root || !source.startsWith(ENTRY_MARK) && !isCopy(root, extension)) {
    return undefined;
  }
  if (name === "mod") {
    return source.replace(MODE_TARGET, `"./${mode}${extension}"`);
  }
  if (name === "log") {
    return source.replace(LOG_TARGET, `"./src/log/levels/${log}${extension}"`);
  }
  if (name === "tags") {
    // `tags.ts` needs only `DEBUG`, and importing the main entry might keep its empty functions in the bundle.
    return mode === "release" && existsSync(`${root}src/stripped${extension}`)
      ? source.replace(`"./mod${extension}"`, `"./src/stripped${extension}"`)
      : undefined;
  }
  const binding = /\bexport\s*(?:const\b|\{)/.test(source)
    ? "export const build"
    : "exports.build";
  return `${binding} = ${JSON.stringify({ tags, channels })};`;
}
