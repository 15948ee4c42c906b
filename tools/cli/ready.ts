// The quick way to a prepared program: a warm run only asks whether any input has changed.

import type { Survey } from "../build/program.ts";
import { ProgramRecord } from "../cache/record.ts";
import { fileStamp, isUnchanged } from "../cache/stamps.ts";
import type { Store } from "../cache/store.ts";
import type { BuildOptions } from "../maps/options.ts";
import type { Launch } from "./prepare.ts";

/** A launch, with the load hook's table. */
export type Ready = Launch & { table: Uint8Array };

/** The name of the file that says: this program was seen to load sources that nothing in it names. */
export function openMark(build: BuildOptions): string {
  return `${ProgramRecord.idOf(build)}.open`;
}

/** A program as it is on disk now. */
export async function ready(given: BuildOptions, store: Store): Promise<Ready> {
  const isOpen = given.isOpen ||
    fileStamp(store.pathOf(openMark(given))) !== "absent";
  const build = { ...given, isOpen },
    record = new ProgramRecord<Launch, Survey>(store, build);
  const kept = record.head;
  if (kept && !kept.floats && kept.inputs.every(isUnchanged)) {
    return { ...kept, table: record.body };
  }
  const { prepare } = await import("./prepare.ts");
  const [launch, survey, table] = await prepare(build, store, record.survey);
  record.save(launch, survey, table);
  return { ...launch, table: record.body };
}
