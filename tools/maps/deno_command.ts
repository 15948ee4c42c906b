import { type BuildOptions, graphFlag } from "../project/build_options.ts";
import { decode } from "../project/files.ts";
import { Problem } from "../project/problem.ts";

/** Runs a Deno command, and returns its standard output. A failure throws a Problem with its standard error. */
export async function askDeno(
  [command, ...args]: string[],
  { cwd, env }: Pick<Deno.CommandOptions, "cwd" | "env"> = {},
): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: [command!, "--quiet", ...args],
    ...cwd && { cwd },
    env: { NO_COLOR: "1", RUST_BACKTRACE: "0", ...env },
  }).output();
  if (success) return decode(stdout);
  throw new Problem(`Deno cannot read the project: ${decode(stderr).trim()}`);
}

/** Nothing can listen on port 0. Deno ignores a `unix:` proxy on Windows. */
const NO_SERVER = "http://127.0.0.1:0";

/** The variables that keep `deno info` off the network under `--cached-only`, a flag that it lacks. */
export function offlineEnv(build: BuildOptions): Record<string, string> {
  return !graphFlag(build, "--cached-only") ? {} : {
    HTTP_PROXY: NO_SERVER,
    HTTPS_PROXY: NO_SERVER,
    ALL_PROXY: NO_SERVER,
    NO_PROXY: "",
    no_proxy: "",
  };
}
