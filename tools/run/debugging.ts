// Under `--inspect-brk`, Deno would pause in the hook, and then wait for a second debugger.
// So it gets `--inspect-wait`, and the hook puts a breakpoint into the first module that runs.

import { Buffer } from "node:buffer";
import MagicString from "npm:magic-string@^1.4.5";
import type { Program } from "../build/program.ts";
import { Transpiler } from "../build/transpile.ts";
import type { BuildOptions } from "../project/build_options.ts";
import { resultOf } from "../transform/result.ts";

/** Adds the user's unchanged modules to the `changed` ones, since the hook can put a breakpoint only in a script that it serves. */
export async function withAllScripts(
  program: Program,
  build: BuildOptions,
  changed: Map<string, string>,
): Promise<Map<string, string>> {
  const { graph, copies, entries } = program.plan, scripts = new Map(changed);
  await using transpiler = new Transpiler(program.plan, build);
  for (const [url, { extension }] of Object.entries(graph.modules)) {
    const isOwn = entries.some((entry) => entry.url === url) ||
      url.startsWith("file:") &&
        !copies.some((root) => url.startsWith(root));
    if (!extension || !isOwn || scripts.has(url)) continue;
    const same = resultOf(new MagicString(program.textOf(url)!), url, [], {});
    transpiler.add(url, same, ({ code, ...map }) => {
      const json = Buffer.from(JSON.stringify(map)).toString("base64");
      scripts.set(
        url,
        `${code}\n//# sourceMappingURL=data:application/json;base64,${json}`,
      );
    });
  }
  await transpiler.finish();
  return scripts;
}
