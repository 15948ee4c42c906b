// `falsework run` is timed, so what a warm run does not need is loaded late.

import { Problem } from "../problem.ts";
import { type Invocation, readArguments } from "./arguments.ts";
import { UnknownChoice } from "./choices.ts";
import type { Command } from "./flags.ts";
import { LATE_COMMAND, VERSION } from "./self.ts";

/** The commands that run on Node too. The others start or ask Deno. */
export const PORTABLE: string[] = ["strip", "verify"];
const OLDEST_DENO = [2, 9];

type Action = (call: Invocation) => number | void | Promise<number | void>;

const launching = async () => (await import("./launch.ts")).launch;
const ACTIONS: Record<Command, () => Promise<Action>> = {
  init: async () => (await import("./init.ts")).init,
  map: async () => (await import("./map.ts")).map,
  run: launching,
  serve: launching,
  test: launching,
  bench: launching,
  compile: async () => (await import("./compile.ts")).compile,
  bundle: async () => (await import("./bundle.ts")).bundle,
  strip: async () => (await import("./strip.ts")).strip,
  verify: async () => (await import("./verify.ts")).verify,
  status: async () => (await import("./status.ts")).status,
};

function checkDeno(command: Command): void {
  const [major, minor] = Deno.version.deno.split(".").map(Number);
  if ((major - OLDEST_DENO[0] || minor - OLDEST_DENO[1]) >= 0) return;
  throw new Problem(
    `${command} needs Deno ${
      OLDEST_DENO.join(".")
    } or later, but this is ${Deno.version.deno}: run \`deno upgrade\``,
  );
}

async function help(command?: Command): Promise<string> {
  return (await import("./help.ts")).helpFor(command);
}

async function dispatch(args: string[]): Promise<number | void> {
  const [first, second] = args;
  if (first === undefined) {
    console.error(await help());
    return 2;
  }
  if (first === "-V" || first === "--version") {
    return console.log(`falsework ${VERSION}`);
  }
  if (first === "help" && second) return dispatch([second, "--help"]);
  if (["help", "-h", "--help"].includes(first)) {
    return console.log(await help());
  }
  if (first === LATE_COMMAND) {
    return (await import("./late.ts")).prepareLate(args.slice(1));
  }

  const call = readArguments(args);
  if (call.has("--help")) return console.log(await help(call.command));
  if (!PORTABLE.includes(call.command)) checkDeno(call.command);
  if ("Deno" in globalThis && Deno.env.get("INIT_CWD")) {
    await (await import("./task.ts")).findNamedFiles(call.build);
  }
  return (await ACTIONS[call.command]())(call);
}

/** Runs a command line, and gives the exit code. */
export async function main(args: string[]): Promise<number> {
  try {
    return await dispatch(args) ?? 0;
  } catch (error) {
    const isSystem = "code" in Object(error) ||
      "Deno" in globalThis &&
        Object.values(Deno.errors).some((type) => error instanceof type);
    if (!(error instanceof Problem || isSystem)) throw error;
    const hint = error instanceof UnknownChoice ? ` ${await error.hint()}` : "";
    console.error("%s", `falsework: ${(error as Error).message}${hint}`);
    return error instanceof Problem ? error.exitCode : 1;
  }
}
