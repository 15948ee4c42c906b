import type { BuildOptions } from "../maps/options.ts";
import type { Invocation } from "./arguments.ts";
import { cachedLaunch } from "./cache.ts";

/** Runs Deno in one build, passing on streams and signals. */
async function runIn(
  build: BuildOptions,
  { command, rest }: Invocation,
  version: string,
): Promise<Deno.CommandStatus> {
  const { flags, warnings } = await cachedLaunch(build, version);
  for (const line of warnings) console.error("%s", line);
  // Our `--conditions` would hide those of the environment.
  const conditions =
    Deno.env.get("DENO_CONDITIONS")?.split(",").map((name) =>
      `--conditions=${name.trim()}`
    ) ?? [];
  const child = new Deno.Command(Deno.execPath(), {
    args: [command, ...flags, ...conditions, ...rest],
  }).spawn();
  const signals: Deno.Signal[] = Deno.build.os === "windows"
    ? ["SIGINT"]
    : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR2"];
  for (const signal of signals) {
    Deno.addSignalListener(signal, () => {
      // A terminal sends these to the child itself.
      if (/INT|QUIT/.test(signal) && Deno.stdin.isTerminal()) return;
      try {
        child.kill(signal);
      } catch { /* It has just ended. */ }
    });
  }
  return await child.status;
}

/** `falsework run`, `test` and `bench`. It gives the exit code. */
export async function launch(
  call: Invocation,
  version: string,
): Promise<number> {
  if (!call.both) return (await runIn(call.build, call, version)).code;
  let failure = 0;
  for (const mode of ["debug", "release"] as const) {
    console.error(`falsework: the ${mode} build`);
    const { code } = await runIn({ ...call.build, mode }, call, version);
    // Ended by a signal.
    if (code > 128) return code;
    failure ||= code;
  }
  return failure;
}
