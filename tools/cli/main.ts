// Dispatches a command line. Each command is imported on demand, since Node can load only some.

import { Problem } from "../project/problem.ts";
import { type Invocation, readArguments } from "./arguments.ts";
import { UnknownChoice } from "./choices.ts";
import type { Command } from "./flags.ts";
import { LATE_COMMAND, VERSION } from "../project/self.ts";

/** The commands that run on Node too. The others start Deno. */
const PORTABLE: string[] = ["audit", "strip", "verify"];
/** In older versions, `registerHooks` hangs or is missing. */
const OLDEST_DENO = "2.8.3";

type Action = (call: Invocation) => number | void | Promise<number | void>;

const run: Action = async (call) => (await import("./run.ts")).run(call);
const ACTIONS: Record<Command, Action> = {
  init: async (call) => (await import("./init.ts")).init(call),
  map: async (call) => (await import("./map.ts")).map(call),
  run,
  serve: run,
  test: run,
  bench: run,
  compile: async (call) => (await import("./compile.ts")).compile(call),
  bundle: async (call) => (await import("./bundle.ts")).bundle(call),
  audit: async (call) => (await import("./audit.ts")).audit(call),
  strip: async (call) => (await import("./strip.ts")).strip(call),
  verify: async (call) => (await import("./verify.ts")).verify(call),
  status: async (call) => (await import("./status.ts")).status(call),
};

/** What these commands do in a Node project. */
const IN_NODE_PROJECTS: Partial<Record<string, Action>> = {
  init: async () => (await import("./init_assertions.ts")).nodeInit(),
  status: async (call) => (await import("./node_status.ts")).nodeStatus(call),
};

/**
 * The command's action for a Node project, if the working folder is one. A Deno project may have only a
 * `package.json` too, so under Deno `init` keeps its Deno action, and so does `status` with an entry.
 */
async function nodeAction(
  command: string,
  hasEntry = false,
): Promise<Action | undefined> {
  const action = IN_NODE_PROJECTS[command];
  const isForDeno = "Deno" in globalThis && (command === "init" || hasEntry);
  if (!action || isForDeno) return undefined;
  const { isNodeProject } = await import("../project/workspace.ts");
  return isNodeProject(".") ? action : undefined;
}

/** Whether a command line must run in Deno. */
export async function needsDeno(
  [command = "", ...rest]: string[],
): Promise<boolean> {
  // Every argument of `init` is about Deno's import maps.
  const writesMaps = command === "init" &&
    rest.some((it) => !/^(-h|--help)$/.test(it));
  return Object.hasOwn(ACTIONS, command) && !PORTABLE.includes(command) &&
    (writesMaps || !await nodeAction(command));
}

function checkDeno(command: Command): void {
  const { deno } = Deno.version, oldest = OLDEST_DENO.split(".").map(Number);
  const difference =
    deno.split(".").map((part, i) => parseInt(part) - oldest[i]!).find(
      Boolean,
    ) ?? 0;
  if (difference >= 0) return;
  throw new Problem(
    `${command} needs Deno ${OLDEST_DENO} or later, but this is ${deno}: run \`deno upgrade\``,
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
    const { prepareLate } = await import("../run/late_preparation.ts");
    return prepareLate(args.slice(1));
  }

  const call = readArguments(args);
  if (call.has("--help")) return console.log(await help(call.command));
  const inNode = await nodeAction(call.command, call.build.entries.length > 0);
  if (inNode) return inNode(call);
  if (!PORTABLE.includes(call.command)) checkDeno(call.command);
  if ("Deno" in globalThis && Deno.build.os === "windows") {
    // On Windows, `Deno.cwd()` keeps the case in which the user typed the folder.
    Deno.chdir((await import("../project/spelling.ts")).onDisk("."));
  }
  const typedIn = "Deno" in globalThis && Deno.env.get("INIT_CWD");
  if (typedIn && typedIn !== Deno.cwd()) {
    const { resolveTypedEntries } = await import("./task_paths.ts");
    call.build.entries = resolveTypedEntries(call.build.entries, typedIn);
  }
  return ACTIONS[call.command](call);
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
    const hint = error instanceof UnknownChoice
      ? ` ${error.hint(await import("npm:fastest-levenshtein@^1.0.16"))}`
      : "";
    console.error("%s", `falsework: ${(error as Error).message}${hint}`);
    return error instanceof Problem ? error.exitCode : 1;
  }
}
