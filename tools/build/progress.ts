import process from "node:process";

const QUIET_MS = 1000;

/** Counts work done, and tells of it on standard error once it has taken a while. */
export function progress(
  label: string,
  total: number,
): { advance(): void; end(): void } {
  const isTerminal = process.stderr.isTTY;
  let done = 0, due = performance.now() + QUIET_MS, isShown = false;
  return {
    advance() {
      done++;
      if (performance.now() < due) return;
      due = performance.now() + (isTerminal ? 100 : 2 * QUIET_MS);
      isShown = true;
      process.stderr.write(
        `${label}: ${done} of ${total} files${isTerminal ? "\r" : "\n"}`,
      );
    },
    end() {
      if (isShown && isTerminal) process.stderr.write("\x1b[2K");
    },
  };
}
