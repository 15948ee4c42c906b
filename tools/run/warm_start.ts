// If no file has changed since a program was last prepared, it starts without running the rest of the tool.

import type { ProgramState } from "../build/program.ts";
import { ProgramRecord, recordName } from "../cache/record.ts";
import { fileStamp, isUnchanged } from "../cache/stamps.ts";
import { Store } from "../cache/store.ts";
import type { BuildOptions } from "../project/build_options.ts";
import { Problem } from "../project/problem.ts";
import type { Prepared } from "./preparation.ts";

/** The name of a cache file whose presence means that this program has loaded a source which no import names. */
export function allSourcesMarker(build: BuildOptions): string {
  return `${recordName(build)}.open`;
}

function isCurrent({ inputs, outputs, isUnpinned }: Prepared): boolean {
  return !isUnpinned && [...inputs, ...outputs].every(isUnchanged);
}

/** A prepared program that matches the files on disk. If the cache is not writable, a store in the folder `spare` is used. */
export async function reuseOrPrepare(
  given: BuildOptions,
  spare: string,
): Promise<Prepared> {
  const cache = new Store();
  const mayLoadAnySource = given.mayLoadAnySource ||
    fileStamp(cache.pathOf(allSourcesMarker(given))) !== "absent";
  const build = { ...given, mayLoadAnySource };
  for (const store of [cache, new Store(`${spare}/cache`)]) {
    const record = new ProgramRecord<Prepared, ProgramState>(store, build);
    if (record.result && isCurrent(record.result)) return record.result;
    // Finds a read-only cache before the work is done.
    store.write("writable", "");
    if (store.hasFailed) continue;
    const { prepare } = await import("./preparation.ts");
    const result = await prepare(build, store, record, store === cache);
    if (!store.hasFailed) return result;
  }
  throw new Problem(`${spare}: cannot write there, nor to the cache`);
}
