// If no file has changed since a program was last prepared, it starts without running the rest of the tool.

import type { ProgramState } from "../build/program.ts";
import { ProgramRecord, recordName } from "../cache/record.ts";
import { fileStamp, isUnchanged, type Stamped } from "../cache/stamps.ts";
import { Store } from "../cache/store.ts";
import type { BuildOptions } from "../project/build_options.ts";
import type { Start } from "./start_files.ts";

/** A program that is ready to start. */
export interface Prepared {
  /** What it was made from. */
  inputs: Stamped[];
  /** What was written for Deno: the import map, the hook and its table. */
  outputs: Stamped[];
  /** Starts the paths of the outputs. */
  prefix: string;
  /** Whether they are in the cache, and not in the run's temporary folder. */
  isCached: boolean;
  /** Whether it can change with no change to a file, as when no lock file fixes a version. */
  isUnpinned: boolean;
  /** Deno's flags that load the outputs, and the entries to give it. */
  flags: string[];
  entries: string[];
  start: Start;
  /** The lines to print first. */
  warnings: string[];
}

/** The name of the file that says: this program was seen to load sources that nothing in it names. */
export function openMark(build: BuildOptions): string {
  return `${recordName(build)}.open`;
}

function isCurrent({ inputs, outputs, isUnpinned }: Prepared): boolean {
  return !isUnpinned && [...inputs, ...outputs].every(isUnchanged);
}

/** A program as it is on disk now. What the cache cannot take goes to the folder `spare`. */
export async function prepared(
  given: BuildOptions,
  spare: string,
): Promise<Prepared> {
  const store = new Store(spare);
  const isOpen = given.isOpen ||
    fileStamp(store.pathOf(openMark(given))) !== "absent";
  const build = { ...given, isOpen };
  const record = new ProgramRecord<Prepared, ProgramState>(store, build);
  if (record.result && isCurrent(record.result)) return record.result;
  const { prepare } = await import("./preparation.ts");
  return await prepare(build, store, record, spare);
}
