import { decode } from "../project/files.ts";
import { Problem } from "../project/problem.ts";

/** What a Deno command prints. If it fails, its complaint becomes a Problem. */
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
