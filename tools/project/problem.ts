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
  // A host that we cannot stop ourselves prints the stack.
  override stack: string = `falsework: ${this.message}`;
}

/** Whether a transform failed because of its one source, so that a debug build can go on. */
export function isUnreadable(error: unknown): error is Problem {
  return error instanceof Problem && !(error instanceof BadSetting);
}

/** The refusal of a source that is too deep. */
export function tooDeep(filename: string): Problem {
  return new Problem(`${filename}: it is nested too deeply for the parser`);
}

/** Runs `work` on a module's tree, and turns a full stack into a refusal. */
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
