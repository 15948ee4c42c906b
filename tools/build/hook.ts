// `run`, `test` and `bench` load the user's own files, and a preloaded hook
// swaps in the transformed text. So `import.meta` and stack traces name the
// real files, and the program needs no permission for it.

import { Buffer } from "node:buffer";
import { dirname, extname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import remapping from "npm:@jridgewell/remapping@^2.3.5";
import { readText } from "../files.ts";
import { askDeno } from "../maps/graph.ts";
import type { Plan } from "../maps/plan.ts";
import type { SourceMap, Transformed } from "../transform/types.ts";
import { Stage } from "./stage.ts";

function withMap(
  url: string,
  code: string,
  maps: (string | SourceMap)[],
): string {
  const map = { ...remapping(maps as string[], () => null), sources: [url] };
  return `${
    code.replace(/\/\/# sourceMappingURL=\S*\s*$/, "")
  }\n//# sourceMappingURL=data:application/json;base64,${
    Buffer.from(JSON.stringify(map)).toString("base64")
  }`;
}

/** The modules as JavaScript, which is all that a hook may give. Deno transpiles, under the project's options. */
async function transpile(
  changed: Map<string, Transformed>,
  plan: Plan,
): Promise<[string, string][]> {
  using stage = new Stage();
  const { folder, configPath } = plan.project;
  const modules = [...changed].filter(([url]) => !/\.c[jt]s$/.test(url)).map(
    ([url, result], i) => {
      const extension = extname(new URL(url).pathname) || ".ts";
      const stem = join(
        url.startsWith("file:") ? dirname(fileURLToPath(url)) : folder,
        `falsework${i}`,
      );
      if (/^\.m?js$/.test(extension)) return { url, result };
      const path = stem + extension.replace(".mts", ".ts");
      stage.write(path, result.code.replace(/^\ufeff/, ""));
      return { url, result, staged: relative(folder, path) };
    },
  );
  const files = modules.flatMap(({ staged }) => staged ?? []);
  // As deep as the project's folder, so that a file outside it has a place too.
  const outdir = join(
    stage.root,
    "out",
    relative(stage.root, stage.of(folder)),
  );
  if (files.length) stage.copyProject(plan);
  // Windows takes no more than this on one command line.
  const BATCH = 100;
  for (let i = 0; i < files.length; i += BATCH) {
    await askDeno([
      "transpile",
      "--no-lock",
      "--node-modules-dir=none",
      "--source-map=separate",
      `--outdir=${outdir}`,
      configPath ? `--config=${stage.of(configPath)}` : "--no-config",
      ...files.slice(i, i + BATCH),
    ], stage.of(folder));
  }
  return modules.map(({ url, result, staged }) => {
    if (!staged) return [url, withMap(url, result.code, [result.map])];
    const output = join(outdir, staged.replace(/\.\w+$/, ".js"));
    return [
      url,
      withMap(url, readText(output)!, [readText(`${output}.map`)!, result.map]),
    ];
  });
}

/**
 * The text of the module to preload. `imported` holds the URLs that the entry
 * imports by name, which need no read permission. Asking Deno's own loader is
 * slow, so the hook asks only where it must.
 */
export async function hookFor(
  changed: Map<string, Transformed>,
  imported: Set<string>,
  plan: Plan,
): Promise<string> {
  const modules = (await transpile(changed, plan)).map((
    [url, source],
  ) => [url, { source, isImported: imported.has(url) }]);
  return `import { registerHooks } from "node:module";
const modules = new Map(${JSON.stringify(modules)});
// Deno skips its own permission check for a module that a hook answers for.
function isAllowed(url, { isImported }, load) {
  if (url.startsWith("file:")) return isImported || load().source != null;
  const { protocol, hostname, port } = new URL(url);
  const host = hostname + ":" + (port || (protocol === "http:" ? 80 : 443));
  return Deno.permissions.querySync({ name: "import", host }).state === "granted";
}
registerHooks({
  load(url, context, next) {
    const type = context.importAttributes?.type, load = () => next(url, context);
    const module = !type && modules.get(url);
    if (module && isAllowed(url, module, load)) return { format: "module", source: module.source, shortCircuit: true };
    // Through \`next\`, Deno would take JSON, native addons, WebAssembly and doc tests for plain files
    // of JavaScript. With no source it loads them in its own way. Only a hook above this one needs the text.
    if (url.startsWith("node:") || /nextLoad[^]*nextLoad/.test(new Error().stack)) return load();
    return { source: null, shortCircuit: true, format: context.conditions.includes("require") ? "builtin" : undefined };
  },
});
`;
}
