// The Deno process that runs the user's program.

import { exitCleanly } from "../cache/scratch.ts";

const GRACE_MS = 500;
const CAN_PAUSE = Deno.build.os !== "windows";
const SIGNALS: Partial<Record<Deno.Signal, number>> = CAN_PAUSE
  ? { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGUSR2: 12, SIGTERM: 15 }
  : { SIGINT: 2 };

/** Runs one process at a time, and passes signals on to it. Without one, a signal ends this process. */
export class Child {
  #process: Deno.ChildProcess | undefined;
  /** What to do first, when a signal ends this process. */
  beforeExit?: () => void;

  constructor() {
    for (
      const [signal, number] of Object.entries(SIGNALS) as [
        Deno.Signal,
        number,
      ][]
    ) {
      Deno.addSignalListener(signal, () => {
        if (!this.#process) {
          this.beforeExit?.();
          exitCleanly(128 + number);
        }
        // A terminal sends these to the child itself.
        if (!(number === 2 || number === 3) || !Deno.stdin.isTerminal()) {
          this.#send(signal);
        }
      });
    }
  }

  get isRunning(): boolean {
    return !!this.#process;
  }

  /** Starts Deno, and gives its exit code. */
  async run(args: string[]): Promise<number> {
    const started = this.#process = new Deno.Command(Deno.execPath(), { args })
      .spawn();
    const { code } = await started.status;
    if (this.#process === started) this.#process = undefined;
    return code;
  }

  /** Holds the process still. Where that cannot be done, it is ended. */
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

  #send(
    signal: Deno.Signal,
    to: Deno.ChildProcess | undefined = this.#process,
  ): void {
    try {
      to?.kill(signal);
    } catch { /* It has just ended. */ }
  }
}
