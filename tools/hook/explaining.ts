// The hook's entry, in place of `install.ts`, for a program with assertions of its own.

import { explainedCall } from "../../src/explained_call.ts";
import type { Thread } from "./context.ts";
import { install as installHook } from "./install.ts";
import { EXPLAINED_CALL } from "./table.ts";

/** Installs the hook in one thread, and sets the global through which those assertions are explained. */
export function install(thread: Thread, table: string): void {
  installHook(thread, table);
  Reflect.set(globalThis, EXPLAINED_CALL, explainedCall);
}
