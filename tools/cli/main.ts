// `falsework run` is timed, so what a warm run does not need is loaded late.

import config from "../../deno.json" with { type: "json" };
import { Problem } from "../problem.ts";
import { readArguments } from "./arguments.ts";
import { HELP } from "./help.ts";
import { launch } from "./launch.ts";

async function dispatch(args: string[]): Promise<number> {
  if (!args.length) {
    console.error(HELP);
    return 2;
  }
  const call = /^(-[hV]|--help|--version|help)$/.test(args[0])
    ? undefined
    : readArguments(args);
  if (!call || call.help) {
    console.log(
      /^(-V|--version)$/.test(args[0]) ? `falsework ${config.version}` : HELP,
    );
  } else if (call.command === "init") {
    await (await import("./init.ts")).init(call, config.version);
  } else if (call.command === "map") await (await import("./map.ts")).map(call);
  else if (call.command === "status") {
    await (await import("./status.ts")).status(call);
  } else if (call.command === "compile") {
    await (await import("./compile.ts")).compile(call);
  } else if (call.command === "strip") (await import("./strip.ts")).strip(call);
  else if (call.command === "verify") {
    (await import("./verify.ts")).verify(call);
  } else return await launch(call, config.version);
  return 0;
}

/** Runs a command line, and gives the exit code. */
export async function main(args: string[]): Promise<number> {
  try {
    return await dispatch(args);
  } catch (error) {
    const isSystem = "code" in Object(error) ||
      "Deno" in globalThis &&
        Object.values(Deno.errors).some((type) => error instanceof type);
    if (!(error instanceof Problem || isSystem)) throw error;
    console.error("%s", `falsework: ${(error as Error).message}`);
    return error instanceof Problem ? error.exitCode : 1;
  }
}
