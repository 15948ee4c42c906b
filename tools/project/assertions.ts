// The setting `falsework.assertions`, in which a project names the assertion functions that it already has.

import { existsSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { shown, tryRead, tryReadText } from "./files.ts";
import { foldersAbove } from "./folders.ts";
import { isRecord, parseJson } from "./json.ts";
import { BadSetting } from "./problem.ts";

/** One entry of the setting, or of `--also`. */
export interface Assertion {
  /** The entry as written, such as "./util.ts#invariant". */
  entry: string;
  /** The name of a package, or the absolute path of a file. */
  module: string;
  isFile: boolean;
  /** The export's name, then its members: `["a", "b"]` for `#a.b`. Empty for the whole module. */
  names: string[];
  /** Whether the entry is under `always`, so that a release build keeps its calls. */
  stays: boolean;
}

/** The setting of one config. */
export interface Setting {
  path: string;
  assertions: Assertion[];
}

/** The files that can hold the setting. Of two in one folder, the earlier wins. */
export const CONFIGS: string[] = ["deno.json", "deno.jsonc", "package.json"];
const LISTS = ["debug", "always"];

/** Reads `MODULE`, `MODULE#NAME` or `MODULE#NAME.MEMBER`. A path is relative to `folder`. */
export function assertionOf(
  entry: string,
  folder: string,
  stays: boolean = false,
): Assertion {
  const [, given = entry, name] = entry === "console.assert"
    ? [entry, "console", "assert"]
    : /^(.+)#([^#/\\]*)$/.exec(entry) ?? [];
  const path = resolve(folder, given.replaceAll("\\", "/"));
  const isFile = /^\.\.?[/\\]/.test(given) || isAbsolute(given) ||
    /\.[cm]?[jt]sx?$/.test(given) && !!tryRead(path, () => existsSync(path));
  const names = name?.split(".") ?? [];
  return { entry, module: isFile ? path : given, isFile, names, stays };
}

function assertionsIn(text: string, path: string): Assertion[] | undefined {
  const refuse = (why: string) => new BadSetting(`${shown(path)}: ${why}`);
  function objectAt(value: unknown, where: string, keys: string[]) {
    if (!isRecord(value)) throw refuse(`${where} must be an object`);
    const other = Object.keys(value).find((key) => !keys.includes(key));
    if (other === undefined) return value;
    throw refuse(
      `${where} has "${other}", but takes only ${keys.join(" and ")}`,
    );
  }
  let own;
  try {
    own = Object(parseJson(text, shown(path))).falsework;
  } catch (error) {
    throw new BadSetting((error as Error).message);
  }
  if (own === undefined) return undefined;
  const { assertions } = objectAt(own, "falsework", ["assertions"]);
  if (assertions === undefined) return undefined;
  const lists = objectAt(assertions, "falsework.assertions", LISTS);
  const all = Object.entries(lists).flatMap(([name, list]) => {
    const where = `falsework.assertions.${name}`;
    if (!Array.isArray(list)) {
      throw refuse(`${where} must be a list, not ${JSON.stringify(list)}`);
    }
    return list.map((entry) => {
      const it = typeof entry === "string" &&
        assertionOf(entry, join(path, ".."), name === "always");
      if (it && /^\S(.*\S)?$/.test(entry) && !it.names.includes("")) return it;
      throw refuse(
        `${where} has ${
          JSON.stringify(entry)
        }, but an entry is "MODULE", "MODULE#NAME" or "MODULE#NAME.MEMBER"`,
      );
    });
  });
  const keyOf = ({ module, names }: Assertion) =>
    `${module.replace(/^node:/, "")}#${names}`;
  const kept = new Set(all.filter(({ stays }) => stays).map(keyOf));
  const twice = all.find((it) => !it.stays && kept.has(keyOf(it)));
  if (twice) throw refuse(`"${twice.entry}" is in both debug and always`);
  return all;
}

/** The setting in a folder's own configs. The modules that it names are not checked here. */
export function settingIn(folder: string): Setting | undefined {
  for (const path of CONFIGS.map((name) => join(folder, name))) {
    const text = tryReadText(path) ?? "";
    const assertions = /(?<![\w@/-])falsework["']?\s*:/.test(text) &&
      assertionsIn(text, path);
    if (assertions) return { path, assertions };
  }
  return undefined;
}

/** The files that may hold the setting for a file. */
export function configsFor(file: string): string[] {
  return foldersAbove(file).flatMap((folder) =>
    CONFIGS.map((name) => join(folder, name))
  );
}
