#!/usr/bin/env node
// The `falsework` command of the npm package. Commands that need Deno are handed to `deno run`.

import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { endBy, relaySignals } from "../run/signals.ts";
import { spawn } from "../run/spawn.ts";
import { main, needsDeno } from "./main.ts";

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Replaces this process with Deno where Node has `execve` (from 22.15, not on Windows), and otherwise spawns Deno. */
function startDeno(args: string[]): void {
  const path = process.env["PATH"]?.split(delimiter)
    .map((folder) => join(folder, "deno")).find(isExecutable);
  if (path && process.platform !== "win32") {
    process.execve?.(path, [path, ...args], process.env);
  }
  const stopRelaying = relaySignals((signal) => child.kill(signal));
  const child = spawn("deno", args, { stdio: "inherit" });
  child.on("exit", (code, signal) => {
    stopRelaying();
    if (signal) endBy(signal);
    else process.exit(code);
  });
  child.on("error", () => {
    console.error(
      `falsework: ${command} needs \`deno\` on the PATH. On Node, \`falsework status\` says how to switch checks on`,
    );
    process.exit(1);
  });
}

const args = process.argv.slice(2), [command = ""] = args;
if ("Deno" in globalThis || !await needsDeno(args)) {
  process.exitCode = await main(args);
} else {
  const cli = fileURLToPath(import.meta.resolve("../../cli.ts"));
  const flags = ["-A", "--no-config", "--node-modules-dir=manual"];
  startDeno(["run", ...flags, cli, ...args]);
}
