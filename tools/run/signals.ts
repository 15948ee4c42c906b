// Relays signals to a child process. Node loads this file too.

import { spawn } from "node:child_process";
import { constants } from "node:os";
import process from "node:process";
import { createInterface } from "node:readline";

const IS_WINDOWS = process.platform === "win32";
const SIGNALS = IS_WINDOWS ? ["SIGINT", "SIGBREAK"] as const : [
  "SIGHUP",
  "SIGINT",
  "SIGQUIT",
  "SIGTERM",
  "SIGUSR1",
  "SIGUSR2",
  "SIGALRM",
] as const;

export type Signal = typeof SIGNALS[number];

/**
 * A signal for the whole process group, such as Ctrl-C, reaches the child by
 * itself, but a listener cannot tell whether a signal went to the group. This shell
 * script is in the group too. Given a signal's name, it prints the name back
 * unless it got that signal as well. It ends when its input does.
 */
const GROUP_PROBE = `
for name; do trap "got_SIG$name=1 trapped=1" "$name"; done
while trapped=; read -r name || [ "$trapped" ]; do
  [ "$name" ] && eval "[ \\"\\$got_$name\\" ] || echo $name; got_$name="
done`;

/**
 * Has each signal reach a child exactly once, until the function that this returns is called.
 * `send` is called for each signal that only this process got, and `notice` at once for every signal.
 */
export function relaySignals(
  send: (signal: Signal) => void,
  notice?: (signal: Signal) => void,
): () => void {
  const names = SIGNALS.map((name) => name.slice("SIG".length));
  // Windows has no signals but those that the console gives to all its processes.
  const probe = IS_WINDOWS
    ? undefined
    : spawn("/bin/sh", ["-c", GROUP_PROBE, "falsework", ...names], {
      stdio: ["pipe", "pipe", "ignore"],
    });
  let isProbeLost = false;
  if (probe) {
    // A small container may have no shell. Then relay every signal: twice is better than never.
    const lose = () => isProbeLost = true;
    probe.on("error", lose).on("exit", lose);
    probe.stdin?.on("error", () => {});
    if (probe.stdout) createInterface(probe.stdout).on("line", send);
  }
  const listeners = SIGNALS.map((signal) => {
    const listener = () => {
      notice?.(signal);
      if (isProbeLost) send(signal);
      else probe?.stdin.write(`${signal}\n`);
    };
    process.on(signal, listener);
    return () => process.off(signal, listener);
  });
  return () => {
    for (const remove of listeners) remove();
    probe?.stdin?.end();
  };
}

/** Ends this process by the signal that ended its child, which a shell tells apart from an exit code. The signal must have no listener. */
export function endBy(signal: string): Promise<never> {
  const code = 128 + constants.signals[signal as Signal];
  if (!IS_WINDOWS) process.kill(process.pid, signal);
  // The runtime handles a few signals itself, and survives them.
  return new Promise(() => setTimeout(() => process.exit(code), 200));
}
