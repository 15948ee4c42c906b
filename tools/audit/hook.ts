// What an audited run loads in place of the plain hook.

import type { Thread } from "../hook/context.ts";
import { install as installHook } from "../hook/install.ts";
import { startRecording } from "./recorder.ts";

/** Hooks one thread, and audits it. */
export function install(thread: Thread, table: string): void {
  const { warn, tables } = installHook(thread, table);
  startRecording(thread.setup.findings!, warn, tables[0]!.copies);
}
