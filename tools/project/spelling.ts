// One spelling for each file. macOS and Windows also find a file under other names:
// in another case, with an accent encoded another way, or by a short name such as PROGRA~1.

import { existsSync, readdirSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { mayRead } from "../../src/platform.ts";
import { folded, withCapitalDrive } from "./file_names.ts";

/** A folder as the disk spells it, and the names that it held when it was last read. */
interface Listing {
  folder: string;
  /** Nothing, if it cannot be read. */
  names?: Set<string>;
}

const listings = new Map<string, Listing>();

function list(given: string): Listing {
  const listing: Listing = { folder: onDisk(given) };
  listings.set(given, listing);
  try {
    if (mayRead(given)) listing.names = new Set(readdirSync(given));
  } catch { /* `onDisk` then keeps the given spelling. */ }
  return listing;
}

/** An absolute path with each name as its folder lists it. Links are not followed, and a name that is absent stays. */
export function onDisk(given: string): string {
  const path = resolve(given), parent = dirname(path), name = basename(path);
  if (parent === path) return withCapitalDrive(path);
  const { folder, names } = listings.get(parent) ?? list(parent);
  if (!names || names.has(name) || !existsSync(path)) return join(folder, name);
  // The file is new, or the disk has another name for it.
  const fresh = list(parent).names ?? names, wanted = folded(name);
  const own = fresh.has(name)
    ? name
    : [...fresh].find((other) => folded(other) === wanted) ??
      (name.includes("~") ? basename(realpathSync.native(path)) : name);
  return join(folder, own);
}

/** The canonical path of a file, with links resolved and names spelt as on disk. The file need not exist. */
export function realPath(given: string): string {
  const path = resolve(given), parent = dirname(path);
  try {
    return onDisk(realpathSync.native(path));
  } catch {
    return onDisk(
      parent === path ? path : join(realPath(parent), basename(path)),
    );
  }
}
