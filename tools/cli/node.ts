#!/usr/bin/env node
// The `falsework` command of the npm package. What starts or asks Deno runs in Deno.

import { spawn } from "node:child_process";
import { constants } from "node:os";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { COMMANDS } from "./flags.ts";
import { main, PORTABLE } from "./main.ts";

const args = process.argv.slice(2);
if (
  "Deno" in globalThis ||
  !Object.hasOwn(COMMANDS, args[0]) || PORTABLE.includes(args[0])
) {
  process.exitCode = await main(args);
} else {
  const cli = fileURLToPath(import.meta.resolve("../../cli.ts"));
  const child = spawn("deno", [
    "run",
    "-A",
    "--no-config",
    "--node-modules-dir=manual",
    cli,
    ...args,
  ], {
    stdio: "inherit",
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    // A terminal sends an interrupt to the child itself.
    process.on(
      signal,
      () => signal === "SIGINT" && process.stdin.isTTY || child.kill(signal),
    );
  }
  child.on(
    "exit",
    (code, signal) => process.exit(code ?? 128 + constants.signals[signal!]),
  );
  child.on("error", () => {
    console.error(
      `falsework: ${
        args[0]
      } needs \`deno\` on the PATH. On Node, switch checks on with \`node --conditions=debug\``,
    );
    process.exit(1);
  });
}
