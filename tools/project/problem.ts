/** A fault in the user's input: it is printed without a stack. */
export class Problem extends Error {
  exitCode = 1;
}

/** A command line that makes no sense. */
export class Misuse extends Problem {
  override exitCode = 2;
}
