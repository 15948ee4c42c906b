// What a program sees of signals and of its process, to compare with plain Deno.

import { deepEqual } from "./assert.ts";

const SIGNALS = ["SIGTERM", "SIGINT", "SIGHUP", "SIGQUIT", "SIGUSR1"];

export const SIGNAL_PROGRAMS = {
  "listens.ts": `
    for (const name of ${JSON.stringify([...SIGNALS, "SIGUSR2"])}) {
      Deno.addSignalListener(name, () => console.log("got", name));
    }
    Deno.addSignalListener("SIGALRM", () => Deno.exit(9));
    setInterval(() => {}, 1000);
    console.log("ready");`,
  "waits.ts": `setInterval(() => {}, 1000); console.log("ready");`,
};

/** Starts a command as the leader of a process group, and waits for its program. */
async function leader(words, cwd, hasTerminal = false) {
  const quoted = words.map((word) => `'${word}'`).join(" ");
  const line = `ulimit -c 0; echo pid $$; exec ${quoted}`;
  const [command, ...args] = hasTerminal
    ? ["script", "-qec", line, "/dev/null"]
    : ["sh", "-c", line];
  const child = new Deno.Command(command, {
    args,
    cwd,
    env: { NO_COLOR: "1", SHELL: "/bin/sh" },
    detached: true,
    stdin: "piped",
    stdout: "piped",
    stderr: "null",
  }).spawn();
  const keys = child.stdin.getWriter();
  const reader = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
  let printed = "", from = 0, pid = 0;
  function killAll() {
    try {
      if (pid) Deno.kill(-pid, "SIGKILL");
      child.kill("SIGKILL");
    } catch { /* They have ended. */ }
  }
  const deadline = setTimeout(killAll, 180_000);
  async function until(text) {
    while (!printed.includes(text, from)) {
      const { value, done } = await reader.read();
      if (done) throw new Error(`"${text}" never came in: ${printed}`);
      printed += value;
    }
    from = printed.indexOf(text, from) + text.length;
  }
  await until("\n");
  pid = Number(/pid (\d+)/.exec(printed)[1]);
  await until("ready");
  return {
    pid,
    until,
    type: (text) => keys.write(new TextEncoder().encode(text)),
    /** The output ends only when no process is left to write it, so an orphan fails the test. */
    async ending() {
      for (let part; !(part = await reader.read()).done;) printed += part.value;
      const { code, signal } = await child.status;
      return { code, signal, got: printed.match(/got \w+/g) };
    },
    async [Symbol.asyncDispose]() {
      clearTimeout(deadline);
      killAll();
      await Promise.allSettled([child.status, keys.close(), reader.cancel()]);
    },
  };
}

async function heard(start, cwd, signals, hasTerminal) {
  await using run = await leader([...start, "listens.ts"], cwd, hasTerminal);
  async function expect(name, send) {
    await send();
    await run.until(`got ${name}`);
    // A second copy of the signal would come before this one.
    Deno.kill(run.pid, "SIGUSR2");
    await run.until("got SIGUSR2");
  }
  for (const name of signals) {
    for (const target of [run.pid, -run.pid, -run.pid, run.pid]) {
      await expect(name, () => Deno.kill(target, name));
    }
  }
  if (hasTerminal && signals.includes("SIGINT")) {
    await expect("SIGINT", () => run.type("\x03"));
  }
  // A watcher outlives the program's exit.
  if (start.includes("--watch")) Deno.kill(-run.pid, "SIGKILL");
  else Deno.kill(run.pid, "SIGALRM");
  return await run.ending();
}

async function endings(start, cwd) {
  const found = [];
  for (const [name, sign] of [["SIGTERM", 1], ["SIGINT", -1], ["SIGHUP", 1]]) {
    await using run = await leader([...start, "waits.ts"], cwd);
    Deno.kill(sign * run.pid, name);
    found.push(await run.ending());
  }
  return found;
}

/** Checks that programs behind the words `start` get each signal, and end, as they do behind `deno run`. */
export async function hasSignalsOfDeno(start, cwd, denoFlags = []) {
  // A watching Deno acts on the others itself, and races the program's listeners.
  const signals = denoFlags.includes("--watch")
    ? ["SIGQUIT", "SIGUSR1"]
    : SIGNALS;
  const observe = async (words) => [
    await heard(words, cwd, signals, false),
    await endings(words, cwd),
    // The `script` of macOS takes other arguments.
    Deno.build.os === "linux" && await heard(words, cwd, signals, true),
  ];
  deepEqual(
    await observe([...start, ...denoFlags]),
    await observe([Deno.execPath(), "run", ...denoFlags]),
  );
}
