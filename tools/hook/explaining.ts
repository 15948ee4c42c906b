// What a program with assertions of its own loads in place of the plain hook.

import { explainedCall } from "../../src/explained_call.ts";
import type { Thread } from "./context.ts";
import { install as installHook } from "./install.ts";
import { EXPLAINED_CALL } from "./table.ts";

/** Hooks one thread, and gives its modules what explains those assertions. */
export function install(thread: Thread, table: string): void {
  installHook(thread, table);
  Reflect.set(globalThis, EXPLAINED_CALL, explainedCall);
}
