// Ends a program whose host cannot run the hooks, rather than let it go on with its checks off.

import { createRequire } from "node:module";

// Importing `node:process` would open the standard streams, which takes time.
const { process } = globalThis;
const OLDEST = { Bun: "1.2.9", Node: "20.19.0" };

/** Node runs every `--require` before any `--import`, whatever their order. */
function isTooLate(): boolean {
  return Object.entries(createRequire(import.meta.url).cache).some((
    [path, module],
  ) => /[/\\]by_variable\.cjs$/.test(path) && module?.exports.DEBUG === false);
}

function refusal(): string | undefined {
  const { bun, deno, node } = process.versions;
  if (deno) {
    return "this set-up is for Node and Bun. On Deno, use `falsework run` or `falsework test`";
  }
  if (!bun && isTooLate()) {
    return "a module that was loaded before `register` has its checks off. Put `--require @falsework/assert/register` first";
  }
  const [host, version] = bun ? ["Bun", bun] as const : ["Node", node] as const;
  return version.localeCompare(OLDEST[host], "en", { numeric: true }) < 0
    ? `cannot switch checks on in ${host} ${version}: it takes ${
      OLDEST[host]
    } or later`
    : undefined;
}

const reason = refusal();
if (reason) {
  console.error(`falsework: ${reason}.`);
  process.exit(1);
}
