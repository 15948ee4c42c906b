// Deno as a child process, for when `execv` is unavailable or there is work left afterwards.

import { removeScratches } from "../cache/scratch.ts";
import { quietly } from "../cache/store.ts";
import { endBy, relaySignals } from "./signals.ts";

const GRACE_MS = 500;
const CAN_PAUSE = Deno.build.os !== "windows";

/** Runs one process at a time, and passes signals on to it. While none runs, a signal ends this process. */
export class Child {
  #process: Deno.ChildProcess | undefined;
  #stopRelaying = relaySignals((signal) => this.#send(signal), (signal) => {
    if (!this.#process) this.exitBy(signal);
  });
  /** The signal that ended the last process, if one did. */
  signal: Deno.Signal | null = null;
  /** What to do first, when a signal ends this process. */
  beforeExit?: () => void;

  get isRunning(): boolean {
    return !!this.#process;
  }

  /** Starts Deno, and gives its exit code. */
  async run(args: string[], options?: Deno.CommandOptions): Promise<number> {
    const command = new Deno.Command(Deno.execPath(), { ...options, args });
    const started = this.#process = command.spawn();
    const { code, signal } = await started.status;
    if (this.#process === started) {
      this.#process = undefined;
      this.signal = signal;
    }
    return code;
  }

  /** Suspends the process with SIGSTOP. On Windows, it ends the process instead. */
  async pause(): Promise<void> {
    if (CAN_PAUSE) this.#send("SIGSTOP");
    else await this.stop();
  }

  resume(): void {
    if (CAN_PAUSE) this.#send("SIGCONT");
  }

  /** Ends the process. With `isGentle`, it has a moment to clean up. */
  async stop(isGentle = false): Promise<void> {
    const running = this.#process;
    if (!running) return;
    this.#send(isGentle ? "SIGTERM" : "SIGKILL");
    this.resume();
    this.#process = undefined;
    const timer = setTimeout(() => this.#send("SIGKILL", running), GRACE_MS);
    await running.status;
    clearTimeout(timer);
  }

  /** Stops passing signals on. If one ended the last process, it ends this one too. */
  async [Symbol.asyncDispose](): Promise<void> {
    await this.stop();
    if (this.signal) await this.#endBy(this.signal);
    this.#stopRelaying();
  }

  /** Ends this process early, by a signal. */
  exitBy(signal: string): Promise<never> {
    this.beforeExit?.();
    return this.#endBy(signal);
  }

  #endBy(signal: string): Promise<never> {
    this.#stopRelaying();
    removeScratches();
    return endBy(signal);
  }

  #send(signal: Deno.Signal, to = this.#process): void {
    // The process may have just ended.
    quietly(() => to?.kill(signal));
  }
}
