import { cachedMap } from "./cache.ts";
import type { Invocation } from "./arguments.ts";

/** Runs Deno under the build's map, passing on streams, signals and the exit code. */
export async function launch(
  { command, build, rest }: Invocation,
  version: string,
): Promise<number> {
  const map = await cachedMap(build, version);
  const child = new Deno.Command(Deno.execPath(), {
    args: [command, `--import-map=${map}`, ...rest],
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
  return (await child.status).code;
}
