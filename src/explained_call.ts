// What a debug build calls in place of an assertion function of the project's own. It rethrows that
// function's own error, and adds the call's values only to what is printed: the stack, and Vitest's `diff`.

import { isBrowser } from "./platform.ts";
import { trace, withStackLimit } from "./report/error.ts";
import { explainFailure } from "./report/failure.ts";
import { readSite } from "./report/site.ts";
import { reportOf } from "./report/thrown.ts";

const NODE_MESSAGE = "The expression evaluated to a falsy value:";
/** Two stack frames: that of the `call` wrapper, and that of `explainedCall` below it. */
const OUR_FRAMES = /\n.*\n.*\bexplained(Call|_call)\b.*/;

/** `node:assert` builds its message from its caller's source, which is now our wrapper. This puts the user's call back. */
function restoreMessage(error: Error, call: string): void {
  const { message, stack = "" } = error;
  // Node reads the call from disk by position. After our transform it may find none, and then words the message differently.
  const quotes = message.startsWith(NODE_MESSAGE) || !("Deno" in globalThis);
  if (!quotes || !Reflect.get(error, "generatedMessage")) return;
  error.message = `${NODE_MESSAGE}\n\n  ${call}\n`;
  error.stack = stack.replace(message, () => error.message);
}

/** Vitest prints only the frames of a stack, but also an error's `diff`, which it may yet set itself. */
function addToDiff(error: Error, report: string): void {
  let theirs = Reflect.get(error, "diff");
  Object.defineProperty(error, "diff", {
    configurable: true,
    get: () => theirs?.includes("\n") ? `${theirs}\n\n${report}` : report,
    set: (value) => theirs = value,
  });
}

/**
 * Deno's printer shows `stack` only if the error has no captured frames, but `import()` replaces such an
 * error with a plain one. Both read `stack` first, so its getter captures a frame for `import()` alone.
 */
function setDenoStack(error: Error, head: string, rest: string): void {
  const set = (value: unknown) =>
    Object.defineProperty(error, "stack", { value, writable: true });
  function get(): string {
    const reader = trace(get),
      isImport = /^\s+at async /.test(reader.frames[0]!);
    if (Object.isExtensible(error)) {
      withStackLimit(isImport ? 1 : 0, () => Error.captureStackTrace(error));
      void error.stack; // Deno stores the frames at the first read.
      define();
    }
    // The printer shows the whole message, and then all but the stack's first line.
    return (reader.location ? head : head.split("\n", 1)[0]) + rest;
  }
  const define = () =>
    Object.defineProperty(error, "stack", { configurable: true, get, set });
  define();
}

function addToStack(error: Error, report: string): void {
  const { message, stack = "" } = error, frame = /\n\s+at /g;
  frame.lastIndex = stack.indexOf(message) + message.length;
  const at = frame.exec(stack)?.index ?? stack.length;
  const head = stack.slice(0, at),
    frames = stack.slice(at).replace(OUR_FRAMES, "");
  const rest = `\n${report}${frames}`;
  if ("Deno" in globalThis) return setDenoStack(error, head, rest);
  // Chromium's console drops what stands between the message and the first frame.
  error.stack = isBrowser() ? `${head}${frames}\n${report}` : head + rest;
}

/** Calls an assertion. If it throws, adds the call at `site` and its `values` to the error's stack. */
export function explainedCall(
  call: (...args: unknown[]) => unknown,
  args: unknown[],
  site: string,
  values: unknown[],
  isNodeAssert: boolean,
): unknown {
  try {
    return call(...args);
  } catch (thrown) {
    try {
      const error = thrown as Error;
      if (isNodeAssert && args.length === 1 && !args[0]) {
        restoreMessage(error, readSite([site])!.text);
      }
      const failure = {
        entry: explainedCall,
        others: args,
        sentence: () => "Thrown by",
      };
      // Some source maps name a frame after the function that it calls.
      const report = reportOf(
        explainFailure(failure, undefined, [site, values]),
      )
        .replace(/^Thrown by\n| in \S*_fw_*call$/gm, "");
      // One error may be thrown many times.
      if (!error.stack!.includes(report)) {
        addToStack(error, report);
        if ("__vitest_worker__" in globalThis) addToDiff(error, report);
      }
    } catch { /* What was thrown is no error, or is frozen. */ }
    throw thrown;
  }
}
