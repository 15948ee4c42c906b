import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { embedProgram, writeOutputs } from "../build/embedding.ts";
import { shown } from "../project/files.ts";
import { Problem } from "../project/problem.ts";
import { realPath } from "../project/spelling.ts";
import { rebuilding } from "../run/rebuilding.ts";
import type { Invocation } from "./arguments.ts";

/** `falsework bundle`. */
export function bundle(call: Invocation): Promise<void> {
  const { build, denoFlags, output, has } = call;
  const outdir = denoFlags.findLast(({ name }) => name === "--outdir")?.value;
  return rebuilding(has("--watch"), async (deno) => {
    const { outputs, summary, inputs } = await embedProgram({
      ...call,
      deno,
      checksTypes: has("--check"),
      folder: shown(outdir ?? dirname(output ?? ".")),
      outputFlags: (out) => [
        "--quiet",
        ...outdir ? [`--outdir=${out}`] : [],
        ...output ? [`--output=${join(out, basename(output))}`] : [],
      ],
    });
    const written = new Set(outputs.keys().filter(existsSync).map(realPath));
    const sources = [...inputs.map(([path]) => path), ...build.entries];
    const clash = written.size &&
      sources.find((path) => written.has(realPath(path)));
    if (clash) {
      throw new Problem(
        `${
          shown(clash)
        }: the bundle would overwrite this source. Give another output`,
      );
    }
    summary.push(...writeOutputs(outputs, build));
    if (summary.length) console.error("%s", summary.join("\n"));
    return inputs;
  });
}
