// For an uncaught error whose frames are text, Deno prints the message and then
// all but the first line of the stack, which would show a report twice.

import { host } from "../platform.ts";
import { locate, trace } from "./error.ts";

/** Under Deno, makes `stack` a getter: user code reads the whole message in it, and Deno's own printer only the first line. */
export function completeStack(error: Error, frames: string[]): void {
  if (!host().Deno) return;
  const brief = error.stack, whole = [`${error}`, ...frames].join("\n");
  function get(): string | undefined {
    const reader = trace(get);
    const isProgram = reader.frames.some((frame) =>
      locate(frame) || frame.includes("console")
    );
    return isProgram ? whole : brief;
  }
  Object.defineProperty(error, "stack", {
    configurable: true,
    get,
    set: (value) =>
      Object.defineProperty(error, "stack", { value, writable: true }),
  });
}
