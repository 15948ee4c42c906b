// The quick way to a prepared program: a warm run only asks whether any input has changed.

import type { ProgramState } from "../build/program.ts";
import { ProgramRecord } from "../cache/record.ts";
import { fileStamp, isUnchanged } from "../cache/stamps.ts";
import { type Store, writeInOne } from "../cache/store.ts";
import type { BuildOptions } from "../project/build_options.ts";
import type { prepare } from "./preparation.ts";
import type { Launch } from "../cli/start.ts";

/** Takes a program that is ready. That is before the time is taken to record it. */
export type Done = (launch: Launch) => void | Promise<void>;

/** The name of the file that says: this program was seen to load sources that nothing in it names. */
export function openMark(build: BuildOptions): string {
  return `${ProgramRecord.idOf(build)}.open`;
}

/** A stamp with the content in it is slow to check, so many of them are made anew. */
const MOST_SLOW_STAMPS = 50;

/** What the caller does along the way. */
export interface Steps {
  /** Loads the slow way. */
  load(): Promise<{ prepare: typeof prepare }>;
  /** Is told how the program will most likely start. */
  early?: ((launch: Launch) => void) | undefined;
  done: Done;
}

/** Prepares a program as it is on disk now, with its table at the path `table`. */
export async function ready(
  given: BuildOptions,
  store: Store,
  table: string,
  { load, early, done }: Steps,
): Promise<void> {
  const isOpen = given.isOpen ||
    fileStamp(store.pathOf(openMark(given))) !== "absent";
  const build = { ...given, isOpen },
    record = new ProgramRecord<Launch, ProgramState>(store, build);
  const kept = record.head;
  // The tool's own sources are among the inputs, so a record in another form gets no further.
  if (kept && !kept.isUnpinned && kept.inputs.every(isUnchanged)) {
    early?.(kept);
    const isQuick = kept.sources.filter(([, stamp]) =>
      stamp.includes("#")
    ).length <= MOST_SLOW_STAMPS;
    if (isQuick && kept.sources.every(isUnchanged) && record.copyBody(table)) {
      return done(kept);
    }
  }
  const { prepare } = await load();
  const [launch, survey, text] = await prepare(build, store, record);
  writeInOne(table, text);
  await done(launch);
  record.save(launch, survey, text);
}
