// This tool's version, and the arguments with which another process starts it.

import config from "../../deno.json" with { type: "json" };

export const VERSION: string = config.version;
/** The hidden command by which the load hook has a module prepared while the program runs. */
export const LATE_COMMAND = "--prepare-late";
const CLI_URL = import.meta.resolve("../../cli.ts");

/**
 * Deno's arguments that start this tool, with `range` for a version from a
 * registry. `--no-config` keeps its dependencies out of the project's lock file.
 */
export function ownArguments(range: string = VERSION): string[] {
  const start = ["run", "-A", "--no-config"];
  if (!CLI_URL.endsWith(".js")) {
    const isJsr = CLI_URL.endsWith(`/@falsework/assert/${VERSION}/cli.ts`) &&
      !CLI_URL.startsWith("file:");
    return [...start, isJsr ? `jsr:@falsework/assert@${range}/cli` : CLI_URL];
  }
  return CLI_URL.includes("/node_modules/")
    ? [...start, "--node-modules-dir=manual", "npm:@falsework/assert/cli"]
    : [...start, `npm:@falsework/assert@${range}/cli`];
}
