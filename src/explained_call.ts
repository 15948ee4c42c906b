// What a debug build calls in place of an assertion function of the project's own. The error
// stays that function's, and gains the values of the call only where a person reads them.

import { isBrowser } from "./platform.ts";
import { completeStack } from "./report/deno_stack.ts";
import { withStackLimit } from "./report/error.ts";
import { explainFailure } from "./report/failure.ts";
import { readSite } from "./report/site.ts";
import { reportOf } from "./report/thrown.ts";

const NODE_WORDS = "The expression evaluated to a falsy value:";
/** The frame of `call`, and ours below it. */
const OUR_FRAMES = /\n.*\n.*\bexplained(Call|_call)\b.*/;

/** `node:assert` quotes the text of its caller, which is now ours. */
function restoreMessage(error: Error, call: string): void {
  const { message, stack = "" } = error;
  // Where the text on disk has moved, Node finds no call in it.
  const quotes = message.startsWith(NODE_WORDS) || !("Deno" in globalThis);
  if (!quotes || !Reflect.get(error, "generatedMessage")) return;
  error.message = `${NODE_WORDS}\n\n  ${call}\n`;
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

function addToStack(error: Error, report: string): void {
  const { message, stack = "" } = error, frame = /\n\s+at /g;
  frame.lastIndex = stack.indexOf(message) + message.length;
  const at = frame.exec(stack)?.index ?? stack.length;
  const head = stack.slice(0, at),
    frames = stack.slice(at).replace(OUR_FRAMES, "");
  const rest = `\n${report}${frames}`;
  if (!("Deno" in globalThis)) {
    // Chromium's console drops what stands between the message and the first frame.
    error.stack = isBrowser() ? `${head}${frames}\n${report}` : head + rest;
    return;
  }
  // Deno prints the frames that an error was made with. Only if it has none does it print the text.
  withStackLimit(0, () => Error.captureStackTrace(error));
  error.stack = error.stack!.split("\n", 1)[0] + rest;
  completeStack(error, [rest.slice(1)]);
}

/** Calls an assertion. If it throws an error, that gains the call at `site` and the `values` in it. */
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
