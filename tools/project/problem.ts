/** A fault in the user's input: it is printed without a stack. */
export class Problem extends Error {
  exitCode = 1;
}

/** A command line that makes no sense. */
export class Misuse extends Problem {
  override exitCode = 2;
}

/** A fault in the project's setting. It stops even a debug build, which goes on past a source that it cannot read. */
export class BadSetting extends Problem {
  // When a host catches this error, it prints the stack, so the stack is only the message.
  override stack: string = `falsework: ${this.message}`;
}

/** Whether a transform failed on one source alone, as with a syntax error, so that a debug build can go on. */
export function isUnreadable(error: unknown): error is Problem {
  return error instanceof Problem && !(error instanceof BadSetting);
}

/** The error for a source that is nested too deeply. */
export function tooDeep(filename: string): Problem {
  return new Problem(`${filename}: it is nested too deeply for the parser`);
}

/** Runs `work` on a module's syntax tree, and turns a stack overflow into a Problem. */
export function guardingStack<T>(filename: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError && /stack/i.test(error.message))) {
      throw error;
    }
    throw tooDeep(filename);
  }
}
