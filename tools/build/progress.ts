import process from "node:process";

const QUIET_MS = 1000;

/** Yields each file, and prints a count on standard error once the loop has taken a while. */
export function* withProgress<T>(label: string, files: T[]): Generator<T> {
  const isTerminal = process.stderr.isTTY, end = isTerminal ? "\r" : "\n";
  let due = performance.now() + QUIET_MS, isShown = false;
  for (const [i, file] of files.entries()) {
    if (performance.now() >= due) {
      due = performance.now() + (isTerminal ? 100 : 2 * QUIET_MS);
      isShown = true;
      process.stderr.write(`${label}: ${i + 1} of ${files.length} files${end}`);
    }
    yield file;
  }
  if (isShown && isTerminal) process.stderr.write("\x1b[2K");
}
